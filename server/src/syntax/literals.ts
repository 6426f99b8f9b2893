import type { IToken } from 'chevrotain';
import { endOf, numberParts, startOf, Text, tokenSpan } from './tokens';
import type { Expression, Name, Numeral } from './tree';

/**
 * A spec has few words and numbers, and writes each many times, so the tree shares the readings of recent ones. A `Map`
 * would do, but takes longer to hash a new string than the lexer takes to find it.
 */
class Recent<T> {
  private readonly images = new Array<string>(512).fill('');
  private readonly readings = new Array<T | undefined>(512).fill(undefined);

  constructor(private readonly read: (token: IToken) => T) {}

  readingOf(token: IToken): T {
    const { image } = token;
    let slot = 0;
    for (let index = 0; index < image.length; index++) slot = (31 * slot + image.charCodeAt(index)) & 511;
    if (this.images[slot] === image) return this.readings[slot] as T;
    this.images[slot] = image;
    return (this.readings[slot] = this.read(token));
  }

  clear(): void {
    this.images.fill('');
    this.readings.fill(undefined);
  }
}

const keys = new Recent(({ image, tokenType }) => (tokenType === Text ? unescape(image) : composed(image)));
const numerals = new Recent(readNumeral);

/** For the end of a text, which a part of it would keep in memory. */
export function forgetLiterals(): void {
  keys.clear();
  numerals.clear();
}

export function keyOf(token: IToken): Name {
  return { text: keys.readingOf(token), start: startOf(token), end: endOf(token) };
}

export function referenceOf(token: IToken): Expression {
  return { type: 'name', text: keys.readingOf(token), start: startOf(token), end: endOf(token) };
}

export function stringOf(token: IToken): Expression {
  return { type: 'string', value: unescape(token.image), ...tokenSpan(token) };
}

export function numberOf(token: IToken): Expression {
  return { type: 'number', numeral: numerals.readingOf(token), start: startOf(token), end: endOf(token) };
}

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
