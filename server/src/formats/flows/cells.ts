// What single cells of a file of flows say.
import { quote } from '../../syntax/text';
import { splitUnit, type Row } from '../table';

/** A message names no more candidates or lines than this. */
const MOST_NAMED = 8;

/** No number is written longer, and the patterns for one are slow on a long text. */
const LONGEST_AMOUNT = 400;

/** Whether it is a number, with or without a unit. */
export const isAmount = (cell = ''): boolean =>
  cell.length <= LONGEST_AMOUNT &&
  /^[-+−]?[\d.,'’_ ]*\d([eE][-+−]?\d+)?\.?$/.test(splitUnit(cell.normalize('NFKC')).amount);

export const isWholeNumber = (cell: string): boolean => /^\d+$/.test(cell);

/** Whether it is empty, or only draws a blank, as `-` does. */
export const isBlank = (cell = ''): boolean => /^[-–—]*$/.test(cell);

/** Whether it stands for a figure that is not known. */
export const isPlaceholder = (cell = ''): boolean =>
  /^([-–—]+|tb[acd]|to ?do|n\.?\/?a\.?|nan|null|none|pending|unknown|\?+)$/i.test(cell);

/** Such as `#REF!` or `#N/A`, which is no comment. */
export const isSpreadsheetError = (cell: string): boolean => /^#([A-Z/0]+[!?]|N\/A)/.test(cell);

export const filledCells = ({ cells }: Row): string[] => cells.filter(Boolean);

/** Up to its last cell that is not empty. */
export const widthOf = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;

/** Whether they count up by one, as the numbers of rows do. */
export const isCounting = (cells: string[]): boolean =>
  cells.every((cell, index) => isWholeNumber(cell) && Number(cell) === Number(cells[0]) + index);

/** "a, b and c"; or the first few, and how many more there are. */
function shortList(items: readonly string[]): string {
  const shown =
    items.length > MOST_NAMED ? [...items.slice(0, MOST_NAMED), `${items.length - MOST_NAMED} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export const quotedList = (names: readonly string[]): string => shortList(names.map(quote));

/** "line 4", "lines 4, 5 and 9". */
export const lineList = (lines: readonly number[]): string =>
  `line${lines.length > 1 ? 's' : ''} ${shortList(lines.map(String))}`;
