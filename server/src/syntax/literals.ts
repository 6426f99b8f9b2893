import type { IToken } from 'chevrotain';
import { endOf, numberParts, startOf, Text, tokenSpan } from './tokens';
import type { Expression, Name, Numeral } from './tree';

export function keyOf(token: IToken): Name {
  return { text: textOf(token), start: startOf(token), end: endOf(token) };
}

export function referenceOf(token: IToken): Expression {
  return { type: 'name', text: textOf(token), start: startOf(token), end: endOf(token) };
}

export function stringOf(token: IToken): Expression {
  return { type: 'string', value: unescape(token.image), ...tokenSpan(token) };
}

export function numberOf(token: IToken): Expression {
  return { type: 'number', numeral: readNumeral(token), start: startOf(token), end: endOf(token) };
}

/** A name, or a string without its quotes. */
const textOf = ({ image, tokenType }: IToken) => (tokenType === Text ? unescape(image) : image.normalize());

/** What may follow the digits of `$17k`. Money is never counted in powers of two. */
export const MONEY_MULTIPLIERS: Record<string, number> = { k: 1e3, K: 1e3, M: 1e6, B: 1e9, bn: 1e9 };

function readNumeral(token: IToken): Numeral {
  const { digits, dollars, unit } = numberParts(token);
  const plain = Number(digits);
  const value = Number.isNaN(plain) ? Number(digits.replaceAll('_', '').replace('−', '-')) : plain;
  if (!dollars || !unit || !Object.hasOwn(MONEY_MULTIPLIERS, unit)) return { value, dollars, unit };
  // Fifteen digits drop the rounding error of the product.
  return { value: Number((value * MONEY_MULTIPLIERS[unit]).toPrecision(15)), dollars, unit: undefined };
}

/** A backslash escapes only a quote or itself, so that a Windows path reads as typed. */
const unescape = (image: string) => image.slice(1, -1).replace(/\\(["\\])/g, '$1');
