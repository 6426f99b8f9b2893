// Features that need little more than the text: the outline, folding and signatures.
import type { Spec } from '../language/check';
import { entryOf, type Signature } from '../language/schema';
import { scan } from '../syntax/lexer';
import { lineEnd, lineStart, type Span } from '../syntax/text';
import * as tokens from '../syntax/tokens';
import { allItems, bodyOf, nameOf, type Item, type SyntaxTree } from '../syntax/tree';

export interface OutlineEntry {
  name: string;
  /** A block's kind, or "let". */
  kind: string;
  whole: Span;
  span: Span;
  children: OutlineEntry[];
}

export function outline(items: readonly Item[]): OutlineEntry[] {
  return items.flatMap((item): OutlineEntry[] => {
    if (item.type === 'let') return [{ name: item.name.text, kind: 'let', whole: item, span: item.name, children: [] }];
    if (item.type !== 'block') return [];
    return [
      {
        name: nameOf(item).text,
        kind: item.kind.text,
        whole: item,
        span: nameOf(item),
        children: outline(item.body.items),
      },
    ];
  });
}

/** The ranges that fold, each from its first line to the last that is hidden. A lone closing bracket stays. */
export function foldingRanges({ text, items, comments }: SyntaxTree): { span: Span; comment: boolean }[] {
  const nested = [...allItems(items)].flatMap(
    (item) => bodyOf(item) ?? ('value' in item && item.value ? item.value : []),
  );
  const code = nested.map(({ start, end }) => {
    const last = lineStart(text, end);
    return { start, end: /^\s*[}\])]$/.test(text.slice(last, end)) ? last - (text[last - 2] === '\r' ? 2 : 1) : end };
  });
  const runs: Span[] = [];
  for (const { start, end } of comments.filter(
    (comment) => text.slice(lineStart(text, comment.start), comment.start).trim() === '',
  )) {
    const run = runs.at(-1);
    if (run && /^(\r\n|\r|\n)[ \t]*$/.test(text.slice(run.end, start))) run.end = end;
    else runs.push({ start, end });
  }
  const ranges = [...code.map((span) => ({ span, comment: false })), ...runs.map((span) => ({ span, comment: true }))];
  return ranges.filter(({ span }) => lineEnd(text, span.start) < span.end);
}

/** The call whose brackets are open at the offset. */
export function signatureAt(
  { file, signatures }: Spec,
  offset: number,
): (Signature & { name: string; active: number }) | undefined {
  const open: { name?: string; commas: number; named?: string }[] = [];
  const all = scan(file.tree.text.slice(0, offset));
  all.forEach(({ tokenType: type }, index) => {
    const previous = index > 0 ? all[index - 1] : undefined;
    const inner = open.at(-1);
    if (type === tokens.OpenParenthesis || type === tokens.OpenBracket) {
      open.push({
        name: type === tokens.OpenParenthesis && previous?.tokenType === tokens.Name ? previous.image : undefined,
        commas: 0,
      });
    } else if (type === tokens.CloseParenthesis || type === tokens.CloseBracket) open.pop();
    else if (type === tokens.OpenBrace || type === tokens.CloseBrace || type === tokens.Let) open.length = 0;
    else if (inner && type === tokens.Comma) {
      inner.commas++;
      inner.named = undefined;
    } else if (inner && type === tokens.Colon) inner.named = previous?.image;
  });
  const call = open.findLast(({ name }) => name !== undefined);
  const signature = call?.name === undefined ? undefined : entryOf(signatures, call.name);
  if (!call?.name || !signature) return undefined;
  const byName = signature.parameters.findIndex((parameter) => parameter.replace('?', '') === call.named);
  return {
    ...signature,
    name: call.name,
    active: byName >= 0 ? byName : Math.min(call.commas, signature.parameters.length - 1),
  };
}
