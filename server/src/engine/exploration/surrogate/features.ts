// Settings as the inputs of a response surface.
import { ROUNDING_MARGIN } from '../../math/margins';
import { sum, sumOf, upTo } from '../../math/numbers';
import type { SimulationProblem } from './study';

/** The furthest from the mean that a prediction may lie, in standard deviations. It keeps a wild one finite. */
const MOST_DEVIATIONS = 20;

type Encoder = (values: readonly number[]) => number[];

/**
 * Maps each axis onto 0 to 1, by its logarithm if it is positive, since doubling matters alike at any size. An axis of
 * more than two names takes a column for each. One that never changes takes none.
 */
export function encoderOf(rows: readonly (readonly number[])[], named: readonly boolean[] = []): Encoder {
  const axes = upTo(rows[0]?.length ?? 0).map((axis): ((value: number) => number[]) => {
    const levels = [...new Set(rows.map((row) => row[axis]))].sort((a, b) => a - b);
    if (levels.length === 1) return () => [];
    if (named[axis] && levels.length > 2) return (value) => levels.map((level) => (level === value ? Math.SQRT1_2 : 0));
    const scale = levels[0] > 0 ? Math.log : (value: number) => value;
    const low = scale(levels[0]);
    const high = scale(levels[levels.length - 1]);
    return (value) => [(scale(value) - low) / (high - low || 1)];
  });
  return (values) => axes.flatMap((encode, axis) => encode(values[axis]));
}

export const featuresOf = ({ settings, named }: SimulationProblem): number[][] =>
  settings.map(encoderOf(settings, named));

export function squaredDistance(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let axis = 0; axis < a.length; axis++) total += (a[axis] - b[axis]) ** 2;
  return total;
}

/** What a surface is fitted to. */
export interface Sample {
  inputs: readonly number[];
  target: number;
}

export type Surface = (inputs: readonly number[]) => number;

/** Logarithms of measurements with mean 0 and variance 1, so that errors are relative; and the way back. */
export function standardised(values: readonly number[]): { targets: number[]; restore: (target: number) => number } {
  const logarithms = values.map(Math.log);
  const mean = sum(logarithms) / values.length;
  const spread = Math.sqrt(sumOf(logarithms, (value) => (value - mean) ** 2) / values.length);
  const scale = spread > ROUNDING_MARGIN ? spread : 1;
  return {
    targets: logarithms.map((value) => (value - mean) / scale),
    restore: (target) => Math.exp(mean + scale * Math.max(-MOST_DEVIATIONS, Math.min(MOST_DEVIATIONS, target || 0))),
  };
}
