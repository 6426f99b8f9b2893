// Adjacency matrices: a row for each sender and a column for each receiver.
import { quote } from '../../syntax/text';
import { FormatError, splitUnit, type Row } from '../table';
import { AmountReader } from './amounts';
import { filledCells, isAmount, isBlank, isPlaceholder, isWholeNumber, widthOf } from '../cells';
import { flowFile, skipped, type FileFlow, type FlowFile, type ReadOptions } from './flow-file';
import { isAligned, type Grid } from './grid';
import { rolesIn } from './roles';
import { describeHeading } from './traffic-headings';
import { describeSurroundings } from './table';
import { isSummaryLabel, isTotalLabel } from '../totals';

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
}

/** The names of the columns are sought only this near the top. */
const HEADER_ROWS = 12;

/** The shape of a matrix is judged on this many rows. */
const SAMPLE_ROWS = 50;

export const isInfinity = (cell: string): boolean => /^(\+?inf(inity)?|∞)$/i.test(cell);

const isNoFlow = (cell = '') =>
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
  const senders = new Set(matrix.senders.filter((name) => !isSummaryLabel(name)));
  const receivers = matrix.receivers.filter((name) => !isSummaryLabel(name));
  if (receivers.length < 2 || senders.size !== receivers.length) return false;
  // Numbers may agree by chance.
  return (
    receivers.every((name) => senders.has(name)) &&
    (!receivers.every(isAmount) || matrix.corner === '' || hasEmptyDiagonal(matrix))
  );
}

/** Whether its corner is empty, or says what the rows are, as `from \ to` and `initiator` do. */
export function hasMatrixCorner({ corner, header }: Matrix): boolean {
  if (corner === undefined || !header || widthOf(header) === 0) return false;
  return header.cells[0] === corner && (corner === '' || axesIn(corner).from * axesIn(corner).to === 0);
}

const axesIn = (corner: string) => rolesIn(corner.split(/\s*(?:[\\/|→↓]|->)\s*|\s+/).filter(Boolean));

/** The rows under the first header that leaves a name before figures in each. */
export function namedMatrix({ rows, separator }: Grid): Matrix | undefined {
  const candidates = rows.slice(0, HEADER_ROWS).flatMap((header, index): Matrix[] => {
    const body = rows.slice(index + 1);
    if (body.length === 0 || filledCells(header).length < 2 || header.cells.some(isInfinity)) return [];
    // Blanks, and R's tables, leave out the corner.
    const lacksCorner = header.cells[0] !== '' && widthOf(body[0]) === widthOf(header) + 1;
    const receivers = header.cells.slice(lacksCorner ? 0 : 1, widthOf(header));
    const fits = (row: Row) =>
      row.cells[0] !== '' &&
      (isAligned(separator) ? row.cells.length === receivers.length + 1 : widthOf(row) <= receivers.length + 1);
    if (receivers.includes('') || !fits(body[0]) || (!lacksCorner && isAmount(header.cells[0]))) return [];
    if (!areFigures(body.slice(0, SAMPLE_ROWS).map(withoutName))) return [];
    const senders = body.map(({ cells }) => cells[0]);
    const corner = lacksCorner ? '' : header.cells[0];
    return [{ senders, receivers, rows: body.map(withoutName), header, corner, above: rows.slice(0, index) }];
  });
  return (
    candidates.find(namesItsTasksTwice) ??
    candidates.find(hasMatrixCorner) ??
    candidates.find(({ receivers }) => !receivers.some(isAmount))
  );
}

const withoutName = ({ line, cells }: Row): Row => ({ line, cells: cells.slice(1) });

/** As many rows as columns, with names on one side at most. Tasks without names are numbered from 0. */
export function squareMatrix({ rows }: Grid): Matrix | undefined {
  const start = rows.findIndex(
    (row) => row.cells.length > 1 && areFigures([withoutName(row)]) && !isCountAbove(row, rows),
  );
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

/** A first row such as `4` or `4 4`, above the rows that it counts. */
const isCountAbove = (row: Row, rows: Row[]) =>
  row === rows[0] &&
  rows.length > 1 &&
  widthOf(row) <= 2 &&
  Number(row.cells[0]) === rows.length - 1 &&
  filledCells(row).every(isWholeNumber) &&
  widthOf(rows[1]) > widthOf(row);

/** Each cell above 0 is a flow, unless it is on the diagonal. Throws a `FormatError`. */
export function readMatrix(matrix: Matrix, grid: Grid, options: ReadOptions): FlowFile {
  const { senders, receivers, rows, header, corner = '' } = matrix;
  refuseRepeats(senders, 'row', (index) => rows[index].line);
  refuseRepeats(receivers, 'column', () => header?.line);
  const isTotalRow = totalsAmong(senders, receivers);
  const isTotalColumn = totalsAmong(receivers, senders);
  const axes = axesIn(corner);
  const isTransposed = axes.to === 0;
  const cornerUnit = describeHeading(corner).unit;
  const amounts = new AmountReader(
    rows.flatMap(({ cells }) => cells),
    grid.separator,
    options,
  );
  const columnUnits = receivers
    .map((name) => describeHeading(name).unit)
    .map((unit, column) => (unit?.measure && /[)\]]$/.test(receivers[column]) ? unit : undefined));
  const columnNames = receivers.map((name, column) =>
    (columnUnits[column] ? name.replace(/\s*[([][^([]*$/, '') : name).normalize(),
  );

  const flows: FileFlow[] = [];
  let selfFlows = 0;
  rows.forEach((row, index) => {
    if (isTotalRow[index]) return;
    const { line, cells } = row;
    const sender = senders[index].normalize();
    if (sender === '') throw new FormatError('the row has no name', line);
    if (widthOf(row) > receivers.length || (isAligned(grid.separator) && cells.length < receivers.length))
      throw new FormatError(`the row needs ${receivers.length} cells, one for each column of the matrix`, line);
    columnNames.forEach((receiver, column) => {
      if (isTotalColumn[column] || isNoFlow(cells[column])) return;
      if (sender === receiver) return void selfFlows++;
      const figure = amounts.read(cells[column], line, columnUnits[column] ?? (cornerUnit?.measure && cornerUnit));
      if (figure.amount !== 0)
        flows.push({ line, from: isTransposed ? receiver : sender, to: isTransposed ? sender : receiver, ...figure });
    });
  });

  const tasks = [
    ...senders.filter((_, row) => !isTotalRow[row]).map((name) => name.normalize()),
    ...columnNames.filter((_, column) => !isTotalColumn[column]),
  ];
  const file = flowFile('matrix', flows, [...new Set(tasks)]);
  describeSurroundings(file, grid, matrix.above);
  file.passedOver.push(
    ...skipped(
      rows.filter((_, row) => isTotalRow[row]),
      'a total',
    ),
  );
  file.doubts = amounts.doubts;
  file.remarks = [
    ...describeMatrix(isTransposed, senders.length === receivers.length && isSymmetric(matrix), selfFlows),
    ...receivers
      .filter((_, column) => isTotalColumn[column])
      .map((name) => `The column ${quote(name)} is passed over as a total.`),
  ];
  const count = matrix.above.findLast((row) => filledCells(row).every(isWholeNumber));
  if (count && Number(filledCells(count)[0]) !== rows.length)
    file.doubts.push({
      line: count.line,
      message: `the count is ${filledCells(count)[0]}, but the matrix has ${rows.length} rows`,
    });
  return file;
}

export function describeMatrix(isTransposed: boolean, isSymmetrical: boolean, selfFlows: number): string[] {
  return [
    `Each cell above 0 is a flow from its ${isTransposed ? 'column to its row' : 'row to its column'}.`,
    ...(isSymmetrical ? ['The matrix is symmetric, so each pair has a flow each way.'] : []),
    ...(selfFlows > 0 ? [`The diagonal is passed over, with ${selfFlows} of its cells above 0.`] : []),
  ];
}

/** A task called `sum` is on both sides. A total is last, and is called `Total` or is on one side only. */
function totalsAmong(names: string[], otherSide: string[]): boolean[] {
  return names.map(
    (name, index) =>
      index === names.length - 1 && (isTotalLabel(name) || (isSummaryLabel(name) && !otherSide.includes(name))),
  );
}

function refuseRepeats(names: string[], noun: string, lineOf: (index: number) => number | undefined): void {
  const seen = new Set<string>();
  names.forEach((name, index) => {
    if (seen.has(name)) throw new FormatError(`the matrix has a second ${noun} ${quote(name)}`, lineOf(index));
    seen.add(name);
  });
}
