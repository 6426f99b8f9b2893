// The numbers of a column of performances or powers, in one unit.
import { quote } from '../../syntax/text';
import { isPlaceholder, timesPowerOfTen } from '../cells';
import { isPowerUnit, isUnit, powerSymbol } from '../headings';
import { FormatError, splitUnit, type Row } from '../table';
import type { Column, Measure } from './columns';

const PREFIX_EXPONENTS = { '': 0, n: -9, u: -6, m: -3, k: 3, K: 3, M: 6, G: 9, T: 12, P: 15 };

export interface Figures {
  unit?: string;
  /** Whether some number has no unit anywhere. */
  isAssumed: boolean;
  /** The column that gives each row's unit, if there is one. */
  unitColumn?: Column;
  /** Undefined where the cell is empty, or a placeholder such as `TBD`. */
  in(row: Row): number | undefined;
}

/** A unit stands in the cell; or else in a column of units; or else in the heading. Throws a `FormatError`. */
export function readFigures(
  measure: Measure,
  column: Column,
  others: Column[],
  rows: Row[],
  number: (cell: string, line: number) => number,
): Figures {
  const spelled = (unit?: string) => (unit && measure === 'power' ? powerSymbol(unit) : unit);
  const isGiven = ({ cells }: Row) => Boolean(cells[column.index]) && !isPlaceholder(cells[column.index]);
  const given = rows.filter(isGiven);
  const unitColumn = unitColumnOf(measure, column, others, given);
  const ownUnit = ({ cells }: Row) =>
    spelled(splitUnit(cells[column.index]).unit ?? (cells[unitColumn?.index ?? -1] || undefined));

  // A power without a unit is in W, whatever other cells say.
  const hasBare = given.some((row) => !ownUnit(row));
  const unit =
    spelled(column.unit) ??
    (hasBare && measure === 'power' ? 'W' : given.map(ownUnit).find((own) => own !== undefined));
  const isSettled = !hasBare || column.unit !== undefined;
  const read = (row: Row) => {
    const amount = number(splitUnit(row.cells[column.index]).amount, row.line);
    const own = ownUnit(row);
    if (own && !isSettled && Object.hasOwn(PREFIX_EXPONENTS, own))
      throw new FormatError(
        `${quote(row.cells[column.index])} is shortened, but other numbers are not; write it in full`,
        row.line,
      );
    if (!own || !unit || own === unit) return amount;
    const exponent = exponentBetween(own, unit);
    if (exponent !== undefined && isSettled) return timesPowerOfTen(amount, exponent);
    const advice = exponent === undefined ? '' : '; give every number its unit, or put one in the heading';
    throw new FormatError(`the unit ${quote(own)} differs from ${quote(unit)}${advice}`, row.line);
  };
  return { unit, unitColumn, isAssumed: !isSettled, in: (row) => (isGiven(row) ? read(row) : undefined) };
}

/** One that is called just `unit` belongs to the measure that its cells suit. It may also be the unit under test. */
function unitColumnOf(measure: Measure, column: Column, others: Column[], rows: Row[]): Column | undefined {
  const ownNames = [column.name, measure, measure === 'power' ? 'pwr' : 'perf'];
  const named = others.find(({ name }) => ownNames.some((own) => name === `${own}_unit` || name === `${own}_units`));
  const suits = (cell: string) => isUnit(cell) && isPowerUnit(cell) === (measure === 'power');
  const isBeside = ({ index }: Column) =>
    // After another column of numbers, it may be that one's.
    !others.some(
      (other) => other.index === index - 1 && rows.some(({ cells }) => /^\d/.test(cells[other.index] ?? '')),
    );
  return (
    named ??
    others.find(
      (other) =>
        /^units?$/.test(other.name) && isBeside(other) && rows.some(({ cells }) => suits(cells[other.index] ?? '')),
    )
  );
}

/** The power of ten that turns one unit into another, if they differ only in their prefixes. */
function exponentBetween(from: string, to: string): number | undefined {
  const readingsOf = (unit: string) =>
    Object.entries(PREFIX_EXPONENTS)
      .filter(([prefix]) => unit.startsWith(prefix) && unit.length > prefix.length)
      .map(([prefix, exponent]) => ({ base: unit.slice(prefix.length), exponent }));
  for (const source of readingsOf(from))
    for (const target of readingsOf(to)) if (source.base === target.base) return source.exponent - target.exponent;
  return undefined;
}
