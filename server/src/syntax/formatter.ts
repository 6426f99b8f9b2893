import { tokenMatcher, type IToken } from 'chevrotain';
import { scan } from './lexer';
import { MONEY_MULTIPLIERS } from './literals';
import { newlineOf } from './text';
import * as tokens from './tokens';
import type { SyntaxTree } from './tree';

const OPENERS = [tokens.OpenBrace, tokens.OpenBracket, tokens.OpenParenthesis];
const CLOSERS = [tokens.CloseBrace, tokens.CloseBracket, tokens.CloseParenthesis];

/**
 * Sets indentation and spacing, and keeps at most one blank line in a row. Line breaks are the writer's, and every
 * comment stays. Undefined for a text with syntax errors, whose meaning spacing might change.
 */
export function format({ text, errors }: SyntaxTree, indent = '  '): string | undefined {
  if (errors.length > 0) return undefined;
  const lines: IToken[][] = [[]];
  for (const token of scan(text)) {
    if (token.tokenType === tokens.Newline) lines.push([]);
    else lines[lines.length - 1].push(token);
  }

  const output: string[] = [];
  /** For each open bracket, the depth of the line that opened it. */
  const open: number[] = [];
  let blank = false;
  let justOpened = true;
  let previous: IToken | undefined;
  for (const line of lines) {
    blank ||= line.length === 0;
    if (line.length === 0) continue;
    const closes = CLOSERS.includes(line[0].tokenType);
    const depth = (open.at(-1) ?? -1) + (closes ? 0 : 1);
    if (blank && !justOpened && !closes) output.push('');

    let written = indent.repeat(depth);
    let tight = true;
    const openBefore = open.length;
    for (const token of line) {
      written += (tight || joinsPrevious(token, previous) ? '' : ' ') + spelling(token);
      if (OPENERS.includes(token.tokenType)) open.push(depth);
      else if (CLOSERS.includes(token.tokenType)) open.pop();
      tight = joinsNext(token, previous);
      if (token.tokenType !== tokens.Comment) previous = token;
    }
    output.push(written);
    blank = false;
    justOpened = open.length > openBefore;
  }
  return output.map((line) => line + newlineOf(text)).join('');
}

function spelling(token: IToken): string {
  if (token.tokenType === tokens.Comment) return token.image.trimEnd();
  if (token.tokenType !== tokens.Quantity) return token.image;
  const { digits, dollars, unit } = tokens.numberParts(token);
  const space = unit && !(dollars && Object.hasOwn(MONEY_MULTIPLIERS, unit)) ? ' ' : '';
  return `${dollars ? '$' : ''}${digits}${space}${unit?.replace(/\s/g, '') ?? ''}`;
}

function joinsPrevious(token: IToken, previous: IToken | undefined): boolean {
  const type = token.tokenType;
  if (type === tokens.OpenParenthesis) return previous?.tokenType === tokens.Name;
  return (
    tokenMatcher(token, tokens.Separator) ||
    [tokens.Colon, tokens.Dot, tokens.CloseBracket, tokens.CloseParenthesis].includes(type) ||
    token.image === '..'
  );
}

function joinsNext(token: IToken, previous: IToken | undefined): boolean {
  if ([tokens.OpenBracket, tokens.OpenParenthesis, tokens.Dot].includes(token.tokenType) || token.image === '..')
    return true;
  const afterValue =
    previous && (tokenMatcher(previous, tokens.Key) || [tokens.Truth, ...CLOSERS].includes(previous.tokenType));
  return /^[-+−]$/.test(token.image) && !afterValue;
}
