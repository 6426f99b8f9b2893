// Graphs whose links go one way.
import { upTo } from '../numbers';

/** Kahn's (1962) order: each node after all that lead to it. Nodes in or behind a cycle are missing. */
export function topologicalOrder(successors: readonly Iterable<number>[]): number[] {
  const waiting = new Int32Array(successors.length);
  for (const next of successors) for (const node of next) waiting[node]++;
  const order = upTo(successors.length).filter((node) => waiting[node] === 0);
  for (const node of order) {
    for (const next of successors[node]) {
      waiting[next]--;
      if (waiting[next] === 0) order.push(next);
    }
  }
  return order;
}

/**
 * The nodes of a cycle, each leading to the next and the last to the first; or none. Where there are several, it is the
 * one met by walking back from the first node that waits for any, always by the earliest link.
 */
export function findCycle(nodes: number, links: readonly { from: number; to: number }[]): number[] {
  const successors = upTo(nodes).map((): number[] => []);
  for (const { from, to } of links) successors[from].push(to);
  const free = new Set(topologicalOrder(successors));
  if (free.size === nodes) return [];
  const before = new Int32Array(nodes);
  for (const { from, to } of links.toReversed()) if (!free.has(from)) before[to] = from;
  // Every node that is left waits for another that is left, so walking back must come round.
  const walked = new Set<number>();
  let node = successors.findIndex((_, one) => !free.has(one));
  for (; !walked.has(node); node = before[node]) walked.add(node);
  const walk = [...walked];
  return walk.slice(walk.indexOf(node)).reverse();
}
