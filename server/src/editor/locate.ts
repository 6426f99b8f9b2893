import type { Note } from '../analyses/analysis';
import type { Block } from '../language/block';
import type { Spec } from '../language/check';
import { ifValid } from '../language/invalid';
import { covers } from '../syntax/text';
import { bodyOf, childrenOf, type BlockItem, type Body, type Expression, type Item } from '../syntax/tree';
import type { Snapshot } from '../workspace/analyse';

/** The items around an offset, the outermost first. */
export function itemsAt(items: readonly Item[], offset: number): Item[] {
  const item = items.findLast((candidate) => covers(candidate, offset));
  return item ? [item, ...itemsAt(bodyOf(item)?.items ?? [], offset)] : [];
}

/** The innermost expression at an offset. */
export function expressionAt(expression: Expression, offset: number): Expression | undefined {
  if (!covers(expression, offset)) return undefined;
  const child = childrenOf(expression).find((candidate) => covers(candidate, offset));
  return child ? expressionAt(child, offset) : expression;
}

/** The block with the last of these nested bodies, if the language could make one of it. */
export function blockOf(spec: Spec, bodies: readonly Body[]): Block | undefined {
  let block: Block | undefined;
  for (const body of bodies) {
    const parent = block;
    const candidates = parent ? ifValid(() => [...parent.children(), ...parent.edgeBlocks]) : spec.blocks;
    block = candidates?.find((candidate) => candidate.node.body === body);
    if (!block) return undefined;
  }
  return block;
}

/** The notes of blocks that are written out in this file. */
export function notesByNode({ reports }: Snapshot): Map<BlockItem, Note> {
  const notes = [...reports.values()].flatMap((report) => report.notes).filter(({ block }) => block.local);
  return new Map(notes.map((note) => [note.block.node, note]));
}
