// The figures of one column or matrix.
import { quote } from '../../syntax/text';
import { FormatError, numberReader, splitUnit } from '../table';
import { isAmount, isPlaceholder, lineList } from '../cells';
import type { Doubt, FileFlow, ReadOptions } from './flow-file';
import { fileUnit, type FileUnit } from './units';

export class AmountReader {
  private readonly number: (cell: string, line: number) => number;
  private readonly units = new Map<string, FileUnit>();
  private readonly gaps: { line: number; cell: string }[] = [];

  /** All the cells together settle whether a comma is a decimal mark. */
  constructor(
    cells: string[],
    separator: string,
    private readonly options: ReadOptions,
  ) {
    const amounts = [...new Set(cells)].filter(isAmount).map((cell) => splitUnit(cell).amount);
    this.number = numberReader(amounts, separator);
  }

  /** `outerUnit` counts for a cell that has none of its own. Throws a `FormatError`. */
  read(cell: string, line: number, outerUnit?: FileUnit): Pick<FileFlow, 'amount' | 'unit'> {
    if (cell === '' || isPlaceholder(cell)) {
      const fault = cell === '' ? 'the bandwidth is empty' : `${quote(cell)} is not a number`;
      if (!this.options.hasDefault)
        throw new FormatError(`${fault}; write one, or give the app a 'default_flow'`, line);
      this.gaps.push({ line, cell });
      return {};
    }
    if (!isAmount(cell)) throw new FormatError(`${quote(cell)} is not a number`, line);
    const parts = splitUnit(cell);
    const amount = this.number(parts.amount, line);
    if (amount < 0) throw new FormatError(`the bandwidth ${quote(cell)} is negative`, line);
    return { amount, unit: this.unit(parts.unit) ?? outerUnit };
  }

  /** The number in a cell, or NaN. Nothing is recorded or refused. */
  peek(cell: string): number {
    try {
      return this.number(splitUnit(cell).amount, 0);
    } catch (error) {
      if (error instanceof FormatError) return NaN;
      throw error;
    }
  }

  unit(written: string | undefined): FileUnit | undefined {
    if (!written) return undefined;
    if (!this.units.has(written)) this.units.set(written, fileUnit(written));
    return this.units.get(written);
  }

  /** An empty cell is what `default_flow` is for, but `TBD` says that a figure is still owed. */
  get doubts(): Doubt[] {
    const owed = this.gaps.filter(({ cell }) => cell !== '');
    if (owed.length === 0) return [];
    const lines = lineList([...new Set(owed.map(({ line }) => line))]);
    return [{ message: `the app's 'default_flow' stands in for ${quote(owed[0].cell)} on ${lines}` }];
  }
}
