import type { IToken } from 'chevrotain';
import { endOf, numberParts, startOf, Text, tokenSpan } from './tokens';
import type { Expression, Name } from './tree';

export function keyOf(token: IToken): Name {
  const text = token.tokenType === Text ? unescape(token.image) : composed(token.image);
  return { text, start: startOf(token), end: endOf(token) };
}

export function stringOf(token: IToken): Expression {
  return { type: 'string', value: unescape(token.image), ...tokenSpan(token) };
}

export function numberOf(token: IToken): Expression {
  const { digits, dollars, unit } = numberParts(token);
  const end = endOf(token);
  const plain = Number(digits);
  const value = Number.isNaN(plain) ? Number(digits.replaceAll('_', '').replace('−', '-')) : plain;
  const name = unit === undefined ? undefined : { text: unit, start: end - unit.length, end };
  return { type: 'number', value, dollars, unit: name, start: startOf(token), end };
}

const FIRST_COMBINING_MARK = 0x300;

/** Normalising is slow, and changes nothing below the combining marks. */
function composed(name: string): string {
  for (let index = 0; index < name.length; index++) {
    if (name.charCodeAt(index) >= FIRST_COMBINING_MARK) return name.normalize();
  }
  return name;
}

/** A backslash escapes only a quote or itself, so that a Windows path reads as typed. */
const unescape = (image: string) => image.slice(1, -1).replace(/\\(["\\])/g, '$1');
