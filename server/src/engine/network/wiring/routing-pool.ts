import { upTo } from '../../math/numbers';
import type { FlowRouter, TrafficSource } from './flow-router';
import type { LimitPrices, WireUsage } from './wire-graph';

/** One way to route all the traffic of a group of sources. */
export interface GroupRouting extends WireUsage {
  group: number;
  arcs: number[];
  amounts: number[];
  /** Rounds since it was last in the mix. */
  idle: number;
}

/** A few groups keep the linear program tiny. Past `FEW_CARDS`, limits are local, and each source does better alone. */
const GROUPS = 8;
const FEW_CARDS = 16;

/** The rounds that a routing is kept while it is out of the mix. Many groups keep fewer, so the program stays small. */
const IDLE_ROUNDS = { fine: 4, coarse: 12 };

/** The routings found so far. */
export class RoutingPool {
  readonly groups: TrafficSource[][];
  /** Whether every source is a group of its own, for the sake of many cards. */
  readonly fine: boolean;
  private byGroup: GroupRouting[][];

  constructor(private readonly router: FlowRouter) {
    const { sources, wireGraph } = router;
    this.fine = wireGraph.limits.filter(({ kind }) => kind === 'pins').length > FEW_CARDS;
    const count = this.fine ? sources.length : Math.min(GROUPS, sources.length);
    this.groups = upTo(count).map(() => []);
    sources.forEach((source, index) => this.groups[Math.floor((index * count) / sources.length)].push(source));
    this.byGroup = this.groups.map(() => []);
  }

  get all(): GroupRouting[] {
    return this.byGroup.flat();
  }

  /** The newest of each group. */
  get latest(): GroupRouting[] {
    return this.byGroup.flatMap((own) => own.slice(-1));
  }

  /** Every group's cheapest routing, and what they cost together. */
  cheapest(prices: LimitPrices): { cost: number; routings: GroupRouting[] } {
    const { router } = this;
    const choice = router.choose(router.wireGraph.costs(prices));
    const flow = new Float64Array(choice.costs.length);
    let cost = 0;
    const routings = this.groups.map((sources, group): GroupRouting => {
      flow.fill(0);
      for (const source of sources) cost += router.send(source, choice, flow);
      const arcs: number[] = [];
      for (let arc = 0; arc < flow.length; arc++) if (flow[arc] > 0) arcs.push(arc);
      return { ...router.wireGraph.usage(flow), group, arcs, amounts: arcs.map((arc) => flow[arc]), idle: 0 };
    });
    return { cost, routings };
  }

  /** Gives those that are new. */
  add(routings: GroupRouting[]): GroupRouting[] {
    const isNew = ({ group, power, use }: GroupRouting) =>
      !this.byGroup[group].some(
        (other) => other.power === power && other.use.every((amount, limit) => amount === use[limit]),
      );
    const added = routings.filter(isNew);
    for (const routing of added) this.byGroup[routing.group].push(routing);
    return added;
  }

  /** Forgets those that have been out of the mix for long. */
  age(mixed: Map<GroupRouting, number>): void {
    for (const routing of this.all) routing.idle = mixed.has(routing) ? 0 : routing.idle + 1;
    this.byGroup = this.byGroup.map((own) =>
      own.filter(({ idle }) => idle <= (this.fine ? IDLE_ROUNDS.fine : IDLE_ROUNDS.coarse)),
    );
  }

  /** Each routing takes its share of its group's traffic. `flow` is by arc. */
  mix(shares: Iterable<readonly [GroupRouting, number]>): WireUsage & { flow: Float64Array } {
    const { wireGraph } = this.router;
    const flow = new Float64Array(wireGraph.energy.length);
    for (const [{ arcs, amounts }, share] of shares)
      arcs.forEach((arc, index) => (flow[arc] += share * amounts[index]));
    return { ...wireGraph.usage(flow), flow };
  }
}
