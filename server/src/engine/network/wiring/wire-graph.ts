import { groupBy } from '../../math/group-by';
import { upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Graph } from '../topology/graph';
import { portsOf } from '../topology/topology';
import { atPorts, boardRouterDelay, type Limit, type WiringProblem } from './problem';

/** What a flow takes. `use` is by limit, and its last entry is the mean latency. */
export interface WireUsage {
  power: number;
  use: Float64Array;
}

/** What a mW costs, and a unit of each limit. */
export interface LimitPrices {
  power: number;
  limits: Float64Array;
}

/** A problem as arcs: arc `channel × styles + style` is one style of wire on one channel, with the router before it. */
export class WireGraph {
  readonly graph: Graph;
  readonly styles: number;
  /** By arc. */
  readonly energy: Float64Array;
  readonly delay: Float64Array;
  /** The cuts, then the cards, and last the mean latency. */
  readonly limits: Limit[] = [];
  readonly bounds: number[] = [];
  /** By channel, the limits that it takes width of, and those that it takes pins of. */
  private readonly cuts: number[][];
  private readonly cards: { limit: number; pins: number }[][];

  /** `total` is the sum of all demands. */
  constructor(
    readonly problem: WiringProblem,
    private readonly total: number,
    private readonly meter: WorkMeter,
  ) {
    const { topology, columns, spacing, lengths, styles, connectors, routerEnergies, routerDelays } = problem;
    const graph = new Graph(topology);
    this.graph = graph;
    const ports = portsOf(topology.shape, problem.localPorts);
    const at = (router: number) => [router % columns, Math.floor(router / columns)];
    const add = (limit: Limit, bound: number) => {
      this.bounds.push(bound);
      this.limits.push(limit);
      return this.limits.length - 1;
    };
    const cutsAlong = ([0, 1] as const).map((axis) =>
      upTo((axis === 0 ? columns : Math.ceil(graph.size / columns)) - 1).map((position) =>
        add({ kind: 'cut', axis, at: position }, problem.budget),
      ),
    );
    const cardsOf = connectors.map((size, connector) => {
      const limits: number[] = [];
      for (const router of upTo(graph.size)) {
        const [x, y] = at(router);
        const card = (y - (y % size.rows)) * columns + x - (x % size.columns);
        limits.push(card === router ? add({ kind: 'pins', connector, card }, size.pins) : limits[card]);
      }
      return limits;
    });
    add({ kind: 'latency' }, problem.maxLatency ?? Infinity);

    this.styles = styles.length;
    this.energy = new Float64Array(graph.channels * styles.length);
    this.delay = new Float64Array(graph.channels * styles.length);
    this.cuts = [];
    this.cards = [];
    for (let channel = 0; channel < graph.channels; channel++) {
      const from = graph.from[channel];
      const to = graph.to[channel];
      const start = at(from);
      const end = at(to);
      const crossed = cutsAlong.map((cuts, axis) =>
        cuts.slice(Math.min(start[axis], end[axis]), Math.max(start[axis], end[axis])),
      );
      this.cuts.push(crossed[0].concat(crossed[1]));
      this.cards.push(
        cardsOf.flatMap((limits, connector) =>
          limits[from] === limits[to]
            ? []
            : [from, to].map((router) => ({ limit: limits[router], pins: connectors[connector].pinsPerWire })),
        ),
      );
      const length = lengths[graph.link[channel]] ?? crossed[0].length * spacing[0] + crossed[1].length * spacing[1];
      const routerDelay = routerDelays ? atPorts(routerDelays, ports[from]) : boardRouterDelay(ports[from]);
      styles.forEach((style, index) => {
        const arc = channel * styles.length + index;
        this.energy[arc] = atPorts(routerEnergies, ports[from]) + style.setupEnergy + length * style.energy;
        this.delay[arc] = routerDelay + style.setupDelay + length * style.delay;
      });
    }
    meter.spend(500 * graph.channels + 100 * graph.size);
  }

  /** By arc, what a Gbit/s costs. */
  costs({ power, limits }: LimitPrices): Float64Array {
    const costs = new Float64Array(this.energy.length);
    const perDelay = this.total > 0 ? limits[limits.length - 1] / this.total : 0;
    for (let channel = 0, arc = 0; channel < this.graph.channels; channel++) {
      let perWidth = 0;
      let perWire = 0;
      for (const cut of this.cuts[channel]) perWidth += limits[cut];
      for (const { limit, pins } of this.cards[channel]) perWire += limits[limit] * pins;
      for (const { pitch, rate } of this.problem.styles) {
        costs[arc] = power * this.energy[arc] + perDelay * this.delay[arc] + (perWidth * pitch + perWire) / rate;
        arc++;
      }
    }
    this.meter.spend(200 + 5 * costs.length);
    return costs;
  }

  /** `flow` is by arc. */
  usage(flow: Float64Array): WireUsage {
    const use = new Float64Array(this.limits.length);
    let power = 0;
    let delay = 0;
    for (let channel = 0, arc = 0; channel < this.graph.channels; channel++) {
      let width = 0;
      let wires = 0;
      for (const { pitch, rate } of this.problem.styles) {
        power += flow[arc] * this.energy[arc];
        delay += flow[arc] * this.delay[arc];
        wires += flow[arc] / rate;
        width += (flow[arc] / rate) * pitch;
        arc++;
      }
      if (wires === 0) continue;
      for (const cut of this.cuts[channel]) use[cut] += width;
      for (const { limit, pins } of this.cards[channel]) use[limit] += wires * pins;
    }
    use[use.length - 1] = this.total > 0 ? delay / this.total : 0;
    this.meter.spend(200 + 3 * flow.length);
    return { power, use };
  }
}

/** The finite limits, by the property that sets them: the cuts, each connector's cards, and the latency. */
export function kindsOf({ limits, bounds }: WireGraph): number[][] {
  const finite = upTo(limits.length).filter((index) => bounds[index] < Infinity);
  const kinds = groupBy(finite, (index) => {
    const limit = limits[index];
    return limit.kind === 'pins' ? limit.connector : limit.kind;
  });
  return [...kinds.values()];
}
