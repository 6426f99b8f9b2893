import { criticalParts } from '../../math/graphs/connectivity';
import { upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Graph } from './graph';
import type { Topology } from './topology';

export interface WeakPoints {
  /** Links without which some router could not reach another that it reaches now, whatever the routing. */
  bridges: number[];
  /** The same for routers. */
  cutRouters: number[];
}

/** The single points of failure of a network, each list in rising order. Links may be one-way. */
export function weakPoints(topology: Topology, meter: WorkMeter): WeakPoints {
  const graph = new Graph(topology);
  const { size, from, to, link } = graph;
  const successors = upTo(size).map((router) => [...graph.neighboursOut(router)]);
  const { arcs, nodes } = criticalParts(successors, meter);
  const critical = new Set(arcs.map(([start, end]) => start * size + end));
  const bridges = new Set(link.filter((_, channel) => critical.has(from[channel] * size + to[channel])));
  return { bridges: [...bridges].sort((a, b) => a - b), cutRouters: nodes };
}
