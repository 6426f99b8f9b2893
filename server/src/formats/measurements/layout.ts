// Where a table of measurements has its header, its rows and its class columns.
import { CLASS_FIELDS } from '../../engine/die/performance/die-class';
import { isWholeNumber, withoutComment } from '../cells';
import {
  commentedRows,
  commentsIn,
  rowsBelow,
  underCommentedHeader,
  withUnitRow,
  wordsOf,
  type HeadedTable,
} from '../header';
import { isUnit, readHeading, splitHeading } from '../headings';
import { FormatError, readTable, wordRows, type Row } from '../table';

/** A table as far as it can be read without knowing which column is wanted. */
export interface MeasurementLayout {
  separator: string;
  /** It has no cells if the file is empty. Its line is 0 if the file has none. */
  header: Row;
  /** For each column, the number of a class that it holds: `cores`, or `group.cores` on a chip with several groups. */
  classColumns: (string | undefined)[];
  /** Whether the columns are taken to be in the usual order, for want of names that say so. */
  isByPosition: boolean;
  above: Row[];
  body: Row[];
  /** Each as one cell. */
  comments: Row[];
  /** Those of them that may be rows. */
  commented: Row[];
}

const CLASS_ALIASES = new Map([
  ['repaired_cores', 'repaired'],
  ['helpers', 'helper_cores'],
  ['helpercores', 'helper_cores'],
  ['helperlanes', 'helper_lanes'],
]);

/** As in `num_cores`, `# of cores` and `core_count`. */
const COUNTING = /^(#|number|num|no\.?|nr|n)_?(of_)?|_count$/;

const USUAL_ORDER = [...CLASS_FIELDS, 'performance'];

export const isPerformanceName = (name: string): boolean => name === 'performance' || name === 'perf';

function classColumnOf(name: string): string | undefined {
  const group = name.slice(0, name.lastIndexOf('.') + 1);
  const field = CLASS_ALIASES.get(name.slice(group.length)) ?? name.slice(group.length);
  return CLASS_FIELDS.some((known) => known === field) ? group + field : undefined;
}

/** Another spelling counts only where no column has the name itself. */
function classColumnsOf(cells: string[]): (string | undefined)[] {
  const names = cells.map((cell) => readHeading(cell).name);
  const exact = names.map(classColumnOf);
  const taken = new Set(exact);
  return names.map((name, index) => {
    const counted = name.replace(COUNTING, '');
    const respelled = COUNTING.test(name) ? (classColumnOf(counted) ?? classColumnOf(`${counted}s`)) : undefined;
    return exact[index] ?? (taken.has(respelled) ? undefined : respelled);
  });
}

const namesPerformance = (cell: string) => isPerformanceName(splitHeading(cell).name);

/** With `performance` among its names. */
const fullHeaderIn = (rows: Row[]) =>
  rows.find(({ cells }) => cells.some(namesPerformance) && classColumnsOf(cells).some(Boolean));

/** Otherwise, it is known by a count below one of its class columns. */
const partialHeaderIn = (rows: Row[]) =>
  rows.find(({ cells }, index) => {
    const column = classColumnsOf(cells).findIndex(Boolean);
    return column >= 0 && cells.length > 1 && isWholeNumber(rows[index + 1]?.cells[column]);
  });

/** Without a header, a table has the four class columns and the performance, in that order. */
const isBare = ([first]: Row[]) =>
  first?.cells.length === USUAL_ORDER.length && first.cells.slice(0, CLASS_FIELDS.length).every(isWholeNumber);

/** Throws a `FormatError`. */
export function readLayout(text: string): MeasurementLayout {
  const found = locateHeader(text);
  const { separator, isByPosition = false } = found;
  const classColumns = isByPosition ? [...CLASS_FIELDS, undefined] : classColumnsOf(found.header.cells);
  const below = rowsBelow(found.header, found.rows);
  const { header, body } = withUnitRow(found.header, below, isUnit, (column) => !classColumns[column]);
  return {
    separator,
    header,
    classColumns,
    isByPosition,
    above: found.rows.filter(({ line }) => line < header.line),
    body,
    comments: commentsIn(text),
    commented: commentedRows(text, separator, header),
  };
}

function locateHeader(text: string): HeadedTable & { isByPosition?: boolean } {
  const named = underHeader(text, fullHeaderIn) ?? underHeader(text, partialHeaderIn);
  if (named) return named;
  const commented = underCommentedHeader(text, (names, mayBeProse) => {
    const classColumns = classColumnsOf(names);
    const known = names.filter((name, index) => classColumns[index] ?? namesPerformance(name));
    return names.length > 1 && classColumns.some(Boolean) && (!mayBeProse || 2 * known.length >= names.length);
  });
  if (commented) {
    const { cells } = commented.header;
    const known = classColumnsOf(cells).map((name, index) => (namesPerformance(cells[index]) ? 'performance' : name));
    const agrees = known.every((name, index) => name === undefined || name === USUAL_ORDER[index]);
    return { ...commented, isByPosition: isBare(commented.rows) && agrees && known.includes(undefined) };
  }
  const bare = readTable(text, isBare);
  if (bare.rows.length === 0) return { ...bare, header: { line: 0, cells: [] } };
  if (isBare(bare.rows)) return { ...bare, header: { line: 0, cells: USUAL_ORDER }, isByPosition: true };
  throw new FormatError(`it has no header row with 'performance' and the class columns ${CLASS_FIELDS.join(', ')}`);
}

type HeaderFinder = (rows: Row[]) => Row | undefined;

function underHeader(text: string, headerIn: HeaderFinder): HeadedTable | undefined {
  const findIn: HeaderFinder = (rows) => headerIn(rows) ?? headerIn(rows.map(withoutLastComment));
  const table = readTable(text, (rows) => findIn(rows) !== undefined);
  const header = findIn(table.rows);
  if (!header) return byBlanks(text, headerIn);
  const separated = { ...table, header };
  // A cell in quotes may hold blanks, which only a separator's reading keeps together.
  if (table.separator === ' ' && !text.includes('"')) return byBlanks(text, headerIn) ?? separated;
  if (table.separator !== '\t' || isInColumns(separated)) return separated;
  const aligned = byBlanks(text, headerIn);
  return aligned && isFull(aligned) ? aligned : separated;
}

const withoutLastComment = ({ line, cells }: Row): Row => ({
  line,
  cells: withoutComment(cells, (column) => column < cells.length - 1),
});

/** Whether one tab parts each two cells, as a program writes them. Such a table may have empty cells. */
function isInColumns({ header, rows }: HeadedTable): boolean {
  const isIndexed = header.cells[0] === '';
  return rowsBelow(header, rows).every(
    ({ cells }) =>
      cells.length === header.cells.length &&
      (isIndexed || cells.every((cell, column) => !cell || header.cells[column])),
  );
}

/** Whether each row has a word for each column, or else holds nothing but the class of a planned run. */
function isFull({ header, rows }: HeadedTable): boolean {
  const classColumns = classColumnsOf(header.cells);
  return rowsBelow(header, rows).every(
    ({ cells }) => cells.length === header.cells.length || cells.every((_, column) => classColumns[column]),
  );
}

/** A table whose columns are lined up with any mix of tabs and spaces. */
function byBlanks(text: string, headerIn: HeaderFinder): HeadedTable | undefined {
  const lines = wordRows(text, /^\s*(#|\/\/).*|\s(#|\/\/)\s.*/).map(({ line, cells }) => ({
    line,
    cells: wordsOf(cells.join(' ')),
  }));
  const header = headerIn(lines);
  if (!header) return undefined;
  const rows = lines.map(({ line, cells }) => ({ line, cells: withUnitsJoined(cells, header.cells.length) }));
  return { separator: ' ', rows, header };
}

/** In a row with more words than columns, `41.2 Gop/s` is one cell. */
function withUnitsJoined(words: string[], width: number): string[] {
  if (words.length <= width) return words;
  const cells: string[] = [];
  for (const word of words) {
    if (isUnit(word) && /\d$/.test(cells.at(-1) ?? '')) cells[cells.length - 1] += ` ${word}`;
    else cells.push(word);
  }
  return cells;
}
