// What the cells of any table say, and how a message lists them.
import { quote } from '../syntax/text';
import { splitUnit, type Row } from './table';

/** A message names no more candidates or lines than this. */
const MOST_NAMED = 8;

/** No number is written longer, and the patterns for one are slow on a long text. */
const LONGEST_AMOUNT = 400;

/** A fourth decimal keeps 1.234 from being taken for 1234. */
export const unambiguousNumber = (value: number): string => String(value).replace(/\.\d{3}$/, '$&0');

/** Whether it is a number, with or without a unit. */
export const isAmount = (cell = ''): boolean =>
  cell.length <= LONGEST_AMOUNT &&
  /^[-+−]?[\d.,'’_ ]*\d([eE][-+−]?\d+)?\.?$/.test(splitUnit(cell.normalize('NFKC')).amount);

export const isWholeNumber = (cell = ''): boolean => /^\d+$/.test(cell);

/** Whether it is empty, or only draws a blank, as `-` does. */
export const isBlank = (cell = ''): boolean => /^[-–—]*$/.test(cell);

/** Whether it stands for a figure that is not known. */
export const isPlaceholder = (cell = ''): boolean =>
  /^([-–—]+|tb[acd]|to ?do|n\.?\/?a\.?|nan|null|none|pending|running|queued|unknown|\?+)$/i.test(cell);

/** Such as `#REF!` or `#N/A`, which is no comment. */
export const isSpreadsheetError = (cell: string): boolean => /^#([A-Z/0]+[!?]|N\/A)/.test(cell);

export const filledCells = ({ cells }: Row): string[] => cells.filter(Boolean);

/** Up to its last cell that is not empty. */
export const widthOf = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;

/** Whether they count up by one, as the numbers of rows do. */
export const isCounting = (cells: string[]): boolean =>
  cells.every((cell, index) => isWholeNumber(cell) && Number(cell) === Number(cells[0]) + index);

/** `# text` or `// text`, but not a spreadsheet's `#REF!`, `#N/A` or `####`. */
const COMMENT = /(^|\s)(#(?![A-Z/0]+[!?]|N\/A|#+$)|\/\/)/;

/** A row without the comment at its end. In a column for free text, `#` starts none. */
export function withoutComment(cells: string[], isFreeText: (column: number) => boolean): string[] {
  const column = cells.findIndex((cell, index) => !isFreeText(index) && COMMENT.test(cell));
  return column < 0 ? cells : [...cells.slice(0, column), cells[column].slice(0, cells[column].search(COMMENT)).trim()];
}

/** "a, b and c"; or the first few, and how many more there are. */
function shortList(items: readonly string[]): string {
  const shown =
    items.length > MOST_NAMED ? [...items.slice(0, MOST_NAMED), `${items.length - MOST_NAMED} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export const quotedList = (names: readonly string[]): string => shortList(names.map(quote));

/** "line 4", "lines 4, 5 and 9". */
export const lineList = (lines: readonly number[], noun = 'line'): string =>
  `${noun}${lines.length > 1 ? 's' : ''} ${shortList(lines.map(String))}`;

/** It moves the decimal point, so that 0.07 gives 7 and not 7.000000000000001. */
export function timesPowerOfTen(value: number, exponent: number): number {
  const [digits, own] = value.toExponential().split('e');
  return Number(`${digits}e${Number(own) + exponent}`);
}
