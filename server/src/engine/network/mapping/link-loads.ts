import { justAbove } from '../../math/margins';
import type { WorkMeter } from '../../math/work';
import { pathFinder, type Path } from '../routing/paths';
import type { Routes } from '../routing/routes';
import type { Mapping } from './problem';

/** The loads that flows put on the channels, and by how much they pass the bandwidths in all. */
export class LinkLoads {
  readonly loads: Float64Array;
  /** Infinity where there is no limit. */
  readonly capacities: Float64Array;
  excess = 0;
  readonly pathOf: (from: number, to: number) => Path;

  constructor(
    routes: Routes,
    { usual = Infinity, own }: Mapping['bandwidths'],
    readonly meter: WorkMeter,
  ) {
    this.loads = new Float64Array(routes.graph.channels);
    // The margin keeps rounding from overloading a link that is exactly full.
    this.capacities = Float64Array.from(routes.graph.link, (link) => justAbove(own[link] ?? usual));
    this.pathOf = pathFinder(routes, meter);
  }

  /** A negative rate takes a flow away again. */
  add(from: number, to: number, rate: number): void {
    const { loads, capacities } = this;
    const { channels, shares } = this.pathOf(from, to);
    this.meter.spend(20 + 4 * channels.length);
    for (let index = 0; index < channels.length; index++) {
      const channel = channels[index];
      this.excess -= Math.max(0, loads[channel] - capacities[channel]);
      loads[channel] += rate * shares[index];
      this.excess += Math.max(0, loads[channel] - capacities[channel]);
    }
  }

  /** Starts again with these flows, their tasks on `routerOf`. */
  carry(flows: Mapping['flows'], routerOf: (task: number) => number): this {
    this.loads.fill(0);
    // Routes are worked out for one destination at a time.
    for (const { from, to, rate } of flows.toSorted((a, b) => a.to - b.to))
      this.add(routerOf(from), routerOf(to), rate);
    this.excess = this.loads.reduce((total, load, channel) => total + Math.max(0, load - this.capacities[channel]), 0);
    this.meter.spend(4 * this.loads.length + 30 * flows.length);
    return this;
  }
}
