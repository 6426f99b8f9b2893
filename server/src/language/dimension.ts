/** The exponents of the base units, in the order of `BASE_UNITS`. */
export type Dimension = readonly number[];

export const BASE_UNITS = ['USD', 'J', 'B', 'K', 'mm', 's'] as const;

const base = (unit: (typeof BASE_UNITS)[number]): Dimension => BASE_UNITS.map((other) => Number(other === unit));

export const multiply = (a: Dimension, b: Dimension): Dimension => a.map((exponent, index) => exponent + b[index]);
export const divide = (a: Dimension, b: Dimension): Dimension => a.map((exponent, index) => exponent - b[index]);
export const raise = (a: Dimension, power: number): Dimension => a.map((exponent) => exponent * power);

export function sameDimension(a: Dimension, b: Dimension): boolean {
  return a.every((exponent, index) => exponent === b[index]);
}

export const PLAIN: Dimension = BASE_UNITS.map(() => 0);
export const MONEY = base('USD');
export const ENERGY = base('J');
export const DATA = base('B');
export const TEMPERATURE = base('K');
export const LENGTH = base('mm');
export const TIME = base('s');
export const AREA = raise(LENGTH, 2);
export const PER_AREA = divide(PLAIN, AREA);
export const FREQUENCY = divide(PLAIN, TIME);
export const BANDWIDTH = divide(DATA, TIME);
export const POWER = divide(ENERGY, TIME);
export const ENERGY_PER_DATA = divide(ENERGY, DATA);
export const THERMAL_RESISTANCE = divide(TEMPERATURE, POWER);
export const CONDUCTIVITY = divide(POWER, multiply(LENGTH, TEMPERATURE));
