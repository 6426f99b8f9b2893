import { floorWithMargin } from '../../../engine/math/margins';
import type { Estimate } from '../../../engine/math/probability/estimate';
import { showPercent } from '../../../language/display';
import { showAbout } from '../../estimates';

export const showChance = (chance: Estimate): string => showAbout(chance, showPercent);

/** Rounded down, so that "≥" holds for the digits shown too. */
export function showFloor(share: number): string {
  if (share <= 0 || share > 1 - 1e-11) return showPercent(share);
  const digits = share < 0.01 ? 1 - Math.floor(Math.log10(share)) : share < 0.9995 ? 3 : share < 0.999_95 ? 4 : 5;
  return showPercent(floorWithMargin(share * 10 ** digits) / 10 ** digits);
}
