import type { IToken } from 'chevrotain';
import { endOf, numberParts, startOf, Text, tokenSpan } from './tokens';
import type { Expression, Name, Numeral } from './tree';

// A spec has few words and numbers, and writes each many times. Each is read once, and the tree shares its text.
const keys = new Map<string, string>();
const numbers = new Map<string, Numeral>();

/** For the end of a text. */
export function forgetLiterals(): void {
  keys.clear();
  numbers.clear();
}

export function keyOf(token: IToken): Name {
  return { text: keyText(token), start: startOf(token), end: endOf(token) };
}

export function referenceOf(token: IToken): Expression {
  return { type: 'name', text: keyText(token), start: startOf(token), end: endOf(token) };
}

function keyText({ image, tokenType }: IToken): string {
  let text = keys.get(image);
  if (text === undefined) keys.set(image, (text = tokenType === Text ? unescape(image) : composed(image)));
  return text;
}

export function stringOf(token: IToken): Expression {
  return { type: 'string', value: unescape(token.image), ...tokenSpan(token) };
}

export function numberOf(token: IToken): Expression {
  const numeral = numbers.get(token.image) ?? readNumber(token);
  return { type: 'number', numeral, start: startOf(token), end: endOf(token) };
}

function readNumber(token: IToken): Numeral {
  const { digits, dollars, unit } = numberParts(token);
  const plain = Number(digits);
  const value = Number.isNaN(plain) ? Number(digits.replaceAll('_', '').replace('−', '-')) : plain;
  const number = { value, dollars, unit };
  numbers.set(token.image, number);
  return number;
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
