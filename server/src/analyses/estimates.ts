// How every block gives a sampled figure: marked in a lens, and with its interval in tables, hovers and JSON.
import { NOISE_MARGIN } from '../engine/math/margins';
import type { Estimate } from '../engine/math/probability/estimate';
import { showFixed, showPercent } from '../language/display';

type Show = (value: number) => string;

/** The line for every section that holds a `showEstimate`. */
export const INTERVALS = 'Sampled figures are marked ≈, with their 95 % interval in brackets.';

/** Whether an interval has no more width than rounding gives it. */
const isExact = ({ value, low, high }: Estimate) => high - low <= NOISE_MARGIN * Math.abs(value);

/** "≈ 1.092", or "1.092" if it is exact. */
export const showAbout = (estimate: Estimate, show: Show): string =>
  (isExact(estimate) ? '' : '≈ ') + show(estimate.value);

/** "≈ 1.092 (1.086 to 1.098)". An interval that does not reach the digits shown is left out. */
export function showEstimate(estimate: Estimate, show: Show): string {
  const showEnd = (end: number) => (end < Infinity ? show(end) : 'unknown');
  const low = showEnd(estimate.low);
  const high = showEnd(estimate.high);
  return showAbout(estimate, show) + (isExact(estimate) || low === high ? '' : ` (${low} to ${high})`);
}

/** A sampled share, with the digits that a narrow interval near 100 % needs. */
export const showSampledShare = (estimate: Estimate): string =>
  showEstimate(estimate, isExact(estimate) ? showPercent : (share) => `${showFixed(100 * share, 5)} %`);

/** `name` and `nameInterval`, for a JSON result. An end that the samples cannot give is null. */
export const withInterval = (name: string, estimate: Estimate | undefined): Record<string, unknown> | undefined =>
  estimate && {
    [name]: estimate.value,
    [`${name}Interval`]: [estimate.low, estimate.high < Infinity ? estimate.high : null],
  };
