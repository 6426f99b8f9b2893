// Link widths and slot tables that guarantee every rate (Even and Fais 2018). Amounts are in slots of a period.
import type { ShortestPaths } from '../../math/graphs/shortest-paths';
import { justBelow } from '../../math/margins';
import { largest, sumOf } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Graph } from '../../network/topology/graph';
import type { Topology } from '../../network/topology/topology';

// A track is as much of a link's width as carries one flit in a slot. Results and messages call it a lane.

/** The cost of a link of no length, so that paths stay short. */
const LEAST_COST = 1e-9;

/** The room of a link too narrow for one track, in slots. It is then avoided, and is named if it cannot be. */
const SLIVER = 0.01;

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

export const wholeSlots = (slots: number): number => Math.ceil(justBelow(slots));

/** Whether a demand needs any link. */
export const travels = ({ from, to, slots }: SlotDemand): boolean => from !== to && slots > 0;

/** A problem's network, by channel. */
export class Net {
  readonly graph: Graph;
  readonly paths: ShortestPaths;
  /** Lengths, as shares of `longest`. */
  readonly cost: Float64Array;
  readonly longest: number;
  /** The load at which congestion is 1: all its tracks, or one track if no link has a limit. */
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
    this.cost = byChannel(({ length }) => (this.longest > 0 ? Math.max(LEAST_COST, length / this.longest) : 1));
    this.room = byChannel(({ tracks }) => (tracks === 0 ? SLIVER : period * (tracks ?? (this.limited ? Infinity : 1))));
    meter.spend(300 * this.graph.channels);
  }

  /** Calls `visit` with each demand's shortest path within its hop limit, if it has one. Demands come by source. */
  sweep(demands: readonly SlotDemand[], lengths: Float64Array, visit: (index: number, path?: number[]) => void): void {
    let source = -1;
    demands.forEach(({ from, to, maxHops = Infinity }, index) => {
      if (from !== source) this.paths.search(from, lengths);
      source = from;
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
