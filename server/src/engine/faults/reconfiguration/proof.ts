import { NOISE_MARGIN } from '../../math/margins';
import { sum, sumOf, upTo } from '../../math/numbers';
import { FactorSums, type VirtualGridCost } from './factors';

/**
 * Tries every map that could beat `best`, position by position, and keeps any better one there. The bound takes CF as
 * 0, and every pair of neighbours still to come as one hop apart.
 */
export function tryEveryMap(gridCost: VirtualGridCost, cores: number[], best: { map: number[]; um: number }): void {
  const { physical, positions, first, neighbour, weight, distanceCost } = gridCost;
  const { hops, size, meter } = physical;
  const sums = new FactorSums(gridCost);
  const map = new Int32Array(positions);
  const taken = new Uint8Array(size);
  const earlier = upTo(positions).map((position) =>
    upTo(first[position + 1] - first[position])
      .map((step) => first[position] + step)
      .filter((entry) => neighbour[entry] < position),
  );
  const join = (position: number, sign: number) => {
    for (const entry of earlier[position]) sums.join(map[position], map[neighbour[entry]], weight[entry], sign);
  };

  function place(position: number, distance: number): void {
    if (position === positions) {
      if (sums.um < best.um - NOISE_MARGIN) Object.assign(best, { map: Array.from(map), um: sums.um });
      return;
    }
    meter.spend(8 * cores.length + sums.takeWork());
    for (const core of cores) {
      if (taken[core]) continue;
      let bound = distance;
      for (const entry of earlier[position]) bound += weight[entry] * (hops[core * size + map[neighbour[entry]]] - 1);
      if (distanceCost * bound >= best.um - NOISE_MARGIN) continue;
      map[position] = core;
      taken[core] = 1;
      join(position, 1);
      place(position + 1, bound);
      join(position, -1);
      taken[core] = 0;
    }
  }
  place(0, gridCost.leastDistance);
}

/**
 * No map has a lower DF. A position with k neighbours is no nearer to them than its core is to the k nearest cores, and
 * the positions with k or more neighbours need as many different cores.
 */
export function distanceBound({ physical, positions, first }: VirtualGridCost, cores: number[]): number {
  physical.meter.spend(8 * cores.length ** 2);
  const nearest = cores.map((core) => {
    const least = [Infinity, Infinity, Infinity, Infinity];
    for (const other of cores) {
      const hops = physical.hopsBetween(core, other);
      if (other === core || hops >= least[3]) continue;
      least[3] = hops;
      least.sort((a, b) => a - b);
    }
    return least;
  });
  const degrees = upTo(positions).map((position) => first[position + 1] - first[position]);
  // What the k-th neighbour adds to the mean hops of the nearer ones, which is never negative.
  const meanOf = (least: number[], count: number) => sumOf(least.slice(0, count), (hops) => hops / count);
  const total = sumOf([1, 2, 3, 4], (count) => {
    const needed = degrees.filter((degree) => degree >= count).length;
    if (needed === 0) return 0;
    const steps = nearest.map((least) => meanOf(least, count) - meanOf(least, count - 1)).sort((a, b) => a - b);
    return sum(steps.slice(0, needed));
  });
  return Math.max(1, total / positions);
}
