// Values as a spec would write them.
import { BASE_UNITS, PLAIN, sameDimension } from './dimension';
import { stringText } from './edits';
import type { Value } from './model';
import type { NumberValue } from './number-value';
import { isCelsius, measureOf, readUnit, ZERO_CELSIUS } from './units';
import { composedText } from './values';

/** A value as it is written. A quantity takes the first of `units` that suits it. */
export function valueText(value: Value, units: string[]): string {
  switch (value.type) {
    case 'number':
      return quantityText(value, units);
    case 'truth':
      return String(value.formula === 1);
    case 'string':
      return stringText(value.text);
    case 'counts':
      return value.variable;
    default:
      return composedText(value, (parts) =>
        parts.map((part) => (part.label ? `${part.label}: ` : '') + valueText(part.value, units)),
      );
  }
}

/** Fifteen digits drop the rounding errors of a sum, such as that of 0.1 + 0.2. */
export const roundedAmount = (amount: number) =>
  Number.isSafeInteger(amount) ? amount : Number(amount.toPrecision(15));

function quantityText({ formula, dimension, celsius }: NumberValue, units: string[]): string {
  const amount = Number(formula);
  if (units.length === 0 && sameDimension(dimension, PLAIN)) return String(roundedAmount(amount));
  if (celsius) return `${Number((amount - ZERO_CELSIUS).toFixed(10))} degC`;
  const suits = (unit: string) => !isCelsius(unit) && sameDimension(readUnit(unit)?.dimension ?? [NaN], dimension);
  const unit = [...units, ...(measureOf(dimension)?.units ?? [])].find(suits);
  if (unit) return `${roundedAmount(amount / (readUnit(unit)?.factor ?? 1))} ${unit}`;
  const factors = BASE_UNITS.flatMap((base, index) =>
    dimension[index] === 0 ? [] : `(1 ${base})^${dimension[index]}`,
  );
  return [roundedAmount(amount), ...factors].join(' * ');
}
