import { upTo } from '../numbers';
import type { Pair } from './neighbours';

/** A directed graph in typed arrays, for hot loops. The arcs that leave a node are consecutive. */
export interface Digraph {
  /** The number of nodes. */
  readonly size: number;
  /** By arc, its ends. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** By node, the first arc that leaves it; and one more entry for the end. */
  readonly firstOut: Int32Array;
}

/** Two arcs for each edge, one each way. `edge` gives each arc's index in `edges`. */
export function digraphOf(size: number, edges: readonly Readonly<Pair>[]): Digraph & { edge: Int32Array } {
  // End 2e is the first of edge e, and end 2e + 1 its second.
  const ends = edges.flat();
  const starts = Int32Array.from(upTo(ends.length).sort((a, b) => ends[a] - ends[b]));
  const from = starts.map((end) => ends[end]);
  return {
    size,
    from,
    to: starts.map((end) => ends[end ^ 1]),
    firstOut: firstIndexes(size, from),
    edge: starts.map((end) => end >> 1),
  };
}

/** By node, where it would first stand if `nodes` were sorted; and one more entry for the end. */
export function firstIndexes(size: number, nodes: Iterable<number>): Int32Array {
  const first = new Int32Array(size + 1);
  for (const node of nodes) first[node + 1]++;
  for (let node = 0; node < size; node++) first[node + 1] += first[node];
  return first;
}
