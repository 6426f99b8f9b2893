import { FUNCTIONS } from '../language/arithmetic';
import type { Block } from '../language/block';
import { entryOf } from '../language/schema';
import { showValue } from '../language/values';
import { allItems, childrenOf, nameOf, namesOf, type Expression } from '../syntax/tree';
import type { Snapshot } from '../workspace/analyse';
import { notesByNode } from './locate';

interface InlayHint {
  offset: number;
  text: string;
}

/** The value of each expression that does not show it, and what analyses say of blocks. */
export function inlayHints(snapshot: Snapshot): InlayHint[] {
  const { file } = snapshot.spec;
  const values = new Map(snapshot.spec.values.map(({ item, given }) => [item, given]));
  const notes = notesByNode(snapshot);
  const own = [...allItems(file.tree.items)].flatMap((item): InlayHint[] => {
    if (item.type === 'block') {
      const hint = notes.get(item)?.hint;
      return hint ? [{ offset: (item.base ?? nameOf(item)).end, text: hint }] : [];
    }
    const value = values.get(item);
    if (item.type === 'import' || !item.value || !value) return [];
    const shown = showValue(value);
    const last = namesOf(item.value).at(-1);
    const isEvident =
      isLiteral(item.value) || [last?.text, file.tree.text.slice(item.value.start, item.value.end)].includes(shown);
    const holdsOnlyNames =
      value.type === 'list' && value.elements.every(({ type }) => type === 'word' || type === 'block');
    return shown === undefined || isEvident || (holdsOnlyNames && item.value.type === 'list')
      ? []
      : [{ offset: item.value.end, text: `= ${shown}` }];
  });
  return [...own, ...reportedHints(snapshot)];
}

/** The hints of the analyses. Where several blocks give one at a place, as two mappings do, each names its block. */
function reportedHints({ reports }: Snapshot): InlayHint[] {
  const hints = [...reports].flatMap(([block, report]) => (report.hints?.() ?? []).map((hint) => ({ ...hint, block })));
  const blockAt = new Map<number, Block>();
  const sharedOffsets = new Set<number>();
  for (const { offset, block } of hints) {
    if ((blockAt.get(offset) ?? block) !== block) sharedOffsets.add(offset);
    blockAt.set(offset, block);
  }
  return hints.map(({ offset, text, block }) => ({
    offset,
    text: sharedOffsets.has(offset) ? `${block.name}: ${text}` : text,
  }));
}

function isLiteral(expression: Expression): boolean {
  if (namesOf(expression).length > 0 || (expression.type === 'call' && entryOf(FUNCTIONS, expression.callee.text)))
    return false;
  if (expression.type === 'binary' && expression.operator !== '..') return false;
  return childrenOf(expression).every(isLiteral);
}
