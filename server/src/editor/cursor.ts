// What is being typed at the cursor. It reads tokens, since the item there is seldom whole.
import { tokenMatcher, type IToken } from 'chevrotain';
import { tokenize } from '../syntax/lexer';
import type { Span } from '../syntax/text';
import * as tokens from '../syntax/tokens';
import { bodyOf, type Body, type SyntaxTree } from '../syntax/tree';

export type Cursor = {
  /** The word that a completion replaces; empty between words. */
  word: Span;
  /** The bodies of the blocks around the cursor, the outermost first. */
  bodies: Body[];
} & (
  | { at: 'item'; followed: boolean }
  | { at: 'header' }
  | { at: 'end' }
  | { at: 'base'; kind: string }
  | { at: 'value' | 'unit'; key?: string; edge: boolean; requirement: boolean }
  | { at: 'member'; path: string[]; requirement: boolean }
);

/** The characters after a word that are searched for the rest of its item. */
const LOOKAHEAD = 20;

/** What is being typed. Undefined in a comment or a string, and where a new name is being chosen. */
export function cursorAt(tree: SyntaxTree, offset: number): Cursor | undefined {
  const { text } = tree;
  if (tree.comments.some((comment) => isInComment(offset, comment, text))) return undefined;
  const all = tokenize(text).tokens;
  const before = all.filter(
    (token) => token.startOffset < offset && token.image !== '' && token.tokenType !== tokens.MissingBrace,
  );
  const previous = before.at(-1);
  const touched = previous && tokens.endOf(previous) >= offset ? previous : undefined;
  if (touched && [tokens.Text, tokens.UnclosedText, tokens.UnclosedComment].includes(touched.tokenType))
    return undefined;

  let word = { start: offset, end: offset };
  if (touched && (touched.tokenType === tokens.Name || tokenMatcher(touched, tokens.Keyword)))
    word = tokens.tokenSpan(before.pop() as IToken);
  const item = currentItem(before);
  const common = { word, bodies: bodiesAround(tree, offset) };
  const first = item.at(0);
  const last = item.at(-1);
  if (!first || !last)
    return { ...common, at: 'item', followed: /^[ \t]*[-<→↔:\w{]/.test(text.slice(word.end, word.end + LOOKAHEAD)) };
  if (last.tokenType === tokens.Extends) return { ...common, at: 'base', kind: first.image };
  if (last.tokenType === tokens.Arrow) return { ...common, at: 'end' };

  const edge = item.at(1)?.tokenType === tokens.Arrow;
  const requirement = first.tokenType === tokens.Require;
  if (!requirement && !item.some(({ tokenType }) => tokenType === tokens.Colon || tokenType === tokens.Equals)) {
    return item.length === 2 && item.every(({ tokenType }) => tokenType === tokens.Name)
      ? { ...common, at: 'header' }
      : undefined;
  }
  if (last.tokenType === tokens.Dot) return { ...common, at: 'member', path: pathBefore(item), requirement };
  const key = item.at(1)?.tokenType === tokens.Colon ? first.image : undefined;
  if (
    last.tokenType !== tokens.Quantity &&
    !(last.image === '/' && item.at(-2)?.tokenType === tokens.Quantity && key)
  ) {
    return { ...common, at: 'value', key, edge, requirement };
  }
  if (last.image === '/')
    return { ...common, word: { ...word, start: last.startOffset }, at: 'unit', key, edge, requirement };
  const { unit, dollars } = tokens.numberParts(last);
  // Straight after a digit, a list of units would take the Enter that was meant to end the line.
  if (dollars || (unit ? last !== touched : last === touched)) return undefined;
  const end = tokens.endOf(last);
  return { ...common, word: unit ? { start: end - unit.length, end } : word, at: 'unit', key, edge, requirement };
}

/** The end of a line comment is still in it. */
function isInComment(offset: number, { start, end }: Span, text: string): boolean {
  const isLineComment = text[start + 1] === '/';
  return start < offset && (offset < end || (offset === end && isLineComment));
}

/** The tokens since the last separator outside brackets. */
function currentItem(before: IToken[]): IToken[] {
  const boundaries = [tokens.Newline, tokens.OpenBrace, tokens.CloseBrace, tokens.ExtraBrace];
  let start = before.findLastIndex(({ tokenType }) => boundaries.includes(tokenType)) + 1;
  let depth = 0;
  for (let index = start; index < before.length; index++) {
    const token = before[index];
    if (token.tokenType === tokens.OpenBracket || token.tokenType === tokens.OpenParenthesis) depth++;
    else if (token.tokenType === tokens.CloseBracket || token.tokenType === tokens.CloseParenthesis) depth--;
    else if (depth <= 0 && tokenMatcher(token, tokens.Separator)) start = index + 1;
  }
  return before.slice(start);
}

function pathBefore(item: IToken[]): string[] {
  const path: string[] = [];
  let at = item.length - 1;
  while (item[at]?.tokenType === tokens.Dot && item[at - 1]?.tokenType === tokens.Name) {
    path.unshift(item[at - 1].image);
    at -= 2;
  }
  return path;
}

function bodiesAround({ items, text }: SyntaxTree, offset: number): Body[] {
  const bodies: Body[] = [];
  // A block that is not closed yet reaches as far as the blank space after it.
  const holds = ({ start, end, closed }: Body) =>
    start < offset && end > start && (offset < end || (!closed && text.slice(end, offset).trim() === ''));
  let level = items;
  for (;;) {
    const body = level.flatMap((item) => bodyOf(item) ?? []).findLast(holds);
    if (!body) return bodies;
    bodies.push(body);
    level = body.items;
  }
}
