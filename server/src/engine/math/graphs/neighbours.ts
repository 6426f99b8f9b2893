// Undirected graphs as lists: of edges, and of each node's neighbours.
import { upTo } from '../numbers';

/** The two ends of an edge. */
export type Pair = [number, number];

/** One edge for each two nodes that some of these pairs join, its lower end first. */
export function distinctLinks(nodes: number, pairs: Iterable<Readonly<Pair>>): Pair[] {
  const keys = new Set<number>();
  for (const [a, b] of pairs) if (a !== b) keys.add(Math.min(a, b) * nodes + Math.max(a, b));
  return [...keys].map((key) => [Math.floor(key / nodes), key % nodes]);
}

/** By node, the other ends of its edges. */
export function neighboursOf(nodes: number, edges: readonly Readonly<Pair>[]): number[][] {
  const neighbours = upTo(nodes).map((): number[] => []);
  for (const [a, b] of edges) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  return neighbours;
}
