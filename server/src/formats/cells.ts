// What single cells of a table say, beyond their numbers.
import { quote } from '../syntax/text';

/** A message names no more candidates or lines than this. */
const MOST_NAMED = 8;

/** A fourth decimal keeps 1.234 from being taken for 1234. */
export const unambiguousNumber = (value: number): string => String(value).replace(/\.\d{3}$/, '$&0');

/** Whether it only draws a blank, as `-` does. */
export const isDash = (cell: string): boolean => /^[-–—]+$/.test(cell);

/** Whether it stands for a figure that is not known. */
export const isPlaceholder = (cell: string): boolean =>
  isDash(cell) || /^(tb[acd]|to ?do|n\.?\/?a\.?|nan|null|none|pending|running|queued|unknown|\?+)$/i.test(cell);

/** Whether it labels a row that sums up others. */
export const isSummaryLabel = (cell: string): boolean =>
  /^((grand|sub|overall|weighted|geo|geometric|harmonic|arithmetic)[ ._-]*)?(totals?|sum|[gh]?mean|average|avg|median|min(imum)?|max(imum)?|std[ ._]?(dev)?|σ)[.:]?$/iu.test(
    cell,
  );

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
