// Finds the names and the cells of an adjacency matrix in a grid.
import { filledCells, isAmount, isBlank, isCounting, isPlaceholder, isWholeNumber, widthOf } from '../cells';
import { splitUnit, type Row } from '../table';
import { isSummaryLabel } from '../totals';
import { isAligned, type Grid } from './grid';
import { rolesIn, type Roles } from './roles';

export interface Matrix {
  /** By row. */
  senders: string[];
  /** By column. */
  receivers: string[];
  /** Without their names. */
  rows: Row[];
  /** The names above the columns. */
  header?: Row;
  /** The cell above the rows' names, if they have any. */
  corner?: string;
  /** Titles and counts. */
  above: Row[];
  /** Rows of text among or below the figures. */
  notes?: Row[];
  /** The headings of columns of text. */
  unread?: string[];
}

/** The names of the columns are sought only this near the top. */
const HEADER_ROWS = 12;

/** The shape of a matrix is judged on this many rows. */
const SAMPLE_ROWS = 50;

export const isInfinity = (cell: string): boolean => /^(\+?inf(inity)?|∞)$/i.test(cell);

export const isNoFlow = (cell = ''): boolean =>
  isBlank(cell) ||
  isInfinity(cell) ||
  /^[x.]$/i.test(cell) ||
  /^0+([.,]0*)?(e[-+]?\d+)?$/i.test(splitUnit(cell).amount);

const isFigure = (cell: string) => isNoFlow(cell) || isAmount(cell) || isPlaceholder(cell);

/** A few garbled cells do not hide a matrix. They are refused when it is read. */
function areFigures(rows: Row[]): boolean {
  const cells = rows.slice(0, SAMPLE_ROWS).flatMap((row) => row.cells);
  return (
    cells.some((cell) => isAmount(cell) || isInfinity(cell)) && 4 * cells.filter(isFigure).length >= 3 * cells.length
  );
}

/** Whether no task sends to itself, as is usual in a matrix and rare by chance. */
export const hasEmptyDiagonal = ({ senders, receivers, rows }: Matrix): boolean =>
  rows.every(({ cells }, row) => isNoFlow(cells[receivers.indexOf(senders[row])]) || isSummaryLabel(senders[row]));

export const isSymmetric = ({ rows }: Matrix): boolean =>
  rows.every(({ cells }, row) => rows.every((other, column) => cells[column] === other.cells[row]));

/** Whether the same tasks name its rows and its columns. */
export function namesItsTasksTwice(matrix: Matrix): boolean {
  const isTask = (name: string) =>
    !isSummaryLabel(name) || (matrix.senders.includes(name) && matrix.receivers.includes(name));
  const senders = new Set(matrix.senders.filter(isTask));
  const receivers = matrix.receivers.filter(isTask);
  if (receivers.length < 2 || senders.size !== receivers.length) return false;
  // Numbers may agree by chance.
  return (
    receivers.every((name) => senders.has(name)) &&
    (!receivers.every(isAmount) || matrix.corner === '' || hasEmptyDiagonal(matrix))
  );
}

/** Whether its corner is empty, or says what the rows are, as `from \ to` and `initiator` do. */
export function hasMatrixCorner({ corner, header, receivers }: Matrix): boolean {
  if (corner === undefined || !header || widthOf(header) === 0) return false;
  // A first flow from a task called `source` has a name and a figure after it.
  const names = receivers.filter((name) => !isSummaryLabel(name) || name === receivers[0]);
  if (corner !== '' && names.some(isAmount) && !names.every(isAmount)) return false;
  return header.cells[0] === corner && (corner === '' || axesIn(corner).from * axesIn(corner).to === 0);
}

/** Which of source and target a corner such as `from \ to` names first. */
export const axesIn = (corner: string): Roles => rolesIn(corner.split(/\s*(?:[\\/|→↓]|->)\s*|\s+/).filter(Boolean));

/** The rows under the first header that leaves a name before figures in each. */
export function namedMatrix({ rows, separator }: Grid): Matrix | undefined {
  const candidates = rows.slice(0, HEADER_ROWS).flatMap((top, index): Matrix[] => {
    if (filledCells(top).length < 2 || top.cells.some(isInfinity) || top.cells.every(isBlank)) return [];
    const { body: written, notes, axis } = rowsUnder(top, rows.slice(index + 1));
    if (written.length === 0) return [];
    const { header, body, unread } = withoutRemarks(top, written);
    // Blanks, and R's tables, leave out the corner.
    const lacksCorner = header.cells[0] !== '' && widthOf(body[0]) === widthOf(header) + 1;
    const receivers = header.cells.slice(lacksCorner ? 0 : 1, widthOf(header));
    const fits = (row: Row) =>
      row.cells[0] !== '' &&
      (isAligned(separator) ? row.cells.length === receivers.length + 1 : widthOf(row) <= receivers.length + 1);
    if (receivers.includes('') || !fits(body[0]) || (!lacksCorner && isAmount(header.cells[0]))) return [];
    if (!areFigures(body.slice(0, SAMPLE_ROWS).map(withoutName))) return [];
    const senders = body.map(({ cells }) => cells[0]);
    const corner = axis ?? (lacksCorner ? '' : header.cells[0]);
    const named = axis && !lacksCorner ? { ...header, cells: header.cells.with(0, axis) } : header;
    return [
      {
        senders,
        receivers,
        rows: body.map(withoutName),
        header: named,
        corner,
        above: rows.slice(0, index),
        notes,
        unread,
      },
    ];
  });
  return (
    candidates.find(namesItsTasksTwice) ??
    candidates.find(hasMatrixCorner) ??
    candidates.find(({ receivers }) => !receivers.some(isAmount))
  );
}

/** A pivot table names its columns' axis in the corner, and its rows' `axis` in a row of its own below that. */
function rowsUnder(header: Row, rows: Row[]): { body: Row[]; notes: Row[]; axis?: string } {
  const names = new Set(header.cells);
  const isLone = (row: Row) => widthOf(row) === 1 && !names.has(row.cells[0]);
  const label = rows.length > 0 && isLone(rows[0]) ? rows[0].cells[0] : '';
  const { from, to } = rolesIn([label]);
  const axis = from === 0 || to === 0 ? label : undefined;
  const rest = rows.slice(axis ? 1 : 0).filter(({ cells }) => !cells.every(isBlank));
  // Where rows and columns name different tasks, a lone name may be a task that sends nothing.
  const isSquare = rest.every((row) => isLone(row) || names.has(row.cells[0]) || isSummaryLabel(row.cells[0]));
  const isNote = (row: Row) => isLone(row) && (isSquare || row.cells.length === 1);
  return { body: rest.filter((row) => !isNote(row)), notes: rest.filter(isNote), axis };
}

/** Where every row's task also has a column, further columns of text are remarks. */
function withoutRemarks(header: Row, body: Row[]): { header: Row; body: Row[]; unread: string[] } {
  const senders = new Set(body.map(({ cells }) => cells[0]));
  const isText = (column: number) =>
    body.some(({ cells }) => cells[column] && !isFigure(cells[column])) &&
    !body.some(({ cells }) => /^\d/.test(cells[column] ?? ''));
  const hasColumn = (name: string) => header.cells.includes(name, 1);
  const isSquare =
    [...senders].filter(hasColumn).length > 1 && [...senders].every((name) => hasColumn(name) || isSummaryLabel(name));
  const isRemark = header.cells.map((name, column) => isSquare && column > 0 && !senders.has(name) && isText(column));
  if (!isRemark.includes(true)) return { header, body, unread: [] };
  const kept = ({ line, cells }: Row) => ({ line, cells: cells.filter((_, column) => !isRemark[column]) });
  return { header: kept(header), body: body.map(kept), unread: header.cells.filter((_, column) => isRemark[column]) };
}

const withoutName = ({ line, cells }: Row): Row => ({ line, cells: cells.slice(1) });

/** As many rows as columns, with names on one side at most. Tasks without names are numbered from 0. */
export function squareMatrix({ rows }: Grid): Matrix | undefined {
  const first = rows.findIndex(
    (row) => row.cells.length > 1 && areFigures([withoutName(row)]) && !isCountAbove(row, rows),
  );
  const start = first >= 0 && numbersColumns(rows[first], rows.length - first - 1) ? first + 1 : first;
  const body = rows.slice(start);
  const size = body.length;
  if (start < 0 || size < 2) return undefined;
  const above = rows.slice(0, start);
  const isAsWide = (width: number) => body.every((row) => row.cells.length >= width && widthOf(row) <= width);
  if (body.every(({ cells }) => !isFigure(cells[0]) || /^x$/i.test(cells[0])) && isAsWide(size + 1)) {
    const names = body.map(({ cells }) => cells[0]);
    return { senders: names, receivers: names, rows: body.map(withoutName), above };
  }
  if (!isAsWide(size) || !areFigures(body) || !isFigure(body[0].cells[0])) return undefined;
  const header = start > 0 && filledCells(rows[start - 1]).length === size ? above.pop() : undefined;
  const names = header ? filledCells(header) : body.map((_, index) => String(index));
  return { senders: names, receivers: names, rows: body, header, above };
}

/** A header such as `0,1,2,3`, above as many rows. */
const numbersColumns = ({ cells }: Row, rowCount: number) =>
  rowCount > 3 && cells.length === rowCount && Number(cells[0]) <= 1 && isCounting(cells);

/** A first row such as `4` or `4 4`, above the rows that it counts. */
const isCountAbove = (row: Row, rows: Row[]) =>
  row === rows[0] &&
  rows.length > 1 &&
  widthOf(row) <= 2 &&
  Number(row.cells[0]) === rows.length - 1 &&
  filledCells(row).every(isWholeNumber) &&
  widthOf(rows[1]) > widthOf(row);
