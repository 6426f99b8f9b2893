// How a chip's results and a design's values are named and shown.
import { AREA, MONEY, sameDimension, TEMPERATURE } from '../../../language/dimension';
import { showArea, showChange, showFixed, showMoney, showPercent, showQuantity } from '../../../language/display';
import { readUnit } from '../../../language/units';
import { showLife, showLifetimePerformance, showPerWatt } from '../../die/chip/power/words';
import { showPerCost, showPerformance } from '../../die/chip/workloads';
import { RESULTS } from './schema';
import { choiceAt, valuesAt, type DesignSpace } from './space';
import { resultUnitOf } from './values';

/** Whether a result's unit is made from that of the workloads. */
export const isPerformance = (name: string): boolean => Object.hasOwn(PER_PERFORMANCE, name);

/** A result's symbol, with which its description starts, or else its name in words. */
export const labelOf = (name: string): string =>
  /^(E\[\w+\](\/C)?|Ê_s)/.exec(RESULTS[name].description)?.[0] ?? name.replaceAll('_', ' ').replace(/\bnre\b/, 'NRE');

/** How some results are shown, from their values in base units. */
const SHOWN: Record<string, ((value: number, unit: string) => string) | undefined> = {
  yield: showPercent,
  network_yield: showPercent,
  reticle_utilisation: showPercent,
  quality: showPercent,
  performance_per_cost: showPerCost,
  performance_per_watt: showPerWatt,
  lifetime: showLife,
  lifetime_performance: showLifetimePerformance,
};

/** `value` is as in JSON, and `unit` is that of the performance. */
export function showResult(name: string, value: number, unit: string): string {
  const { dimension, scale = 1 } = RESULTS[name];
  const own = SHOWN[name];
  if (own) return own(value * scale, unit);
  if (isPerformance(name)) return showPerformance(value, unit);
  if (sameDimension(dimension, MONEY)) return showMoney(value);
  if (sameDimension(dimension, TEMPERATURE)) return `${showFixed(value, 4)} K`;
  return sameDimension(dimension, AREA) ? showArea(value) : showQuantity(value * scale, dimension, 3);
}

/** The results that are measured in the workload's own unit, each with what follows that unit. */
const PER_PERFORMANCE: Record<string, string> = {
  expected_performance: '',
  single_estimate: '',
  performance_per_cost: 'per USD',
  performance_per_watt: 'per W',
  lifetime_performance: '× years',
};

/** The unit of a result in JSON. */
export function unitOfResult(name: string, unit: string): string {
  if (isPerformance(name)) return `${unit} ${PER_PERFORMANCE[name]}`.trim();
  return name === 'lifetime' ? 'years' : resultUnitOf(RESULTS[name].dimension);
}

/** The unit in which figures up to `most` read well on a plot, and its size in the unit of JSON. */
export function plotUnitOf(name: string, most: number, unit: string): { unit: string; factor: number } {
  if (SHOWN[name] === showPercent) return { unit: '%', factor: 0.01 };
  const prefixed = isPerformance(name) && unit === 'op/s' ? showPerformance(most, unit).split(' ')[1] : undefined;
  return { unit: unitOfResult(name, prefixed ?? unit), factor: (prefixed && readUnit(prefixed)?.factor) || 1 };
}

export const withUnit = (label: string, unit: string): string => (unit ? `${label} (${unit})` : label);

/** Such as "n = 6, mode = hot": for all axes, or those that are `wanted`. */
export const showValues = ({ axes }: DesignSpace, index: number, wanted?: number[]): string =>
  valuesAt(axes, choiceAt(axes, index))
    .flatMap(({ text }, axis) => (wanted?.includes(axis) === false ? [] : `${axes[axis].name} = ${text}`))
    .join(', ');

/** The relative change of a result. Where that has no meaning, as from 0, both values are shown. */
export function showGain(name: string, from: number, to: number, unit: string): string {
  return from > 0 && to > 0 ? showChange(from, to) : `${showResult(name, from, unit)} → ${showResult(name, to, unit)}`;
}
