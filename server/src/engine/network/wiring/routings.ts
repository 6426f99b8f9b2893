import { upTo } from '../../math/numbers';
import type { Prices, Usage } from './fabric';
import type { Router, Source } from './router';

/** One way to route all the traffic of a group of sources. */
export interface Routing extends Usage {
  group: number;
  arcs: number[];
  amounts: number[];
  /** Rounds since it was last in the mix. */
  idle: number;
}

/** A few groups keep the linear program tiny. Past `FEW_CARDS`, limits are local, and each source does better alone. */
const GROUPS = 8;
const FEW_CARDS = 16;

/** The routings found so far. */
export class Routings {
  readonly groups: Source[][];
  /** Whether every source is a group of its own, for the sake of many cards. */
  readonly fine: boolean;
  private byGroup: Routing[][];

  constructor(private readonly router: Router) {
    const { sources, fabric } = router;
    this.fine = fabric.limits.filter(({ kind }) => kind === 'pins').length > FEW_CARDS;
    const count = this.fine ? sources.length : Math.min(GROUPS, sources.length);
    this.groups = upTo(count).map(() => []);
    sources.forEach((source, index) => this.groups[Math.floor((index * count) / sources.length)].push(source));
    this.byGroup = this.groups.map(() => []);
  }

  get all(): Routing[] {
    return this.byGroup.flat();
  }

  /** The newest of each group. */
  get latest(): Routing[] {
    return this.byGroup.flatMap((own) => own.slice(-1));
  }

  /** Every group's cheapest routing, and what they cost together. */
  cheapest(prices: Prices): { cost: number; routings: Routing[] } {
    const { router } = this;
    const choice = router.choose(router.fabric.costs(prices));
    const flow = new Float64Array(choice.costs.length);
    let cost = 0;
    const routings = this.groups.map((sources, group): Routing => {
      flow.fill(0);
      for (const source of sources) cost += router.send(source, choice, flow);
      const arcs: number[] = [];
      for (let arc = 0; arc < flow.length; arc++) if (flow[arc] > 0) arcs.push(arc);
      return { ...router.fabric.usage(flow), group, arcs, amounts: arcs.map((arc) => flow[arc]), idle: 0 };
    });
    return { cost, routings };
  }

  /** Gives those that are new. */
  add(routings: Routing[]): Routing[] {
    const isNew = ({ group, power, use }: Routing) =>
      !this.byGroup[group].some(
        (other) => other.power === power && other.use.every((amount, limit) => amount === use[limit]),
      );
    const added = routings.filter(isNew);
    for (const routing of added) this.byGroup[routing.group].push(routing);
    return added;
  }

  /** Forgets those that have been out of the mix for long. */
  age(mixed: Map<Routing, number>): void {
    for (const routing of this.all) routing.idle = mixed.has(routing) ? 0 : routing.idle + 1;
    this.byGroup = this.byGroup.map((own) => own.filter(({ idle }) => idle <= (this.fine ? 4 : 12)));
  }

  /** Each routing takes its share of its group's traffic. `flow` is by arc. */
  mix(shares: Iterable<readonly [Routing, number]>): Usage & { flow: Float64Array } {
    const { fabric } = this.router;
    const flow = new Float64Array(fabric.energy.length);
    for (const [{ arcs, amounts }, share] of shares)
      arcs.forEach((arc, index) => (flow[arc] += share * amounts[index]));
    return { ...fabric.usage(flow), flow };
  }
}
