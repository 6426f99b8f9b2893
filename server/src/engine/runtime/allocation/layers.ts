// A layer of cores over a layer of cache banks, joined by pillars (Xu et al.).
import { sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Routes } from '../../network/routing/routes';
import type { Network } from '../../network/routing/routing';
import { Graph } from '../../network/topology/graph';
import { coordinatesOf, sizesOf, wrapsAt } from '../../network/topology/topology';

/** Stands for the hops between routers that lack a route in either direction. */
export const APART = 0xffff;

/** The core layer is a flat grid. The cache layer is the same grid without its faults, with a bank at every router. */
export class Layers {
  readonly size: number;
  readonly columns: number;
  /** By source × size + destination. */
  readonly hops: Uint16Array;
  /** By router: the hops from the bank below it to all banks together. */
  readonly spreads: Int32Array;

  constructor(
    network: Network,
    readonly meter: WorkMeter,
  ) {
    const routes = new Routes(new Graph(network), network, meter);
    const size = routes.graph.size;
    const sizes = sizesOf(network.shape);
    this.size = size;
    this.columns = sizes[0];
    meter.spend(size * (size + 4 * routes.graph.live.length));
    // Without its sign, −1 is APART.
    const hops = new Uint16Array(routes.hopsAmong(upTo(size)).buffer);
    this.hops = hops;
    for (let from = 0; from < size; from++) {
      meter.spend(2 * size);
      for (let to = 0; to < size; to++) if (hops[from * size + to] === APART) hops[to * size + from] = APART;
    }

    const alongAxes = sizes.map((length, axis) => {
      const steps = (apart: number) => (wrapsAt(network.shape, axis) ? Math.min(apart, length - apart) : apart);
      const places = upTo(length);
      meter.spend(4 * length * length);
      return places.map((at) => (size / length) * sumOf(places, (other) => steps(Math.abs(at - other))));
    });
    this.spreads = Int32Array.from(upTo(size), (router) =>
      sumOf(coordinatesOf(router, sizes), (at, axis) => alongAxes[axis][at]),
    );
  }

  /** The nearest; then one in the core's own row, the more central, and the lowest. −1 if it reaches none. */
  pillarOf(core: number, pillars: readonly number[]): number {
    this.meter.spend(5 + 3 * pillars.length);
    let best = -1;
    for (const pillar of pillars) if (this.prefers(core, pillar, best)) best = pillar;
    return best;
  }

  prefers(core: number, pillar: number, other: number): boolean {
    const { hops, size, columns, spreads } = this;
    const length = hops[core * size + pillar];
    if (length === APART || other < 0) return length !== APART;
    if (length !== hops[core * size + other]) return length < hops[core * size + other];
    const row = Math.floor(core / columns);
    const inRow = Number(Math.floor(other / columns) === row) - Number(Math.floor(pillar / columns) === row);
    return (inRow || spreads[pillar] - spreads[other] || pillar - other) < 0;
  }

  /** The hops from a core to all banks together. Over `size`, that is its cache distance. */
  toAllBanks(core: number, pillar: number): number {
    return (this.hops[core * this.size + pillar] + 1) * this.size + this.spreads[pillar];
  }
}
