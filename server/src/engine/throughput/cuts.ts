import type { Graph } from '../network/graph';
import { coordinatesOf, sizesOf, wrapsAt } from '../network/topology';
import { sumOf, upTo } from '../numbers';
import type { WorkMeter } from '../work';
import { separateRates, type Optimum, type Senders } from './programs';

/**
 * A bound on R2 under any routing, from a far smaller program: what leaves a slab of the grid must fit the channels
 * that leave it. Off a grid only the ports are left.
 */
export function separateRatesAtCuts(
  graph: Graph,
  senders: Senders,
  capacities: Float64Array,
  portWidth: number,
  meter: WorkMeter,
): Optimum | undefined {
  const slabs = slabsOf(graph);
  const cuts = slabs.map((inside) => {
    meter.spend(10 * graph.channels);
    return upTo(graph.channels).filter((channel) => inside[graph.from[channel]] && !inside[graph.to[channel]]);
  });
  const widths = Float64Array.from(cuts, (cut) => sumOf(cut, (channel) => capacities[channel]));
  const carried = senders.ejected.map((shares, sender) => {
    const targets = [...shares];
    meter.spend(3 * slabs.length * (1 + targets.length));
    const leaving = slabs.map((inside, slab): [number, number] => [
      slab,
      inside[sender] ? sumOf(targets, ([target, share]) => (inside[target] ? 0 : share)) : 0,
    ]);
    return new Map(leaving.filter(([, share]) => share > 0));
  });
  const optimum = separateRates({ ...senders, carried }, widths, portWidth, meter);
  if (!optimum) return undefined;
  const blame = Array.from(capacities, () => 0);
  cuts.forEach((cut, slab) =>
    cut.forEach((channel) => (blame[channel] += (optimum.blame[slab] * capacities[channel]) / widths[slab])),
  );
  return { rate: optimum.rate, blame };
}

/** By router, whether it is inside: each side of every plane across a mesh, and every half of a torus. */
function slabsOf({ shape, size }: Graph): boolean[][] {
  if (shape.type !== 'grid') return [];
  const sizes = sizesOf(shape);
  return sizes.flatMap((length, axis) => {
    const along = upTo(size).map((router) => coordinatesOf(router, sizes)[axis]);
    const sides = wrapsAt(shape, axis)
      ? upTo(length).map((start) => along.map((at) => (at + start) % length < length >> 1))
      : upTo(length - 1).map((last) => along.map((at) => at <= last));
    return sides.flatMap((inside) => [inside, inside.map((isInside) => !isInside)]);
  });
}
