// A stored number as text: with all its digits, and with what its format says that it means.
import { timesPowerOfTen, unambiguousNumber } from '../cells';
import { walkXml } from './archive';
import { numberFormatLibrary } from '../libraries';

export type NumberWriter = (value: number) => string;

/** The part of a format that applies to some of the numbers. */
interface FormatSection {
  /** The text after the digits. */
  unit: string;
  /** The power of ten by which it multiplies what it shows: 2 for each `%`, and −3 for each trailing comma. */
  exponent: number;
}

/** What the two date systems differ by. */
const DAYS_FROM_1900_TO_1904 = 1462;

/** The longest that Excel allows. */
const LONGEST_FORMAT = 255;

const DIGIT_TOKENS = ['ZERO', 'HASH', 'QMARK', 'GENERAL'];
const LITERAL_TOKENS = ['STRING', 'ESCAPED', 'CHAR', 'SPACE', 'SLASH', 'PERCENT'];

/** It only shortens what is shown, as in `12k`. */
const MAGNITUDE = /^([kmgbt]|bn|mn|mio\.?)?$/i;

/** Gives the writer for a cell's style, by that style's index in the part `styles`. */
export function numberWriters(styles: string | undefined, countsFrom1904: boolean): (style: number) => NumberWriter {
  const customPatterns = new Map<string | undefined, string | undefined>();
  const formatIds: string[] = [];
  // Conditional and named styles have lists of their own, with elements of the same names.
  let list = '';
  if (styles)
    walkXml(styles, {
      open(name, attributes) {
        if (name === 'numFmts' || name === 'cellXfs') list = name;
        if (list === 'numFmts' && name === 'numFmt') customPatterns.set(attributes().numFmtId, attributes().formatCode);
        if (list === 'cellXfs' && name === 'xf') formatIds.push(attributes().numFmtId ?? '0');
      },
      close(name) {
        if (name === list) list = '';
      },
    });
  const writers = new Map<string, NumberWriter>();
  return (style) => {
    const id = formatIds[style] ?? '0';
    const writer =
      writers.get(id) ??
      writerOf(customPatterns.get(id) ?? numberFormatLibrary().getFormatFromId(Number(id)), countsFrom1904);
    writers.set(id, writer);
    return writer;
  };
}

function writerOf(pattern: string, countsFrom1904: boolean): NumberWriter {
  const { format, isDateFormat, isValidFormat } = numberFormatLibrary();
  if (pattern.length > LONGEST_FORMAT || !isValidFormat(pattern))
    return (value) => `${value} (in the format ${pattern.slice(0, LONGEST_FORMAT)})`;
  // As `d.m`, a date would pass for a number. It is what a spreadsheet makes of 1.5 where commas are decimal marks.
  if (isDateFormat(pattern))
    return (days) =>
      format(
        days % 1 === 0 ? 'yyyy-mm-dd' : 'yyyy-mm-dd hh:mm:ss',
        days + (countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0),
        {
          overflow: 'a date',
        },
      );

  const { sections, isConditional } = sectionsOf(pattern);
  const longestFirst = sections.toSorted((a, b) => b.unit.length - a.unit.length);
  return (value) => {
    const shown = isConditional ? format(pattern, value).trim() : undefined;
    const { unit, exponent } = longestFirst.find((section) => shown?.endsWith(section.unit)) ?? sections[0];
    if (unit === '' || (exponent < 0 && MAGNITUDE.test(unit))) return unambiguousNumber(value);
    return `${unambiguousNumber(timesPowerOfTen(value, exponent))} ${unit}`;
  };
}

function sectionsOf(pattern: string): { sections: FormatSection[]; isConditional: boolean } {
  const tokens = numberFormatLibrary().tokenize(pattern);
  let section: FormatSection = { unit: '', exponent: 0 };
  const sections = [section];
  for (const { type, value, raw } of tokens) {
    if (type === 'BREAK') sections.push((section = { unit: '', exponent: 0 }));
    if (type === 'PERCENT') section.exponent += 2;
    if (type === 'SCALE') section.exponent -= 3 * raw.length;
    if (DIGIT_TOKENS.includes(type)) section.unit = '';
    if (LITERAL_TOKENS.includes(type)) section.unit += String(value);
  }
  return {
    sections: sections.map(({ unit, exponent }) => ({ unit: unit.trim(), exponent })),
    isConditional: tokens.some(({ type }) => type === 'CONDITION'),
  };
}
