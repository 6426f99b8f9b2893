import { sameDimension } from '../../../language/dimension';
import { isCelsius, readUnit, ZERO_CELSIUS } from '../../../language/units';

/** Undefined if the units are not of one kind. The empty unit is that of plain numbers. */
export function convert(amount: number, from: string, to: string): number | undefined {
  if (from === to) return amount;
  const source = readUnit(from);
  const target = readUnit(to);
  if (!source || !target || !sameDimension(source.dimension, target.dimension)) return undefined;
  const zero = (unit: string) => (isCelsius(unit) ? ZERO_CELSIUS : 0);
  // Fewer digits drop the rounding errors, of which a subtraction makes more.
  const digits = zero(from) === zero(to) ? 15 : 12;
  return Number(((amount * source.factor + zero(from) - zero(to)) / target.factor).toPrecision(digits));
}

/** A simulator's performance may be a plain number or any rate that has a unit here. A time is refused, since more must be better. */
export const convertPerformance = (amount: number, unit: string): number | undefined =>
  convert(amount, unit, '') ?? convert(amount, unit, 'Hz') ?? convert(amount, unit, 'B/s');
