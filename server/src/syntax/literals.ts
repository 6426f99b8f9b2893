import type { IToken } from 'chevrotain';
import { endOf, Text, tokenSpan, type NumberParts } from './tokens';
import type { Expression, Name } from './tree';

export function keyOf(token: IToken): Name {
  const text = token.tokenType === Text ? unescape(token.image) : token.image.normalize();
  return { text, start: token.startOffset, end: endOf(token) };
}

export function stringOf(token: IToken): Expression {
  return { type: 'string', value: unescape(token.image), ...tokenSpan(token) };
}

export function numberOf(token: IToken): Expression {
  // The grammar is first run on placeholder tokens, which have no parts.
  const { digits, dollars, unit } = (token.payload as NumberParts | undefined) ?? { digits: '0', dollars: false };
  const [start, end] = [token.startOffset, endOf(token)];
  const value = Number(digits.replaceAll('_', '').replace('−', '-'));
  const name = unit === undefined ? undefined : { text: unit, start: end - unit.length, end };
  return { type: 'number', value, dollars, unit: name, start, end };
}

/** A backslash escapes only a quote or itself, so that a Windows path reads as typed. */
const unescape = (image: string) => image.slice(1, -1).replace(/\\(["\\])/g, '$1');
