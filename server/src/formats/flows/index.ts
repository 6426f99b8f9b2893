// Flows between tasks, from a table or another tool's file.
import { FormatError, wordRows } from '../table';
import { readDot } from './dot';
import type { FlowFile, FlowFormat, ReadOptions } from './flow-file';
import { readGrid } from './grid';
import { readMatrix } from './matrix';
import { hasMatrixCorner, namedMatrix, namesItsTasksTwice, squareMatrix } from './matrix-shape';
import { noximRows, readNoxim } from './noxim';
import { matrixCount, readSizedMatrices, sizedNumbers } from './qaplib';
import { recognise, type Verdict } from './recognise';
import { readFlowTable } from './table';
import { taskNameDoubts } from './task-names';
import { readTgff } from './tgff';

export * from './flow-file';
export { UnknownColumnError } from './columns';
export { describeFormat } from './recognise';
export type { FileUnit } from './units';

const READERS: Record<FlowFormat, (text: string, options: ReadOptions) => FlowFile> = {
  table: (text, options) => readFlowTable(readGrid(text), options),
  matrix: readAnyMatrix,
  qaplib(text, options) {
    const numbers = sizedNumbers(wordRows(text, /[#%].*/));
    if (!numbers) throw new FormatError('a QAPLIB file has its size on the first line, and then only numbers');
    return readSizedMatrices(numbers, options);
  },
  noxim: (text) => readNoxim(noximRows(text)),
  tgff: readTgff,
  dot: readDot,
};

/** Without a `format`, the content must tell it. Throws a `FormatError`, which may be an `AmbiguityError`. */
export function readFlows(text: string, options: ReadOptions = {}): FlowFile {
  const { format, doubt, grid }: Verdict = options.format ? { format: options.format } : recognise(text, options);
  const file = format === 'table' && grid ? readFlowTable(grid, options) : READERS[format](text, options);
  if (doubt) file.doubts.unshift(doubt);
  if (format === 'table' || format === 'matrix') file.doubts.push(...taskNameDoubts(file.tasks));
  return file;
}

function readAnyMatrix(text: string, options: ReadOptions): FlowFile {
  const numbers = sizedNumbers(wordRows(text, /[#%].*/));
  if (numbers && matrixCount(numbers) === 1) return readSizedMatrices(numbers, options);
  const grid = readGrid(text);
  const named = namedMatrix(grid);
  const isSure = named && (namesItsTasksTwice(named) || hasMatrixCorner(named));
  const matrix = isSure ? named : (squareMatrix(grid) ?? named);
  if (matrix) return readMatrix(matrix, grid, options);
  if (numbers?.head.cells.length === 1) return readSizedMatrices(numbers, options);
  throw new FormatError('a matrix needs as many rows as columns, or names for both');
}
