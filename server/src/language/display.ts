// How numbers are shown to people. JSON is never rounded.
import * as dimensions from './dimension';
import { NOISE_MARGIN } from '../engine/math/margins';
import { sameDimension, type Dimension } from './dimension';
import { baseUnitOf, readUnit, ZERO_CELSIUS } from './units';

/** Outside these sizes a number is shown with an exponent. */
const SMALLEST_PLAIN = 1e-4;
const LARGEST_PLAIN = 1e15;

/** A share this near to 1 is all. It allows for the rounding of a sum of many chances. */
const WHOLE_SHARE_MARGIN = 1e-11;

/** Beyond these relative changes, a factor reads better than a percentage. */
const LARGEST_PERCENT_CHANGE = 9;
const SMALLEST_PERCENT_CHANGE = -0.9995;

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
  if (size >= LARGEST_PLAIN || size < SMALLEST_PLAIN) return minus(value.toExponential(digits - 1).replace('e+', 'e'));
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

/** A share in per cent. Nothing short of all shows as 100 %, and nothing above none as 0 %. */
export function showPercent(share: number): string {
  if (share <= 0) return '0 %';
  if (Math.abs(share - 1) < WHOLE_SHARE_MARGIN) return '100 %';
  if (share < 0.01) return `${showFixed(100 * share, 2)} %`;
  if (share < 1 && share > 0.999_99) return '>99.999 %';
  return `${(100 * share).toFixed(percentDecimals(share))} %`;
}

/** The fewest decimals at which a share does not round up to 100 %. */
function percentDecimals(share: number): number {
  if (share < 0.9995 || share > 1) return 1;
  return share < 0.999_95 ? 2 : 3;
}

/** The relative change, such as "−5.6 %". */
export function showChange(from: number, to: number): string {
  const change = to / from - 1;
  if (change >= LARGEST_PERCENT_CHANGE) return `${showFixed(to / from)}×`;
  if (change < SMALLEST_PERCENT_CHANGE) return `${showFixed(from / to)}× less`;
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
  const unit = units.findLast((one) => Math.abs(value / factorOf(one)) >= 1 - NOISE_MARGIN) ?? units[0];
  return `${show(value / factorOf(unit))} ${unit}`;
}

const factors = new Map<string, number>();

function factorOf(unit: string): number {
  const factor = factors.get(unit) ?? readUnit(unit)?.factor ?? 1;
  factors.set(unit, factor);
  return factor;
}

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
