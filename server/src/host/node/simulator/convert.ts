import { sameDimension } from '../../../language/dimension';
import { isCelsius, readUnit, ZERO_CELSIUS } from '../../../language/units';

/** The digits that are kept, to drop rounding errors. A change of the zero is a subtraction, which makes more of them. */
const DIGITS = { sameZero: 15, otherZero: 12 };

/** An amount in another unit; undefined if the two are not of one kind. The empty unit is that of plain numbers. */
export function convert(amount: number, from: string, to: string): number | undefined {
  if (from === to) return amount;
  const source = readUnit(from);
  const target = readUnit(to);
  if (!source || !target || !sameDimension(source.dimension, target.dimension)) return undefined;
  const zero = (unit: string) => (isCelsius(unit) ? ZERO_CELSIUS : 0);
  const digits = zero(from) === zero(to) ? DIGITS.sameZero : DIGITS.otherZero;
  return Number(((amount * source.factor + zero(from) - zero(to)) / target.factor).toPrecision(digits));
}

/** A simulator's performance may be a plain number or any rate that has a unit here. A time is refused, since more must be better. */
export const convertPerformance = (amount: number, unit: string): number | undefined =>
  convert(amount, unit, '') ?? convert(amount, unit, 'Hz') ?? convert(amount, unit, 'B/s');
