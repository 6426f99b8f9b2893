// How numbers are shown to people. JSON is never rounded.
import * as dimensions from './dimension';
import { sameDimension, type Dimension } from './dimension';
import { baseUnitOf, readUnit, ZERO_CELSIUS } from './units';

/** At least `digits` significant digits, and every digit before the point. Trailing zeros are dropped. */
export function showNumber(value: number, digits = 3): string {
  return showFixed(value, digits)
    .replace(/(\.\d*?)0+(?=$|e)/, '$1')
    .replace(/\.(?=$|e)/, '');
}

/** As `showNumber`, but trailing zeros stay, so that the precision shows. */
export function showFixed(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size >= 1e15 || size < 1e-4) return minus(value.toExponential(digits - 1).replace('e+', 'e'));
  const decimals = Math.max(0, digits - 1 - Math.floor(Math.log10(Number(size.toPrecision(digits)))));
  return minus(grouped(value.toFixed(decimals)));
}

export const showArea = (area: number): string => `${showFixed(area)} mm²`;

export const showPower = (watts: number): string => (watts === 0 ? '0 W' : showScaled(watts, ['µW', 'mW', 'W', 'kW']));

export function showCelsius(kelvin: number): string {
  const degrees = kelvin - ZERO_CELSIUS;
  return `${degrees < 1000 ? minus(degrees.toFixed(1)) : showFixed(degrees)} °C`;
}

export function showMoney(amount: number): string {
  const size = Math.abs(amount);
  const digits = size >= 1 && size < 1000 ? size.toFixed(2) : showFixed(size);
  return `${amount < 0 ? '−' : ''}$${digits}`;
}

/** Nothing short of all shows as 100 %, and nothing above none as 0 %. */
export function showPercent(share: number): string {
  if (share <= 0 || Math.abs(share - 1) < 1e-11) return share <= 0 ? '0 %' : '100 %';
  if (share < 0.01) return `${showFixed(100 * share, 2)} %`;
  if (share < 1 && share > 0.999_99) return '>99.999 %';
  return `${(100 * share).toFixed(share < 0.9995 || share > 1 ? 1 : share < 0.999_95 ? 2 : 3)} %`;
}

/** The relative change, such as "−5.6 %". */
export function showChange(from: number, to: number): string {
  const change = to / from - 1;
  if (change >= 9) return `${showFixed(to / from)}×`;
  if (change < -0.9995) return `${showFixed(from / to)}× less`;
  const digits = (100 * Math.abs(change)).toFixed(1);
  return `${digits === '0.0' ? '±' : change < 0 ? '−' : '+'}${digits} %`;
}

/** "1 spare core", "12 spare cores". */
export function showCount(count: number, noun: string, plural = `${noun}s`): string {
  return `${showNumber(count)} ${count === 1 ? noun : plural}`;
}

/** "a", "a or b", "a, b or c". */
export function showList(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** In the largest usual unit that leaves a digit before the point. */
export function showQuantity(value: number, dimension: Dimension, digits = 6): string {
  if (sameDimension(dimension, dimensions.MONEY))
    return `${value < 0 ? '−' : ''}$${showNumber(Math.abs(value), digits)}`;
  const scale = SCALES.find(([scaled]) => sameDimension(scaled, dimension));
  return scale
    ? showScaled(value, scale[1], (amount) => showNumber(amount, digits))
    : `${showNumber(value, digits)} ${baseUnitOf(dimension)}`.trim();
}

/** `units` go from the smallest to the largest. */
export function showScaled(
  value: number,
  units: readonly string[],
  show: (amount: number) => string = showFixed,
): string {
  const unit = units.findLast((one) => Math.abs(value / factorOf(one)) >= 1 - 1e-12) ?? units[0];
  return `${show(value / factorOf(unit))} ${unit}`;
}

const factors: Record<string, number | undefined> = {};

const factorOf = (unit: string): number => (factors[unit] ??= readUnit(unit)?.factor ?? 1);

const SCALES: [Dimension, string[]][] = [
  [dimensions.AREA, ['mm²']],
  [dimensions.PER_AREA, ['/cm²']],
  [dimensions.FREQUENCY, ['Hz', 'kHz', 'MHz', 'GHz']],
  [dimensions.TIME, ['ps', 'ns', 'µs', 'ms', 's', 'hours', 'years']],
  [dimensions.DATA, ['B', 'KiB', 'MiB', 'GiB']],
  [dimensions.BANDWIDTH, ['B/s', 'kB/s', 'MB/s', 'GB/s', 'TB/s']],
  [dimensions.POWER, ['µW', 'mW', 'W']],
  [dimensions.ENERGY, ['fJ', 'pJ', 'nJ', 'µJ', 'mJ', 'J']],
  [dimensions.ENERGY_PER_DATA, ['pJ/bit']],
  [dimensions.THERMAL_RESISTANCE, ['K/W']],
  [dimensions.CONDUCTIVITY, ['W/mK']],
];

const minus = (text: string) => text.replace(/^-/, '−');

function grouped(digits: string): string {
  return digits.replace(/\d{5,}(?<!\.\d*)/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}
