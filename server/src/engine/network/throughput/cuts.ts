import type { Graph } from '../topology/graph';
import { coordinatesOf, sizesOf, wrapsAt } from '../topology/topology';
import { sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { separateRates, type Optimum, type Senders } from './programs';

/** What each terminal sends to each plane of a grid. Off a grid there are no planes. */
export class PlaneTraffic {
  /** By axis, then by router. */
  private readonly coordinates: number[][];
  /** By axis, at terminal × the axis's length + the plane. */
  private readonly sent: Float64Array[];
  private readonly sizes: number[];

  /** `routers` is by terminal. */
  constructor(
    readonly graph: Graph,
    readonly routers: number[],
  ) {
    this.sizes = graph.shape.type === 'grid' ? sizesOf(graph.shape) : [];
    const positions = upTo(graph.size).map((router) => coordinatesOf(router, this.sizes));
    this.coordinates = this.sizes.map((_, axis) => positions.map((at) => at[axis]));
    this.sent = this.sizes.map((length) => new Float64Array(length > MOST_PLANES ? 0 : routers.length * length));
  }

  add(destination: number, sent: Float64Array): void {
    this.sizes.forEach((length, axis) => {
      const own = this.sent[axis];
      const plane = this.coordinates[axis][destination];
      for (let entry = plane, sender = 0; entry < own.length; entry += length) own[entry] += sent[sender++];
    });
  }

  /** Each side of every plane across a mesh, and every half of a torus, with what a terminal sends out of it. */
  slabs(): { holds: (router: number) => boolean; leaving: (sender: number) => number }[] {
    return this.sizes.flatMap((length, axis) => {
      if (length > MOST_PLANES) return [];
      const planes = upTo(length);
      const sides = wrapsAt(this.graph.shape, axis)
        ? planes.map((start) => planes.map((at) => (at + start) % length < length >> 1))
        : upTo(length - 1).map((last) => planes.map((at) => at <= last));
      return sides
        .flatMap((inside) => [inside, inside.map((isInside) => !isInside)])
        .map((inside) => ({
          holds: (router: number) => inside[this.coordinates[axis][router]],
          leaving: (sender: number) => sumOf(planes, (at) => (inside[at] ? 0 : this.sent[axis][sender * length + at])),
        }));
    });
  }
}

/** A longer axis is not cut. */
const MOST_PLANES = 128;

/** A bound on R2 under any routing, from a far smaller program: what leaves a slab must fit the channels that leave it. */
export function separateRatesAtCuts(
  traffic: PlaneTraffic,
  senders: Omit<Senders, 'carried'>,
  capacities: Float64Array,
  portWidth: number,
  meter: WorkMeter,
): Optimum | undefined {
  const { from, to, channels } = traffic.graph;
  const slabs = traffic.slabs();
  const cuts = slabs.map(({ holds }) => {
    meter.spend(10 * channels);
    return upTo(channels).filter((channel) => holds(from[channel]) && !holds(to[channel]));
  });
  const widths = Float64Array.from(cuts, (cut) => sumOf(cut, (channel) => capacities[channel]));
  const carried = traffic.routers.map((router, sender) => {
    meter.spend(slabs.length ** 2);
    const shares = slabs.map(({ holds, leaving }, slab) => [slab, holds(router) ? leaving(sender) : 0] as const);
    return new Map(shares.filter(([, share]) => share > 0));
  });
  const optimum = separateRates({ ...senders, carried }, widths, portWidth, meter);
  if (!optimum) return undefined;
  const blame = Array.from(capacities, () => 0);
  cuts.forEach((cut, slab) =>
    cut.forEach((channel) => (blame[channel] += (optimum.blame[slab] * capacities[channel]) / widths[slab])),
  );
  return { rate: optimum.rate, blame };
}
