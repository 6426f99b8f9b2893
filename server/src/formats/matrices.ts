// Matrices as QAPLIB writes them: the size n, then one or two tables of n × n numbers.
import { upTo } from '../engine/math/numbers';
import type { FileFlow, FlowFile } from './flows';
import { FormatError, wordRows } from './table';

/** A lone whole number, and then nothing but numbers with spaces between them. */
export const isMatrices = (text: string): boolean =>
  /^\s*\d+[ \t]*[\r\n]\s*\d/.test(text) && !/[^-+\d.e\s]/i.test(text);

/** Of two matrices, one holds distances. It is told by being the only one that could. Tasks are numbered from 0. */
export function readMatrices(text: string): FlowFile {
  const cells = wordRows(text).flatMap(({ line, cells: words }) =>
    words.map((word) => ({ line, value: Number(word) })),
  );
  const size = cells[0].value;
  const bad = cells.find(({ value }) => !(value >= 0 && value < Infinity));
  if (bad) throw new FormatError('a cell is not a number from 0', bad.line);
  const count = (cells.length - 1) / size ** 2;
  if (count !== 1 && count !== 2)
    throw new FormatError(`a matrix of size ${size} has ${size ** 2} numbers, but ${cells.length - 1} follow`);
  const matrices = upTo(count).map((index) =>
    upTo(size).map((row) => cells.slice(1 + (index * size + row) * size, 1 + (index * size + row + 1) * size)),
  );
  const candidates =
    count === 1 ? matrices : matrices.filter((matrix) => !isMetric(matrix.map((row) => row.map(({ value }) => value))));
  if (candidates.length !== 1)
    throw new FormatError('it is not clear which of its two matrices holds the flows; remove the other');
  const flows = candidates[0].flatMap((row, from) =>
    row.flatMap(({ line, value }, to): FileFlow[] =>
      value > 0 && from !== to ? [{ line, from: String(from), to: String(to), amount: value }] : [],
    ),
  );
  return { tasks: upTo(size).map(String), flows };
}

/** Positive off the diagonal, symmetric, and never shorter by way of a third. Large ones are tried through a few. */
function isMetric(matrix: number[][]): boolean {
  const ways = matrix.slice(0, 32);
  return matrix.every((row, a) =>
    row.every(
      (length, b) =>
        a === b || (length > 0 && length === matrix[b][a] && ways.every((way) => length <= way[a] + way[b] + 1e-9)),
    ),
  );
}
