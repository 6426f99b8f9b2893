import type { Edge } from '../../../language/block';
import type { Span } from '../../../syntax/text';

/** By router or task, where the block's own edges first name it. */
export function firstMentions(
  joins: readonly { from: number; to: number; edge?: Edge }[],
  names: readonly (number | string)[],
): Map<number, Span> {
  const mentions = new Map<number, Span>();
  for (const { from, to, edge } of joins) {
    if (!edge?.own) continue;
    // A two-way edge may be written from either end.
    const ends = String(names[to]) === edge.node.from.text ? [to, from] : [from, to];
    [edge.node.from, edge.node.to].forEach((span, side) => mentions.has(ends[side]) || mentions.set(ends[side], span));
  }
  return mentions;
}
