// What samples say, and how sure it is.
import { sum, sumOf } from '../numbers';

/** With its 95 % interval. An exact figure has no width. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

/** The 97.5th percentile of the standard normal distribution. */
const Z_95 = 1.959963984540054;

export const exactly = (value: number): Estimate => ({ value, low: value, high: value });

/** Wilson's (1927) interval, which keeps a width when all trials, or none, succeed. */
export function estimateShare(successes: number, trials: number): Estimate {
  const value = successes / trials;
  const prior = Z_95 ** 2 / trials;
  const middle = (value + prior / 2) / (1 + prior);
  const half = Math.sqrt(prior * (value * (1 - value) + prior / 4)) / (1 + prior);
  return { value, low: successes === 0 ? 0 : middle - half, high: successes === trials ? 1 : middle + half };
}

/** The normal approximation, which wants 30 samples or more. */
export function estimateMean(samples: readonly number[]): Estimate {
  const value = sum(samples) / samples.length;
  const variance = sumOf(samples, (sample) => (sample - value) ** 2) / (samples.length - 1);
  const half = Z_95 * Math.sqrt(variance / samples.length);
  return { value, low: value - half, high: value + half };
}

/** The least sample that this share of them do not exceed. */
export function quantile(samples: readonly number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * samples.length) - 1)];
}
