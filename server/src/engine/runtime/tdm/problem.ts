// Link widths and slot tables that guarantee every rate (Even and Fais 2018). Amounts are in slots of a period.
import { Graph } from '../../network/topology/graph';
import type { ShortestPaths } from '../../math/graphs/shortest-paths';
import type { Topology } from '../../network/topology/topology';
import { largest, sumOf } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';

export interface SlotDemand {
  from: number;
  to: number;
  /** Flits a period, not rounded. */
  slots: number;
  maxHops?: number;
}

export interface TdmProblem {
  topology: Topology;
  /** By link. `tracks` is the most that it may have in each direction, and `delay` the slots that a hop takes. */
  links: { length: number; delay: number; tracks?: number }[];
  period: number;
  demands: SlotDemand[];
  minimize: 'wire' | 'congestion';
}

/** Part of a demand, on one path. */
export interface PathShare {
  channels: number[];
  slots: number;
}

export const wholeSlots = (slots: number): number => Math.ceil(slots * (1 - 1e-9));

/** Whether a demand needs any link. */
export const travels = ({ from, to, slots }: SlotDemand): boolean => from !== to && slots > 0;

/** A problem's network, by channel. */
export class Net {
  readonly graph: Graph;
  readonly paths: ShortestPaths;
  /** Lengths, as shares of `longest`. */
  readonly cost: Float64Array;
  readonly longest: number;
  /** The load at which congestion is 1: all its lanes, or one lane if no link has a limit. */
  readonly room: Float64Array;
  /** Whether a congestion above 1 is too much. */
  readonly limited: boolean;

  constructor(
    readonly problem: TdmProblem,
    readonly meter: WorkMeter,
  ) {
    const { topology, links, period } = problem;
    this.graph = new Graph(topology);
    this.paths = this.graph.shortestPaths(meter);
    this.longest = largest(links.map(({ length }) => length));
    this.limited = links.some(({ tracks }) => tracks !== undefined);
    const byChannel = (value: (link: TdmProblem['links'][number]) => number) =>
      Float64Array.from(this.graph.link, (link) => value(links[link]));
    // A link of no length still costs a little, so that paths stay short.
    this.cost = byChannel(({ length }) => (this.longest > 0 ? Math.max(1e-9, length / this.longest) : 1));
    // A link too narrow for one lane gets a sliver of room: it is avoided, and named if it cannot be.
    this.room = byChannel(({ tracks }) => (tracks === 0 ? 0.01 : period * (tracks ?? (this.limited ? Infinity : 1))));
    meter.spend(300 * this.graph.channels);
  }

  /** Calls `visit` with each demand's shortest path within its hop limit, if it has one. Demands come by source. */
  sweep(demands: readonly SlotDemand[], lengths: Float64Array, visit: (index: number, path?: number[]) => void): void {
    let source = -1;
    demands.forEach(({ from, to, maxHops = Infinity }, index) => {
      if (from !== source) this.paths.search((source = from), lengths);
      const path = this.paths.pathTo(to);
      this.meter.spend(60 + 15 * (path?.length ?? 0));
      visit(index, path && path.length > maxHops ? this.paths.within(from, to, lengths, maxHops) : path);
    });
  }

  loadsOf(shares: readonly PathShare[][]): Float64Array {
    const loads = new Float64Array(this.graph.channels);
    for (const own of shares) {
      for (const { channels, slots } of own) for (const channel of channels) loads[channel] += slots;
      this.meter.spend(30 * own.length);
    }
    return loads;
  }

  congestionOf(loads: Float64Array): number {
    return largest(loads.map((load, channel) => load / this.room[channel]));
  }
}

export const lengthOf = (path: readonly number[], lengths: Float64Array): number =>
  sumOf(path, (channel) => lengths[channel]);

export const samePath = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((channel, hop) => channel === b[hop]);
