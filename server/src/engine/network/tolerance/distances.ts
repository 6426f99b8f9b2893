import TinyQueue from 'tinyqueue';
import type { Pair } from '../../math/graphs/neighbours';
import { upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';

/** The length of the shortest way along the links between two routers; Infinity where there is none. */
export function distanceFinder(routers: number, links: readonly Pair[], lengths: readonly number[], meter: WorkMeter) {
  const leaving = upTo(routers).map((): number[] => []);
  links.forEach((ends, link) => ends.forEach((router) => leaving[router].push(link)));
  const known = new Map<number, Float64Array>();
  return (from: number, to: number): number => {
    const cached = known.get(from);
    if (cached) return cached[to];
    const distances = new Float64Array(routers).fill(Infinity);
    const queue = new TinyQueue([[0, from]], (a, b) => a[0] - b[0]);
    for (let entry; (entry = queue.pop());) {
      const [distance, router] = entry;
      if (distances[router] < Infinity) continue;
      distances[router] = distance;
      for (const link of leaving[router]) {
        const next = links[link][0] + links[link][1] - router;
        if (distances[next] === Infinity) queue.push([distance + lengths[link], next]);
      }
    }
    meter.spend(60 * (routers + links.length));
    if (known.size * routers > KEPT_DISTANCES) known.clear();
    known.set(from, distances);
    return distances[to];
  };
}

const KEPT_DISTANCES = 4e6;
