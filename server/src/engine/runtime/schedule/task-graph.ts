import { findCycle, topologicalOrder } from '../../math/graphs/cycles';
import { indexesByValue } from '../../math/group-by';
import { indexOfLargest } from '../../math/numbers';

/** Times are in nanoseconds, and sizes in bytes. Edge i leads from `from[i]` to `to[i]`; no two join the same tasks. */
export interface TaskGraph {
  times: number[];
  from: number[];
  to: number[];
  sizes: number[];
}

/** A task graph as it is walked, in one direction. */
export interface Dag extends TaskGraph {
  /** By task, the indexes of its edges. */
  edgesIn: number[][];
  edgesOut: number[][];
  /** Every task after all that it waits for. Tasks in or behind a cycle are missing. */
  order: number[];
}

export function dagOf({ times, from, to, sizes }: TaskGraph): Dag {
  const [edgesIn, edgesOut] = [to, from].map((ends) => indexesByValue(times.length, ends));
  const order = topologicalOrder(edgesOut.map((edges) => edges.map((edge) => to[edge])));
  return { times, from, to, sizes, edgesIn, edgesOut, order };
}

export function reversed({ times, from, to, sizes, edgesIn, edgesOut, order }: Dag): Dag {
  return { times, from: to, to: from, sizes, edgesIn: edgesOut, edgesOut: edgesIn, order: order.toReversed() };
}

/** The edges of a cycle in their order, ending with the one that was declared last; or none. */
export function edgesOfCycle({ times, from, to }: TaskGraph): number[] {
  const tasks = findCycle(
    times.length,
    from.map((task, edge) => ({ from: task, to: to[edge] })),
  );
  const edgesOut = indexesByValue(times.length, from);
  const cycle = tasks.map(
    (task, step) => edgesOut[tasks.at(step - 1) as number].find((edge) => to[edge] === task) as number,
  );
  const first = indexOfLargest(cycle) + 1;
  return [...cycle.slice(first), ...cycle.slice(0, first)];
}

/** By task, the longest way from its start to the end of the graph: the upward rank of Topcuoglu et al. (2002). */
export function upwardRanks(dag: Dag, delayOf: (edge: number) => number): Float64Array {
  const { times, to, edgesOut, order } = dag;
  const ranks = new Float64Array(times.length);
  for (let index = order.length - 1; index >= 0; index--) {
    const task = order[index];
    let longest = 0;
    for (const edge of edgesOut[task]) longest = Math.max(longest, delayOf(edge) + ranks[to[edge]]);
    ranks[task] = times[task] + longest;
  }
  return ranks;
}
