// Tells the format of a file of flows by its content. Rows of bare numbers often fit several.
import { wordRows, type Row } from '../table';
import { isAmount, isWholeNumber } from '../cells';
import { readHeading } from '../headings';
import { isDot } from './dot';
import { AmbiguityError, type Doubt, type FlowFormat, type ReadOptions } from './flow-file';
import { readGrid, type Grid } from './grid';
import { describeHeading, isTraffic } from './traffic-headings';
import { countsPairs, isMatrixMarket, namedHeader } from './layout';
import {
  hasEmptyDiagonal,
  hasMatrixCorner,
  isInfinity,
  isSymmetric,
  namedMatrix,
  namesItsTasksTwice,
  squareMatrix,
  type Matrix,
} from './matrix-shape';
import { exceedsNoximRate, isNoximRow, noximRows } from './noxim';
import { hasZeroDiagonals, matrixCount, sizedNumbers } from './qaplib';
import { isTgff } from './tgff';

export interface Verdict {
  format: FlowFormat;
  doubt?: Doubt;
  /** If the text had to be split to tell. */
  grid?: Grid;
}

const NAMES: Record<FlowFormat, string> = {
  table: 'a table with a flow in each row',
  matrix: 'an adjacency matrix',
  qaplib: 'two QAPLIB matrices',
  noxim: 'a Noxim traffic table',
  tgff: 'a TGFF task graph',
  dot: 'a Graphviz graph',
};

/** A row of Noxim's has no more cells than this, and a table without a header seldom has. */
const WIDEST_ROW = 7;

export const describeFormat = (format: FlowFormat): string => NAMES[format];

/** Throws a `FormatError`, which may be an `AmbiguityError`. */
export function recognise(text: string, options: ReadOptions): Verdict {
  if (isTgff(text)) return { format: 'tgff' };
  if (isDot(text)) return { format: 'dot' };
  // Only blanks part the numbers of QAPLIB and Noxim, so a long table is spared those trials.
  const isDelimited = /^[^#%\r\n,;|]*[,;|]/m.test(text);
  const sized = isDelimited ? undefined : underSize(text);
  if (sized) return sized;
  const grid = readGrid(text);
  return { ...ofGrid(isDelimited ? '' : text, grid, options), grid };
}

function likely(format: FlowFormat, ...others: FlowFormat[]): Verdict {
  const message = `it is read as ${NAMES[format]}, but could be ${others.map(describeFormat).join(' or ')}. Name its 'format'`;
  return { format, doubt: { message, choices: [format, ...others].map((one) => ({ format: one })) } };
}

function ambiguous(...formats: FlowFormat[]): never {
  const message = `it could be ${formats.map(describeFormat).join(' or ')}. Name its 'format'`;
  throw new AmbiguityError(
    message,
    formats.map((format) => ({ format })),
  );
}

/** Numbers under a line that may be the size of a matrix, or the count of an edge list. */
function underSize(text: string): Verdict | undefined {
  const rows = wordRows(text, /[#%].*/);
  const numbers = sizedNumbers(rows);
  if (!numbers) return undefined;
  const { size, head } = numbers;
  const body = rows.slice(1);
  const count = matrixCount(numbers);
  const format = count === 2 ? 'qaplib' : 'matrix';
  const isEdge = ({ cells }: Row) => cells.length === 3 && cells.slice(0, 2).every(isWholeNumber);
  const countsEdges = head.cells.length === 1 || Number(head.cells[1]) === body.length;
  const isWithinSize = body.every(({ cells }) => Math.max(Number(cells[0]), Number(cells[1])) <= size);
  const isEdgeList = countsEdges && body.every(isEdge) && (isWithinSize || (size === body.length && count === 0));

  if (count === 0) {
    // What is neither is refused as a matrix, with how many numbers it lacks.
    const isBroken = head.cells.length === 1 && body[0].cells.length > 2 && !body.every(isEdge);
    return isBroken && (body[0].cells.length === size || body[0].cells.length > WIDEST_ROW) ? { format } : undefined;
  }
  const hasSelfFlow = body.some(({ cells }) => cells[0] === cells[1]);
  if (isEdgeList && !hasZeroDiagonals(numbers)) {
    if (size !== 3) return { format: 'table' };
    return hasSelfFlow ? likely(format, 'table') : ambiguous('table', format);
  }
  if (isEdgeList && size !== 3) return likely(format, 'table');
  if (head.cells.length === 1) {
    const isPairList = size > 2 && body.every(({ cells }) => cells.length === 2) && !hasZeroDiagonals(numbers);
    return isPairList && isWithinSize ? ambiguous('table', format) : { format };
  }
  // Two numbers may as well be the first row of Noxim's.
  const mayBeNoxim = body.every((row) => isNoximRow(row) && !exceedsNoximRate(row));
  return !mayBeNoxim || (size > 2 && hasZeroDiagonals(numbers) && body[0].cells.length === size)
    ? { format }
    : undefined;
}

/** `text` is empty if it cannot be Noxim's. */
function ofGrid(text: string, grid: Grid, options: ReadOptions): Verdict {
  if (isMatrixMarket(grid)) return { format: 'table' };
  const named = namedMatrix(grid);
  if (named && namesItsTasksTwice(named)) return { format: 'matrix' };
  const header = namedHeader(grid);
  const rows = noximRows(text);
  const fitsNoxim = rows.length > 0 && rows.every(isNoximRow);
  // Noxim's tables often name their columns in a comment.
  const namesTraffic = header?.cells.some(
    (cell) => describeHeading(cell).unit?.measure ?? describeHeading(cell).kind === 'bandwidth',
  );
  if (header && (!fitsNoxim || namesTraffic || options.column !== undefined)) return { format: 'table' };
  if (
    named &&
    hasMatrixCorner(named) &&
    !named.receivers.some((name) => isTraffic(describeHeading(readHeading(name).name)))
  )
    return { format: 'matrix' };

  const square = header ? undefined : squareMatrix(grid);
  const asMatrix = square && ofSquare(square, fitsNoxim ? rows : undefined, options);
  if (asMatrix) return asMatrix;
  if (options.column !== undefined) return { format: 'table' };
  if (fitsNoxim) return ofNoximRows(rows, /^[ \t]*%/m.test(text));
  // Names down the side and figures under the rest: senders against receivers, or flows to numbered tasks.
  if (named && !named.senders.some(isAmount) && !named.receivers.some((name) => isTraffic(describeHeading(name))))
    return named.receivers.length === 2 ? likely('table', 'matrix') : ambiguous('matrix', 'table');
  return { format: 'table' };
}

/** Undefined if it is square only by chance. `noxim` has its rows if they fit that format too. */
function ofSquare(matrix: Matrix, noxim: Row[] | undefined, options: ReadOptions): Verdict | undefined {
  const { rows, header, senders } = matrix;
  const size = rows.length;
  const isEmpty = hasEmptyDiagonal(matrix);
  if (header?.cells.some((cell) => isTraffic(describeHeading(cell)) && describeHeading(cell).isPlain) && !isEmpty)
    return undefined;
  if (size > WIDEST_ROW || rows.some(({ cells }) => cells.slice(0, 2).some(isInfinity))) return { format: 'matrix' };
  const hasRowNames = !header && !isWholeNumber(senders[0]);
  if (hasRowNames) return isEmpty ? (size > 2 ? { format: 'matrix' } : likely('table', 'matrix')) : undefined;

  const pairs = rows.map(({ cells }) => cells.slice(0, 2));
  const hasValidEnds = pairs.every(([from, to]) => isWholeNumber(from) && isWholeNumber(to) && from !== to);
  if (size === 3) {
    if (!isEmpty || options.column !== undefined) return undefined;
    return hasValidEnds && !isSymmetric(matrix) ? likely('table', 'matrix') : ambiguous('matrix', 'table');
  }
  const hasNoximRates = noxim !== undefined && !noxim.some(exceedsNoximRate);
  const isValidNoxim = hasNoximRates && hasValidEnds && new Set(pairs.map(String)).size === size;
  if (isEmpty) {
    if (!isValidNoxim) return { format: 'matrix' };
    return size === 2 && !options.hasDefault ? ambiguous('matrix', 'noxim') : likely('noxim', 'matrix');
  }
  if (isValidNoxim || size === 2 || options.column !== undefined) return undefined;
  if (hasNoximRates) return likely('noxim', 'matrix');
  return noxim ? ambiguous('matrix', 'table', 'noxim') : ambiguous('matrix', 'table');
}

/** Rows of two whole numbers and up to five more numbers. */
function ofNoximRows(rows: Row[], hasNoximComment: boolean): Verdict {
  const isTriple = ({ cells }: Row) => cells.length === 3;
  const excessive = rows.filter(exceedsNoximRate).length;
  if (rows.every(isTriple)) {
    if (!hasNoximComment) return { format: 'table' };
    return excessive > 0 ? likely('table', 'noxim') : { format: 'noxim' };
  }
  const [first, ...rest] = rows;
  const mayBeCounts = first.cells.length === 2 && rest.length > 0 && rest.every(isTriple);
  if (mayBeCounts && excessive > 0) return { format: 'table' };
  if (countsPairs(rows) || (mayBeCounts && Number(first.cells[1]) === rest.length)) return likely('noxim', 'table');
  return 2 * excessive > rows.length ? ambiguous('table', 'noxim') : { format: 'noxim' };
}
