// Tables as people and spreadsheets save them.
import Papa from 'papaparse';
import { quote } from '../syntax/text';

/** What is wrong with a data file, in words for its author. */
export class FormatError extends Error {
  constructor(
    message: string,
    /** From 1. */
    readonly line?: number,
  ) {
    super(message);
  }
}

export interface Row {
  /** From 1. */
  line: number;
  /** Trimmed. */
  cells: string[];
}

export interface RawTable {
  separator: string;
  /** Without blank rows and comments. */
  rows: Row[];
}

const SEPARATORS = ['\t', ';', '|', ',', ' '];

/** Splits by the first separator under which `fits` recognises the table; failing that, by commas. */
export function readTable(text: string, fits: (rows: Row[]) => boolean): RawTable {
  const plain = plainText(text);
  const sample = plain.split('\n', 60).join('\n');
  const separator =
    SEPARATORS.find((candidate) => sample.includes(candidate) && fits(split(sample, candidate, false))) ?? ',';
  return { separator, rows: split(plain, separator, true) };
}

const split = (text: string, separator: string, strict: boolean) =>
  splitRows(text, separator, strict).filter(({ cells }) => !/^(#|\/\/|sep=|```)/.test(cells[0]));

/** The rows of a `plainText` that are not blank, comments among them. If `strict`, an open quote is a `FormatError`. */
export function splitRows(text: string, separator: string, strict: boolean): Row[] {
  const { data, errors } = Papa.parse<string[]>(
    separator === ' ' ? text.replace(/ +/g, ' ').replace(/^ | $/gm, '') : text,
    {
      delimiter: separator,
      newline: '\n',
    },
  );
  let line = 1;
  const rows = data.map((cells): Row => {
    const row = { line, cells: cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1')) };
    line += cells.join('').split('\n').length;
    return row;
  });
  if (strict && errors.length > 0) throw new FormatError('a quote is not closed', rows[errors[0].row ?? 0]?.line);
  return rows.filter(({ cells }) => cells.some(Boolean));
}

/** The words of each line that has any, after what `comment` matches is taken out. */
export function wordRows(text: string, comment?: RegExp): Row[] {
  const rows = plainText(text)
    .split('\n')
    .map((line, index) => ({
      line: index + 1,
      cells: (comment ? line.replace(comment, '') : line).split(/\s+/).filter(Boolean),
    }));
  return rows.filter(({ cells }) => cells.length > 0);
}

/** With one kind of line end and of blank, and without invisible marks. */
export const plainText = (text: string) =>
  text
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replace(/[\u200b\ufeff]|\cZ$/g, '');

/**
 * Reads the numbers of one table. Whether `1,234` has a decimal comma or a thousands separator is settled by the other
 * cells, and refused where none of them tells.
 */
export function numberReader(cells: string[], separator: string): (cell: string, line: number) => number {
  const marks = new Set(cells.map((cell) => decimalMarkOf(digitsOf(cell))).filter(Boolean));
  return (cell, line) => {
    const digits = digitsOf(cell);
    let mark = decimalMarkOf(digits);
    if (!mark && AMBIGUOUS.test(digits)) {
      const sign = digits.includes(',') ? ',' : '.';
      // Only where commas are decimal marks do semicolons separate, and points group thousands.
      if (marks.size === 1) [mark] = marks;
      else if (sign === '.' && separator !== ';' && marks.size === 0) mark = '.';
      else {
        const whole = digits.replace(sign, '');
        const fraction = `${digits.replace(sign, '.')}0`;
        throw new FormatError(
          `${quote(cell)} could have a decimal mark or a thousands separator; write ${fraction} or ${whole}`,
          line,
        );
      }
    }
    const grouping = mark === ',' ? '.' : ',';
    const wellGrouped =
      !digits.includes(grouping) ||
      new RegExp(`^[-+]?\\d{1,3}(\\${grouping}\\d{2,3})*\\${grouping}\\d{3}(?![\\d${grouping}])`).test(digits);
    const plain = digits.replaceAll(grouping, '').replace(',', '.');
    if (wellGrouped && /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain)))
      return Number(plain);
    throw new FormatError(`${quote(cell)} is not a number`, line);
  };
}

/** Splits a cell such as `12.5 GB/s` into its number and its unit. */
export function splitUnit(cell: string): { amount: string; unit?: string } {
  const [, amount, unit] =
    /^([-+−]?[\d.,'’_ ]*\d(?:[eE][-+−]?\d+)?)\s*(?![eE][-+−]?\d)([\p{L}/%].*)$/u.exec(cell) ?? [];
  return unit ? { amount, unit } : { amount: cell };
}

const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

const digitsOf = (cell: string) =>
  cell
    .replace(/[０-９．]/g, (wide) => wide.normalize('NFKC'))
    .replaceAll('−', '-')
    .replace(/(?<=\d)[ '’_](?=\d{3}(?!\d))/g, '');

/** The decimal mark that a cell shows beyond doubt. A repeated sign groups thousands, so the mark is the other one. */
function decimalMarkOf(digits: string): string | undefined {
  const signs = digits.replace(/[^.,]/g, '');
  if (signs === '' || AMBIGUOUS.test(digits) || !/^[-+\d.,e]+$/i.test(digits)) return undefined;
  const last = signs[signs.length - 1];
  return signs.length > 1 && signs[0] === last ? (last === ',' ? '.' : ',') : last;
}
