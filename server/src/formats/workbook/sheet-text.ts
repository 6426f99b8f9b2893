// A sheet as CSV, whose line numbers are its row numbers.
import Papa from 'papaparse';
import { WorkbookError } from './workbook-error';
import { columnLetters, type SheetCell, type Worksheet } from './worksheet';

/** For the rows that hold something, times the columns from the first that does to the last. */
const CELL_LIMIT = 1_000_000;
const CHARACTER_LIMIT = 8 * 2 ** 20;

/** The source and the target of a flow stand there, and may be numbers. */
const LEADING_NAME_COLUMNS = 2;

/** The workbook does not say in which country such a text was typed, and the stored numbers around it are no guide. */
const AMBIGUOUS_TEXT = /^[-+]?[1-9]\d{0,2},\d{3}(?![\d.,])/;

export function sheetText({ rows }: Worksheet): string {
  const columns = new Set<number>();
  const numberColumns = new Set<number>();
  let characters = 0;
  for (const cells of rows.values())
    for (const [column, { type, text }] of cells) {
      columns.add(column);
      if (type === 'number') numberColumns.add(column);
      characters += text.length;
    }
  if (columns.size === 0) return '';
  const firstColumn = Math.min(...columns);
  const width = Math.max(...columns) - firstColumn + 1;
  if (rows.size * width > CELL_LIMIT)
    throw new WorkbookError(`its table spans more than ${CELL_LIMIT.toLocaleString('en')} cells`, 'too large');
  if (characters > CHARACTER_LIMIT)
    throw new WorkbookError(`its table holds more than ${CHARACTER_LIMIT / 2 ** 20} MiB of text`, 'too large');

  const lines: string[] = [];
  for (const [row, cells] of rows) {
    const texts = Array.from({ length: width }, (_, offset) => {
      const column = firstColumn + offset;
      const cell = cells.get(column);
      const mayBeName = offset < LEADING_NAME_COLUMNS || !numberColumns.has(column);
      if (cell && mayBeName) refuseMissingValue(cell, column, row);
      return cell ? cellText(cell) : '';
    });
    // A single column holds lines of text that were pasted into it.
    lines[row - 1] = width === 1 ? (cells.get(firstColumn)?.text ?? '') : Papa.unparse([texts]);
  }
  return `${lines.join('\n')}\n`;
}

/** Among numbers, such a cell fails only a reader that needs it. Among names it would pass for one. */
function refuseMissingValue({ type, text }: SheetCell, column: number, row: number): void {
  if (type !== 'error' && type !== 'uncalculated') return;
  const fault =
    type === 'error'
      ? `holds the error ${text}`
      : 'holds a formula that has not been calculated; recalculate the workbook in a spreadsheet, and save it';
  throw new WorkbookError(`cell ${columnLetters(column)}${row} ${fault}`);
}

/** What is no number must not read as one, nor start with the `#` of a comment. */
function cellText({ type, text }: SheetCell): string {
  if (type === 'error') return `(error ${text.replace('#', '')})`;
  if (type === 'uncalculated') return '(uncalculated formula)';
  return type === 'text' && AMBIGUOUS_TEXT.test(text) ? `(text ${text})` : text;
}
