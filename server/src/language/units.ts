import * as dimensions from './dimension';
import { BASE_UNITS, divide, PLAIN, raise, sameDimension, type Dimension } from './dimension';

export interface Unit {
  /** One of it, in base units. */
  factor: number;
  dimension: Dimension;
}

/** A kind of quantity, with the units that it is usually written in, the likeliest first. */
export interface QuantityKind {
  name: string;
  dimension: Dimension;
  units: string[];
}

export const MEASURES: QuantityKind[] = [
  { name: 'an area', dimension: dimensions.AREA, units: ['mm2', 'um2', 'cm2'] },
  { name: 'a length', dimension: dimensions.LENGTH, units: ['mm', 'um'] },
  { name: 'a density', dimension: dimensions.PER_AREA, units: ['/cm2', '/mm2'] },
  { name: 'a price', dimension: dimensions.MONEY, units: ['USD'] },
  { name: 'a frequency', dimension: dimensions.FREQUENCY, units: ['GHz', 'MHz'] },
  { name: 'a time', dimension: dimensions.TIME, units: ['ns', 'us', 'ms', 's', 'years'] },
  { name: 'a size', dimension: dimensions.DATA, units: ['B', 'KiB', 'MiB'] },
  { name: 'a bandwidth', dimension: dimensions.BANDWIDTH, units: ['MB/s', 'GB/s', 'Mbit/s', 'Gbit/s'] },
  { name: 'a power', dimension: dimensions.POWER, units: ['W', 'mW'] },
  { name: 'an energy', dimension: dimensions.ENERGY, units: ['pJ', 'nJ'] },
  { name: 'an energy per bit', dimension: dimensions.ENERGY_PER_DATA, units: ['pJ/bit'] },
  { name: 'a temperature', dimension: dimensions.TEMPERATURE, units: ['K', 'degC'] },
  { name: 'a thermal resistance', dimension: dimensions.THERMAL_RESISTANCE, units: ['K/W'] },
  { name: 'a thermal conductivity', dimension: dimensions.CONDUCTIVITY, units: ['W/mK'] },
];

export const ZERO_CELSIUS = 273.15;

/** In seconds. */
export const YEAR = 365.25 * 86_400;

export const isCelsius = (unit: string): boolean => unit === 'degC' || unit === '°C';

/** Reads a unit such as `mm²`, `/cm2`, `cm^-2`, `pJ/bit` or `W/(m·K)`. */
export function readUnit(text: string): Unit | undefined {
  const [above, ...below] = text
    .replace(/\s/g, '')
    .replace(/\/\(?m[·*]?K\)?$/, '/m/K')
    .split('/');
  return below
    .map(readPower)
    .reduce(
      (top, bottom) =>
        top && bottom && { factor: top.factor / bottom.factor, dimension: divide(top.dimension, bottom.dimension) },
      above === '' ? { factor: 1, dimension: PLAIN } : readPower(above),
    );
}

export const measureOf = (dimension: Dimension): QuantityKind | undefined =>
  MEASURES.find((measure) => sameDimension(measure.dimension, dimension));

/** "an area", "a plain number", "a quantity in USD/mm²". */
export function describeDimension(dimension: Dimension): string {
  if (sameDimension(dimension, PLAIN)) return 'a plain number';
  return measureOf(dimension)?.name ?? `a quantity in ${baseUnitOf(dimension)}`;
}

export function baseUnitOf(dimension: Dimension): string {
  const side = (sign: number) =>
    BASE_UNITS.flatMap((unit, index) => {
      const exponent = sign * dimension[index];
      return exponent <= 0 ? [] : [unit + (exponent === 1 ? '' : exponent === 2 ? '²' : `^${exponent}`)];
    });
  return [side(1).join('·'), ...side(-1)].join('/');
}

const SMALL = { f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, m: 1e-3, '': 1 };
const LARGE = { '': 1, k: 1e3, M: 1e6, G: 1e9, T: 1e12, P: 1e15 };
const BINARY = { Ki: 2 ** 10, Mi: 2 ** 20, Gi: 2 ** 30, Ti: 2 ** 40 };

const UNITS = new Map<string, Unit>();

function define(symbols: string[], dimension: Dimension, size: number, prefixes: Record<string, number> = { '': 1 }) {
  for (const symbol of symbols) {
    for (const [prefix, factor] of Object.entries(prefixes)) {
      UNITS.set(prefix + symbol, { factor: factor * size, dimension });
    }
  }
}

define(['m'], dimensions.LENGTH, 1, { n: 1e-6, u: 1e-3, m: 1, c: 10, '': 1000 });
define(['s'], dimensions.TIME, 1, SMALL);
define(['hour', 'hours'], dimensions.TIME, 3600);
define(['year', 'years'], dimensions.TIME, YEAR);
define(['Hz'], dimensions.FREQUENCY, 1, LARGE);
define(['USD', '$'], dimensions.MONEY, 1);
define(['B'], dimensions.DATA, 1, { ...LARGE, K: 1e3, ...BINARY });
define(['b', 'bit'], dimensions.DATA, 1 / 8, { ...LARGE, K: 1e3, ...BINARY });
define(['bps'], dimensions.BANDWIDTH, 1 / 8, LARGE);
define(['J'], dimensions.ENERGY, 1, SMALL);
define(['W'], dimensions.POWER, 1, { ...SMALL, k: 1e3 });
define(['K', 'degC', '°C'], dimensions.TEMPERATURE, 1);
define(['op'], PLAIN, 1, LARGE);
define(['defects'], PLAIN, 1);
define(['%'], PLAIN, 0.01);

function readPower(text: string): Unit | undefined {
  const plain = text.replace(/[µμ]/, 'u').replace('⁻²', '^-2').replace('²', '^2').replace('−', '-');
  const [, symbol, exponent = '1'] = /^(.*?)(?:\^(-?\d)|(?<=m)(?=2$)2)?$/.exec(plain.replace(/m2$/, 'm^2')) ?? [];
  const unit = UNITS.get(symbol);
  return unit && { factor: unit.factor ** Number(exponent), dimension: raise(unit.dimension, Number(exponent)) };
}
