import { digraphOf } from '../../math/graphs/digraph';
import type { Pair } from '../../math/graphs/neighbours';
import { ShortestPaths } from '../../math/graphs/shortest-paths';
import type { WorkMeter } from '../../math/work';

/** The most distances that are kept for later questions: 32 MB. */
const KEPT_DISTANCES = 4e6;

/** The length of the shortest path along the links between two routers; Infinity where there is none. */
export function distanceFinder(routers: number, links: readonly Pair[], lengths: readonly number[], meter: WorkMeter) {
  const graph = digraphOf(routers, links);
  const arcLengths = Float64Array.from(graph.edge, (link) => lengths[link]);
  const paths = new ShortestPaths(graph);
  const known = new Map<number, Float64Array>();
  return (from: number, to: number): number => {
    const cached = known.get(from);
    if (cached) return cached[to];
    paths.search(from, arcLengths);
    meter.spend(60 * (routers + links.length));
    if (known.size * routers > KEPT_DISTANCES) known.clear();
    known.set(from, paths.distance.slice());
    return paths.distance[to];
  };
}
