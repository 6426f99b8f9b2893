// The cells of one sheet (ECMA-376, part 1, section 18.3).
import { isTrue, walkXml, type Attributes } from './archive';
import type { NumberWriter } from './number-formats';
import { damaged } from './workbook-error';

export interface SheetCell {
  text: string;
  /** `error` is such as `#REF!`. `uncalculated` is a formula whose value was not saved with it. */
  type: 'number' | 'text' | 'error' | 'uncalculated';
}

export interface Worksheet {
  /** The cells that are not empty, by row and then by column. Both count from 1. */
  rows: Map<number, Map<number, SheetCell>>;
  /** Those among them that are hidden or filtered out. */
  hiddenRows: number[];
}

/** What a workbook's sheets share. */
export interface SheetContext {
  strings: string[];
  numberWriterOf(style: number): NumberWriter;
  /** Programs that cannot calculate save 0 for each formula, and ask for it to be calculated on opening. */
  awaitsCalculation: boolean;
}

/** Those of a sheet, in every spreadsheet. */
const LAST_ROW = 2 ** 20;
const LAST_COLUMN = 2 ** 14;

const LETTERS = 26;
const CODE_OF_A = 'A'.charCodeAt(0);

/** Gathers the text of a string or a value, without the phonetic guides that may stand within it. */
class TextCollector {
  private pieces = '';
  private isInText = false;
  private isInGuide = false;

  mark(element: string, isOpen: boolean): void {
    if (element === 't' || element === 'v') this.isInText = isOpen;
    if (element === 'rPh') this.isInGuide = isOpen;
  }

  add(text: string): void {
    if (this.isInText && !this.isInGuide) this.pieces += text;
  }

  /** On one line, so that a row is a line. `_x000D_` is how a workbook writes a control character. */
  take(): string {
    const text = this.pieces.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    this.pieces = '';
    return text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  }
}

export function readSharedStrings(xml: string): string[] {
  const strings: string[] = [];
  const collector = new TextCollector();
  walkXml(xml, {
    open: (name) => collector.mark(name, true),
    text: (text) => collector.add(text),
    close(name) {
      collector.mark(name, false);
      if (name === 'si') strings.push(collector.take());
    },
  });
  return strings;
}

export function readWorksheet(xml: string, context: SheetContext): Worksheet {
  const rows: Worksheet['rows'] = new Map();
  const hiddenRows: number[] = [];
  const merges: string[] = [];
  const collector = new TextCollector();
  // A row or a cell that does not give its place follows the one before it.
  let row = 0;
  let column = 0;
  let cellAttributes: Attributes = {};
  let hasFormula = false;
  walkXml(xml, {
    open(name, attributes) {
      collector.mark(name, true);
      if (name === 'row') {
        const { r: number, hidden } = attributes();
        row = Number(number ?? row + 1);
        column = 0;
        if (isTrue(hidden)) hiddenRows.push(row);
      } else if (name === 'c') {
        cellAttributes = attributes();
        column = cellAttributes.r ? placeOf(cellAttributes.r).column : column + 1;
        hasFormula = false;
        collector.take();
      } else if (name === 'f') hasFormula = true;
      else if (name === 'mergeCell') merges.push(attributes().ref ?? '');
    },
    text: (text) => collector.add(text),
    close(name) {
      collector.mark(name, false);
      const cell = name === 'c' && cellOf(collector.take(), cellAttributes, hasFormula, context);
      if (!cell || cell.text === '') return;
      if (!Number.isInteger(row) || row < 1 || row > LAST_ROW || column > LAST_COLUMN) throw damaged();
      rows.set(row, (rows.get(row) ?? new Map<number, SheetCell>()).set(column, cell));
    },
  });
  for (const range of merges) fillDown(rows, range);
  return { rows, hiddenRows: hiddenRows.filter((hidden) => rows.has(hidden)) };
}

function cellOf(
  value: string,
  { t: type, s: style }: Attributes,
  hasFormula: boolean,
  context: SheetContext,
): SheetCell {
  const lacksValue = value === '' ? type !== 'str' : value === '0' && context.awaitsCalculation;
  if (hasFormula && lacksValue) return { type: 'uncalculated', text: '=' };
  if (value === '' || type === 'str' || type === 'inlineStr' || type === 'd') return { type: 'text', text: value };
  if (type === 'e') return { type: 'error', text: value };
  if (type === 'b') return { type: 'text', text: isTrue(value) ? 'TRUE' : 'FALSE' };
  const number = Number(value);
  if (type === 's' ? !(number in context.strings) : !Number.isFinite(number)) throw damaged();
  if (type === 's') return { type: 'text', text: context.strings[number] };
  return { type: 'number', text: context.numberWriterOf(Number(style ?? 0))(number) };
}

/** A name that is merged over several rows stands for each of them. A number does not: it may be their sum. */
function fillDown(rows: Worksheet['rows'], range: string): void {
  const [first, last = first] = range.split(':').map(placeOf);
  const cell = rows.get(first.row)?.get(first.column);
  if (cell?.type !== 'text') return;
  for (let row = first.row + 1; row <= last.row; row++) {
    const cells = rows.get(row);
    if (!cells || cells.has(first.column)) return;
    cells.set(first.column, cell);
  }
}

/** Of a reference such as `AB12`. */
function placeOf(reference: string): { row: number; column: number } {
  const [, letters, digits] = /^([A-Z]{1,3})(\d+)$/.exec(reference.toUpperCase()) ?? [];
  if (!letters) throw damaged();
  const column = [...letters].reduce((sum, letter) => sum * LETTERS + letter.charCodeAt(0) - CODE_OF_A + 1, 0);
  return { row: Number(digits), column };
}

export const columnLetters = (column: number): string =>
  column === 0
    ? ''
    : columnLetters(Math.floor((column - 1) / LETTERS)) + String.fromCharCode(CODE_OF_A + ((column - 1) % LETTERS));
