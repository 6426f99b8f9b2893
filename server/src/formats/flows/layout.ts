// Where a table's header and flows are, and what stands above them.
import { quote } from '../../syntax/text';
import { FormatError, type Row } from '../table';
import { filledCells, isAmount, isCounting, isPlaceholder, isSpreadsheetError, isWholeNumber, widthOf } from '../cells';
import { rowsBelow, withoutHeaderLabel, withUnitRow } from '../header';
import type { Doubt } from './flow-file';
import { isAligned, splitEveryWay, type Grid } from './grid';
import { arePaired, isHeader, mentionsEnd, rolesIn, type Roles } from './roles';
import { describeHeading, isTraffic } from './traffic-headings';
import { isTrafficUnit } from './units';

export interface Layout {
  header?: Row;
  roles: Roles;
  /** Titles and counts. */
  above: Row[];
  body: Row[];
  /** How many cells a row may have. */
  width: number;
  doubts: Doubt[];
}

/** A header is sought only this near the top. */
const HEADER_ROWS = 200;

const IN_ORDER: Roles = { from: 0, to: 1, maxHops: -1 };

/** Throws a `FormatError`. */
export function layoutOf(grid: Grid): Layout {
  if (grid.rows.length === 0) throw new FormatError(grid.comments.length > 0 ? 'it has only comments' : 'it is empty');
  const header = namedHeader(grid);
  return header ? underHeader(header, grid.rows) : withoutKnownHeader(grid);
}

/** The row or comment that names a source and a target. */
export function namedHeader({ rows, comments }: Grid): Row | undefined {
  const header = rows.slice(0, HEADER_ROWS).find(({ cells }) => isHeader(cells));
  if (header) return header;
  const body = rows.slice(0, HEADER_ROWS).filter((row) => widthOf(row) > 1 && !isCountRow(row, rows));
  const width = body.reduce((most, row) => Math.max(most, widthOf(row)), 0);
  // Prose also has words such as "from" and "to", so a comment must be just as wide as the rows.
  for (const { line, text } of comments
    .filter((comment) => comment.line < body[0]?.line)
    .slice(-HEADER_ROWS)
    .reverse()) {
    for (const cells of splitEveryWay(withoutHeaderLabel(text)).filter(isHeader)) {
      const own = widthOf({ line, cells });
      if (own === width) return { line, cells };
      // The mark may itself be the heading of the rows' numbers.
      if (own === width - 1 && isCounting(body.map((row) => row.cells[0]))) return { line, cells: ['#', ...cells] };
    }
  }
  return undefined;
}

/** A first row of one or two whole numbers, above wider rows. */
function isCountRow(row: Row, rows: Row[]): boolean {
  return (
    row === rows[0] &&
    widthOf(row) <= 2 &&
    filledCells(row).every(isWholeNumber) &&
    rows.some((other) => widthOf(other) > 2)
  );
}

function underHeader(named: Row, rows: Row[]): Layout {
  const above = rows.filter(({ line }) => line < named.line);
  const below = rowsBelow(named, rows);
  if (below.length > 0 && isCountRow(below[0], below) && below[0].cells.length < named.cells.length)
    above.push(...below.splice(0, 1));
  const roles = rolesIn(named.cells);
  const { header, body } = withUnitRow(named, below, isTrafficUnit, (column) => !Object.values(roles).includes(column));
  const doubts = above
    .filter(({ cells }) => isFlow(cells) && cells.length === named.cells.length)
    .map(({ line }) => ({
      line,
      message: 'the row looks like a flow, but is passed over since it is above the header',
    }));
  return { header, roles, above, body, width: header.cells.length, doubts };
}

/** Two names, and then a figure or what stands for one. */
function isFlow(cells: string[]): boolean {
  const [from, to, figure = ''] = cells;
  const isGarbled = /^[~≈<>]? ?\d/.test(figure) || isPlaceholder(figure) || isSpreadsheetError(figure);
  return Boolean(from && to) && (isAmount(figure) || isGarbled);
}

/** A list in Matrix Market's format, whose first row gives the numbers of rows, columns and cells. */
export const isMatrixMarket = ({ comments }: Grid): boolean =>
  /^MatrixMarket matrix coordinate/i.test(comments.at(0)?.text ?? '');

function withoutKnownHeader(grid: Grid): Layout {
  const rows = withoutEmptyColumns(grid.rows);
  // A title such as "Decoder version 2 of 2024" has a figure in the third place too, but more words than the rows.
  const width = usualWidth(rows.filter(({ cells }) => isFlow(cells)));
  const isProse = (row: Row) =>
    isAligned(grid.separator) && widthOf(row) > width && !row.cells.slice(2).every(isAmount);
  const sizeRow = isMatrixMarket(grid) ? rows[0] : undefined;
  let start = rows.findIndex((row) => row !== sizeRow && isFlow(row.cells) && !isProse(row));
  if (start < 0) return ofPairs(rows);

  // A first flow whose bandwidth is garbled or missing must not pass for a header.
  const tasks = new Set(rows.slice(start).flatMap(({ cells }) => cells.slice(0, 2)));
  const isTask = (cell: string) => cell !== '' && (tasks.has(cell) || isWholeNumber(cell));
  // Words before a number, as in `tasks 16` or `Decoder, 2024`, are a title.
  const isTitleOrCount = (row: Row) =>
    widthOf(row) === 2 && isWholeNumber(row.cells[1]) && (isWholeNumber(row.cells[0]) || !tasks.has(row.cells[0]));
  const isDamagedFlow = (row: Row) =>
    widthOf(row) > 1 &&
    widthOf(row) <= width &&
    !isTitleOrCount(row) &&
    row.cells.slice(0, 2).some(isTask) &&
    !isTraffic(describeHeading(row.cells[2] ?? ''));
  while (start > 0 && !sizeRow && isDamagedFlow(rows[start - 1])) start--;

  const above = rows.slice(0, start);
  const header = start > 0 && !sizeRow && filledCells(rows[start - 1]).length === width ? above.pop() : undefined;
  const body = header ? rowsBelow(header, rows) : rows.slice(start);
  const doubts = above
    .filter((row) => !filledCells(row).every(isWholeNumber))
    .filter((row) => widthOf(row) === width || (widthOf(row) === 2 && !isAligned(grid.separator)))
    .map(({ line, cells }) => ({
      line,
      message: `the row that starts with ${quote(cells[0])} is passed over as a title`,
    }));
  const roles = header ? rolesUnder(header) : IN_ORDER;
  return { header, roles, above, body, width, doubts: [...doubts, ...endDoubts(body, header)] };
}

/** The first two columns may as well be a block and one of its figures, or two of a flow's attributes. */
function endDoubts(body: Row[], header?: Row): Doubt[] {
  const [first, second] = header?.cells ?? [];
  if (header && (mentionsEnd(first) || mentionsEnd(second) || arePaired(first, second))) return [];
  const isNumbered = (column: number) => body.every(({ cells }) => isAmount(cells[column]));
  const isNamed = (column: number) => !body.some(({ cells }) => isAmount(cells[column]));
  const areUnlike = (isNamed(0) && isNumbered(1)) || (isNumbered(0) && isNamed(1));
  if (!areUnlike && (!header || widthOf(header) <= 3)) return [];
  const advice = "If they are, call them 'source' and 'target' in a header";
  return [{ message: `the first two columns are taken for the source and the target. ${advice}` }];
}

/** Under headings that are not both known, the ends are the first two columns. One that is known gives their order. */
function rolesUnder(header: Row): Roles {
  const { from, to, maxHops } = rolesIn(header.cells);
  const isOther = (cell: string) => /^(#|(flow|edge|row)?[ _]?(id|no\.?|index))$/i.test(cell);
  const ends = header.cells.slice(0, 2);
  // As in `src_x, src_y, dst_x, dst_y`.
  const hasLaterEnd = header.cells.slice(2).some((cell) => mentionsEnd(cell) && !isTraffic(describeHeading(cell)));
  const holdsTraffic = ends.some((cell) => ['bandwidth', 'size'].includes(describeHeading(cell).kind));
  if (from > 1 || to > 1 || hasLaterEnd || holdsTraffic || ends.some(isOther))
    throw new FormatError("the header needs to name a 'source' and a 'target'", header.line);
  return from === 1 || to === 0 ? { from: 1, to: 0, maxHops } : { ...IN_ORDER, maxHops };
}

/** The width of the most rows; of several such, the least. */
function usualWidth(rows: Row[]): number {
  const counts = new Map<number, number>();
  for (const row of rows) counts.set(widthOf(row), (counts.get(widthOf(row)) ?? 0) + 1);
  return [...counts].sort((one, other) => other[1] - one[1] || one[0] - other[0]).at(0)?.[0] ?? 0;
}

/** Tabs that align columns leave empty ones between them. */
function withoutEmptyColumns(rows: Row[]): Row[] {
  const used: boolean[] = [];
  for (const { cells } of rows) cells.forEach((cell, index) => (used[index] ||= cell !== ''));
  if (used.every(Boolean)) return rows;
  return rows.map(({ line, cells }) => ({ line, cells: cells.filter((_, index) => used[index]) }));
}

/** Rows of a source and a target alone. */
function ofPairs(rows: Row[]): Layout {
  const isPair = (row: Row) => widthOf(row) === 2 && !row.cells.some((cell) => /[,;]|->|→/.test(cell));
  const isNameAndFigure = ({ cells }: Row) => !isAmount(cells[0]) && isAmount(cells[1]);
  const hasCount = filledCells(rows[0]).every(isWholeNumber) && (widthOf(rows[0]) === 1 || countsPairs(rows));
  const body = rows.slice(hasCount ? 1 : 0);
  if (body.length === 0 || !body.every(isPair) || (body.length > 1 ? body.slice(1) : body).every(isNameAndFigure))
    throw new FormatError(
      "no row has a source, a target and a bandwidth, and no header names a 'source' and a 'target'",
    );
  const [first, ...others] = body;
  const isKnown = (cell: string) => isWholeNumber(cell) || others.some(({ cells }) => cells.includes(cell));
  const message = `the row is read as a flow from ${quote(first.cells[0])} to ${quote(first.cells[1])}. If it is a header, call the columns 'source' and 'target'`;
  const doubts = filledCells(first).some(isKnown) ? [] : [{ line: first.line, message }];
  return { roles: IN_ORDER, above: hasCount ? [rows[0]] : [], body, width: 2, doubts };
}

/** Whether the first row could give the numbers of tasks and of rows that follow. */
export function countsPairs([{ cells }, ...rest]: Row[]): boolean {
  const tasks = new Set(rest.flatMap((row) => row.cells.slice(0, 2)));
  return cells.length === 2 && Number(cells[1]) === rest.length && Number(cells[0]) === tasks.size;
}
