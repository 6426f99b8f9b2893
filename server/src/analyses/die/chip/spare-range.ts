// Which allocations a search for a chip's spares may try.
import type { Commitments, Study } from '../../../engine/die/appraisal';
import { builtCores, type ByPart, type ChipDesign, type Part } from '../../../engine/die/design';
import { byPart, coreSetsOf } from '../../../engine/die/parts';
import { limitsOn } from '../../../engine/math/formula/intervals';
import { largest, sumOf } from '../../../engine/math/numbers';
import {
  sparesOf,
  type Allocation,
  type AllocationRange,
  type SpareKind,
  type Spares,
} from '../../../engine/die/spares/allocation';
import type { Chip } from './chip';
import { SPARING_WORDS } from './schema';

/** For each part, some kinds of its spares. */
export type KindsByPart = ByPart<readonly SpareKind[]>;

/** What limits a search, beside the chip's `require`s and bins. */
export interface SearchLimits {
  /** The kinds that may change. */
  sparing: KindsByPart;
  reticle: number;
  /** For cores, on the network. */
  places: number;
}

export function searchLimitsOf({ design, cores, reticle, places }: Chip): SearchLimits {
  const sparing = byPart(design.parts, ({ id, count }): SpareKind[] => {
    const written = cores.get(id)?.get('sparing');
    if (written) return written.map((word) => SPARING_WORDS[word]);
    // A lone unit, such as a PCIe port, is seldom one that can be built twice.
    return count > 1 ? ['units'] : [];
  });
  return { sparing, reticle, places };
}

/** The spare cores that the network has places for. One that is too small already sets no limit. */
export function roomForCores(design: ChipDesign, places: number): number {
  const coreSets = coreSetsOf(design);
  return sumOf(coreSets, builtCores) > places ? Infinity : places - sumOf(coreSets, ({ count }) => count);
}

/** The `free` kinds are open and the `cleared` ones are 0. All else stays as written. */
export function allocationRange(
  design: ChipDesign,
  places: number,
  free: KindsByPart,
  cleared: KindsByPart = {},
): AllocationRange {
  const end = (part: Part, open: number): Spares => {
    const spares = sparesOf(part);
    for (const kind of cleared[part.id] ?? []) spares[kind] = 0;
    for (const kind of free[part.id]) spares[kind] = open;
    return spares;
  };
  const room = roomForCores(design, places);
  return {
    low: byPart(design.parts, (part) => end(part, 0)),
    high: byPart(design.parts, (part) => {
      const most = end(part, Infinity);
      return part.kind === 'cores' ? { ...most, units: Math.min(most.units, room) } : most;
    }),
  };
}

/** Spares the search from finding out, one allocation at a time, that a bin needs more units. */
export function keepingBins(
  range: AllocationRange,
  { design, binning }: Study,
  { bins }: Commitments,
): AllocationRange {
  const raise = (allocation: Allocation) =>
    byPart(design.parts, ({ id, count }) => {
      const name = binning?.partNames[id];
      const units = name === undefined ? 0 : largest(bins.map((condition) => limitsOn(condition, name)[0]));
      return { ...allocation[id], units: Math.max(allocation[id].units, Math.floor(units) - count) };
    });
  return { low: raise(range.low), high: raise(range.high) };
}
