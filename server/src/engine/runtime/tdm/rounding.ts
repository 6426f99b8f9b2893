import { SOLVER_MARGIN } from '../../math/margins';
import { wholeSlots, type PathShare } from './problem';

/**
 * Rounds a demand's paths up to whole slots, the largest first, until the demand is covered. The paper rounds all of
 * each path. `tight` rounds only what is still missing, and so gives exactly ⌈demand⌉.
 */
export function roundShares(shares: readonly PathShare[], demand: number, tight: boolean): PathShare[] {
  const rounded: PathShare[] = [];
  let missing = wholeSlots(demand);
  for (const share of shares.toSorted((a, b) => b.slots - a.slots)) {
    if (missing <= 0) break;
    const slots = Math.min(Math.max(1, Math.ceil(share.slots - SOLVER_MARGIN)), tight ? missing : Infinity);
    rounded.push({ channels: share.channels, slots });
    missing -= slots;
  }
  // What the solver's tolerance left out.
  if (missing > 0) rounded[0].slots += missing;
  return rounded;
}
