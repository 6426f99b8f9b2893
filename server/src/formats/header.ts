// The header of a table whose columns are found by name, and the rows around it that are no data.
import Papa from 'papaparse';
import { quote } from '../syntax/text';
import { isAmount, isBlank } from './cells';
import { readHeading } from './headings';
import { FormatError, readTable, type RawTable, type Row } from './table';

export interface HeadedTable extends RawTable {
  header: Row;
}

/** A header is sought behind a comment mark only this near the top. */
const HEADER_LINES = 60;

const COMMENT_MARK = /^\s*(?:#+|\/\/|%)\s*/;
const SEPARATORS = [',', ';', '\t', '|', ' '];

const linesOf = (text: string) => text.split(/\r\n?|\n/);

/** A comment without the word that announces its names, as in `columns: a, b`. */
export const withoutHeaderLabel = (comment: string): string =>
  comment.replace(/^(columns?|fields?|format|header)\s*:\s*/i, '');

/** Words that blanks part. A unit in brackets stays with its name. */
export const wordsOf = (line: string): string[] => line.match(/\S+(?:\s+[([][^)\]]*[)\]])?/g) ?? [];

/**
 * The table under a header that stands behind `#`, as NumPy and gnuplot write it, or whose first column is called `#`.
 * `isHeader` is told whether mere blanks parted the names, since prose looks like that too.
 */
export function underCommentedHeader(
  text: string,
  isHeader: (names: string[], mayBeProse: boolean) => boolean,
): HeadedTable | undefined {
  const lines = linesOf(text);
  for (let index = Math.min(lines.length, HEADER_LINES) - 1; index >= 0; index--) {
    if (!COMMENT_MARK.test(lines[index])) continue;
    const written = withoutHeaderLabel(lines[index].replace(COMMENT_MARK, ''));
    const delimiter = SEPARATORS.find((separator) => separator !== ' ' && written.includes(separator));
    const names = delimiter ? (Papa.parse<string[]>(written, { delimiter }).data[0] ?? []) : wordsOf(written);
    const cells = names.map((name) => name.trim());
    if (!isHeader(cells, !delimiter)) continue;
    const line = index + 1;
    const below = lines.map((own, at) => (at === index ? '' : own)).join('\n');
    // A mark before a tab or a blank may itself be the name of the first column.
    for (const header of [cells, ['#', ...cells]]) {
      const fits = (rows: Row[]) => rows.find((row) => row.line > line)?.cells.length === header.length;
      const table = readTable(below, fits);
      const isEmpty = !table.rows.some((row) => row.line > line);
      if (isEmpty) return { ...table, separator: delimiter ?? ' ', header: { line, cells: header } };
      if (fits(table.rows)) return { ...table, header: { line, cells: header } };
    }
  }
  return undefined;
}

/** Tables that were joined end to end repeat their header. */
export const rowsBelow = (header: Row, rows: Row[]): Row[] =>
  rows.filter(({ line, cells }) => line > header.line && cells.join() !== header.cells.join());

const withoutBrackets = (cell: string) => cell.replace(/^[([](.*)[)\]]$/, '$1');

/**
 * The header with the units of a second row such as `,,MB/s`, and the rows below both. `takesUnit` is false for a column
 * whose unit would be only a description. Throws a `FormatError` if the two rows disagree.
 */
export function withUnitRow(
  header: Row,
  body: Row[],
  isUnit: (cell: string) => boolean,
  takesUnit: (column: number) => boolean,
): { header: Row; body: Row[] } {
  const [row, ...rest] = body;
  if (body.length === 0 || row.cells.some(isAmount)) return { header, body };
  const units = row.cells.map((cell, column) => (takesUnit(column) && !isBlank(cell) ? withoutBrackets(cell) : ''));
  if (!units.some(isUnit) && !row.cells.every(isBlank)) return { header, body };
  const cells = header.cells.map((heading, column) => {
    const unit = units.at(column);
    const own = readHeading(heading).unit;
    if (unit && own && own !== unit)
      throw new FormatError(`${quote(heading)} has ${quote(unit)} below it; keep one of the units`, row.line);
    return unit && !own ? `${heading} (${unit})` : heading;
  });
  return { header: { line: header.line, cells }, body: rest };
}

/** The lines that start with a comment mark, each as one cell. */
export const commentsIn = (text: string): Row[] =>
  linesOf(text).flatMap((written, index) => (COMMENT_MARK.test(written) ? { line: index + 1, cells: [written] } : []));

/** The lines that start with `#` or `//`, but are as wide as the header and hold a digit. */
export function commentedRows(text: string, separator: string, header: Row): Row[] {
  return linesOf(text).flatMap((written, index) => {
    if (index < header.line || !/^\s*"?(#|\/\/).*\d/.test(written)) return [];
    const cells = separator === ' ' ? wordsOf(written.replace(/^\s*(#|\/\/)\s+/, '$1')) : written.split(separator);
    return cells.length >= header.cells.length ? [{ line: index + 1, cells: cells.map((cell) => cell.trim()) }] : [];
  });
}
