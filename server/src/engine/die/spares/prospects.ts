import { largest } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';

/** A bound on some choices for parts not yet decided: none of them does more for a design than this would. */
export interface Prospect {
  /** What the spares add. */
  area: number;
  /** By condition. */
  survival: number[];
}

const MOST_PROSPECTS = 48;

/**
 * Bounds every pair from two lists with a short list, in order of area. Pairs of like area merge into their best under
 * each condition. Merging all would be too hopeful: it would add spares only on the dies that turn out to need them.
 * Each mm² above a merged prospect's area counts as a loss of e^−`decay`, for the dies that it displaces.
 */
export function combine(first: Prospect[], second: Prospect[], decay: number, meter: WorkMeter): Prospect[] {
  const span = largest(first.map(({ area }) => area)) + largest(second.map(({ area }) => area));
  const merged = new Map<number, Prospect>();
  for (const a of first) {
    meter.spend(second.length * (40 + 2 * a.survival.length));
    for (const b of second) {
      const area = a.area + b.area;
      // The square root keeps small areas, where the best choices lie, further apart.
      const bucket = span === 0 ? 0 : Math.floor(MOST_PROSPECTS * Math.sqrt(area / span));
      const prospect = merged.get(bucket) ?? { area, survival: a.survival.map(() => 0) };
      merged.set(bucket, prospect);
      const least = Math.min(area, prospect.area);
      const keep = Math.exp(decay * (least - prospect.area));
      const add = Math.exp(decay * (least - area));
      const { survival } = prospect;
      for (let i = 0; i < survival.length; i++) {
        survival[i] = Math.max(keep * survival[i], add * a.survival[i] * b.survival[i]);
      }
      prospect.area = least;
    }
  }
  return [...merged.values()].sort((a, b) => a.area - b.area);
}
