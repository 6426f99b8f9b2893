import type { Estimate } from '../../engine/probability/estimate';
import { showFixed, showPercent } from '../../language/display';

export const showChance = ({ value, low, high }: Estimate): string => (high > low ? '≈ ' : '') + showPercent(value);

export const showInterval = ({ low, high }: Estimate): string =>
  high > low ? `${showFixed(100 * low, 5)} to ${showFixed(100 * high, 5)} % (sampled, 95 %)` : 'exact';

/** Rounded down, so that "≥" holds for the digits shown too. */
export function showFloor(share: number): string {
  if (share <= 0 || share > 1 - 1e-11) return showPercent(share);
  const digits = share < 0.01 ? 1 - Math.floor(Math.log10(share)) : share < 0.9995 ? 3 : share < 0.999_95 ? 4 : 5;
  return showPercent(Math.floor(share * 10 ** digits + 1e-9) / 10 ** digits);
}
