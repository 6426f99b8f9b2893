import type { Estimate } from '../../engine/probability/estimate';
import { showFixed, showPercent } from '../../language/display';

export const showChance = ({ value, low, high }: Estimate): string => (high > low ? '≈ ' : '') + showPercent(value);

export const showCertainty = ({ low, high }: Estimate): string =>
  high > low ? `${showFixed(100 * low, 5)} to ${showFixed(100 * high, 5)} % (sampled, 95 %)` : 'exact';
