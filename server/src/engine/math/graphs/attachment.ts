import { leastBy, sumOf, upTo } from '../numbers';

/**
 * The nodes that are not `placed`, each time the one with the most weight to all before it. Of equals the busiest goes first, and
 * then the lowest. `edges` is by node, and holds each edge at both its ends. It takes time by the square of the nodes.
 */
export function attachmentOrder(
  edges: readonly (readonly [other: number, weight: number])[][],
  placed: readonly number[] = [],
): number[] {
  const attachment = new Float64Array(edges.length);
  const attach = (node: number) => edges[node].forEach(([other, weight]) => (attachment[other] += weight));
  placed.forEach(attach);
  const totals = edges.map((own) => sumOf(own, ([, weight]) => weight));
  const taken = new Set(placed);
  const waiting = upTo(edges.length)
    .filter((node) => !taken.has(node))
    .sort((a, b) => totals[b] - totals[a]);
  return upTo(waiting.length).map(() => {
    const node = leastBy(waiting, (other) => -attachment[other]);
    waiting.splice(waiting.indexOf(node), 1);
    attach(node);
    return node;
  });
}
