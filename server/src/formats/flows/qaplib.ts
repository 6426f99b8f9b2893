// QAPLIB (Burkard, Karisch and Rendl 1997): the size n, perhaps the best known cost, then two tables of n × n numbers.
// The numbers may wrap anywhere. One table alone is an adjacency matrix under its size.
import { upTo } from '../../engine/math/numbers';
import { FormatError, type Row } from '../table';
import { isWholeNumber } from '../cells';
import { AmbiguityError, flowFile, type Choice, type FileFlow, type FlowFile, type ReadOptions } from './flow-file';
import { describeMatrix } from './matrix';
import { isInfinity } from './matrix-shape';

type Square = number[][];

/** The numbers under a size. */
export interface SizedNumbers {
  size: number;
  /** The line of the size. */
  head: Row;
  values: number[];
  /** By value. */
  lines: number[];
}

const BOTH: Choice[] = [{ matrix: 'first' }, { matrix: 'second' }];

/** The triangle inequality is tried through this many places. */
const WAYPOINTS = 32;
const TOLERANCE = 1e-9;

/** Two tables of random numbers differ by less than this in their shares of zeros. */
const CLEAR_DIFFERENCE = 0.15;

/** Undefined unless a line with a size stands above nothing but numbers. */
export function sizedNumbers([head, ...rows]: Row[]): SizedNumbers | undefined {
  if (rows.length === 0 || head.cells.length > 2 || !isWholeNumber(head.cells[0])) return undefined;
  const isNumber = (cell: string) => /^[-+\d.e]+$/i.test(cell) || isInfinity(cell);
  if (![head, ...rows].every(({ cells }) => cells.every(isNumber))) return undefined;
  return {
    size: Number(head.cells[0]),
    head,
    values: rows.flatMap(({ cells }) => cells.map((cell) => (isInfinity(cell) || cell === '-' ? 0 : Number(cell)))),
    lines: rows.flatMap(({ line, cells }) => cells.map(() => line)),
  };
}

/** 1 or 2 if the numbers make that many matrices, and otherwise 0. */
export function matrixCount({ size, values }: SizedNumbers): number {
  const count = values.length / size ** 2;
  return count === 1 || count === 2 ? count : 0;
}

export function hasZeroDiagonals(numbers: SizedNumbers): boolean {
  return matricesOf(numbers).every((matrix) => matrix.every((row, index) => row[index] === 0));
}

function matricesOf(numbers: SizedNumbers): Square[] {
  const { size, values } = numbers;
  return upTo(matrixCount(numbers)).map((index) =>
    upTo(size).map((row) => values.slice((index * size + row) * size, (index * size + row + 1) * size)),
  );
}

/** Tasks are numbered from 0. Throws a `FormatError`. */
export function readSizedMatrices(numbers: SizedNumbers, options: ReadOptions): FlowFile {
  const { size, head, values, lines } = numbers;
  const bad = values.findIndex((value) => !(value >= 0 && value < Infinity));
  if (bad >= 0) throw new FormatError('a cell is not a number from 0', lines[bad]);
  const matrices = matricesOf(numbers);
  if (matrices.length === 0)
    throw new FormatError(`a matrix of size ${size} has ${size ** 2} numbers, but ${values.length} follow`);
  const { index, reason } = matrices.length === 1 ? { index: 0, reason: undefined } : flowMatrixOf(matrices, options);
  const matrix = matrices[index];
  const flows = matrix.flatMap((row, from) =>
    row.flatMap((amount, to): FileFlow[] => {
      const line = lines[(index * size + from) * size + to];
      return amount > 0 && from !== to ? [{ line, from: String(from), to: String(to), amount }] : [];
    }),
  );
  const isQaplib = matrices.length === 2 || options.format === 'qaplib';
  const file = flowFile(isQaplib ? 'qaplib' : 'matrix', flows, upTo(size).map(String));
  const isSymmetric = matrix.every((row, from) => row.every((value, to) => value === matrix[to][from]));
  file.remarks = describeMatrix(false, isSymmetric, matrix.filter((row, task) => row[task] > 0).length);
  file.passedOver.push({ line: head.line, reason: 'a count' });
  if (matrices.length === 1) return file;

  file.matrix = index === 0 ? 'first' : 'second';
  file.remarks.unshift(`The ${file.matrix} matrix holds the flows. The other, of distances, is passed over.`);
  if (reason) {
    const message = `QAPLIB does not say which of its two matrices holds the flows, and neither is plainly one of distances. The ${file.matrix} is taken, ${reason}. Name one as 'matrix'`;
    file.doubts.push({ message, choices: BOTH });
  }
  return file;
}

/** The files have their flows now first and now second. A choice that is not sure comes with its reason. */
function flowMatrixOf(matrices: Square[], options: ReadOptions): { index: number; reason?: string } {
  if (options.matrix) return { index: options.matrix === 'first' ? 0 : 1 };
  const metric = matrices.map(isMetric);
  if (metric.every(Boolean))
    throw new AmbiguityError("it is not clear which of its two matrices holds the flows. Name one as 'matrix'", BOTH);
  if (metric.includes(true)) return { index: metric.indexOf(false) };
  const regular = matrices.map(isRegular);
  if (regular[0] !== regular[1])
    return {
      index: regular.indexOf(false),
      reason: 'since the other has the same numbers in each row, as a torus or cube has',
    };
  const difference = oddShare(matrices[1]) - oddShare(matrices[0]);
  if (Math.abs(difference) < CLEAR_DIFFERENCE) return { index: 0, reason: 'though the two look alike' };
  return { index: difference > 0 ? 1 : 0, reason: 'since more of its cells are 0 or differ from the way back' };
}

/** Positive off the diagonal, symmetric, and never shorter by way of a third. */
function isMetric(matrix: Square): boolean {
  const ways = matrix.slice(0, WAYPOINTS);
  return matrix.every((row, a) =>
    row.every(
      (length, b) =>
        a === b ||
        (length > 0 && length === matrix[b][a] && ways.every((way) => length <= way[a] + way[b] + TOLERANCE)),
    ),
  );
}

/** Whether every row holds the same numbers, and most are above 0. */
function isRegular(matrix: Square): boolean {
  const [first, ...others] = matrix.map((row) => row.toSorted((a, b) => a - b).join());
  return others.every((row) => row === first) && oddShare(matrix) < 1 / 2;
}

/** The share of the cells off the diagonal that no distance would have: 0, or unlike the way back. */
function oddShare(matrix: Square): number {
  const odd = matrix.flatMap((row, a) => row.filter((value, b) => a !== b && (value === 0 || value !== matrix[b][a])));
  return odd.length / (matrix.length * (matrix.length - 1));
}
