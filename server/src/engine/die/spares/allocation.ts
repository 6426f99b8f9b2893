import type { ByPart, ChipDesign, Die, Part } from '../design';
import { byPart, mapParts } from '../parts';

/** The spares of one part. A block has only units. */
export interface Spares {
  /** Cores, or the units of a block. */
  units: number;
  /** For each core. */
  lanes: number;
  /** For each cluster. */
  sharedLanes: number;
}

export type SpareKind = keyof Spares;

export const SPARE_KINDS: readonly SpareKind[] = ['units', 'lanes', 'sharedLanes'];

export const NO_SPARES: Spares = { units: 0, lanes: 0, sharedLanes: 0 };

/** The spares of every part of a die. */
export type Allocation = ByPart<Spares>;

/** Every allocation from `low` to `high`, where Infinity leaves a number open. */
export interface AllocationRange {
  low: Allocation;
  high: Allocation;
}

export const allocationOf = ({ parts }: Die): Allocation => byPart(parts, sparesOf);

export const withAllocation = (design: ChipDesign, allocation: Allocation): ChipDesign =>
  mapParts(design, (part) => withSpares(part, allocation[part.id]));

/** The kinds of spare that a part can have. */
export const spareKindsOf = (part: Part): readonly SpareKind[] => (part.kind === 'cores' ? SPARE_KINDS : ['units']);

export function sparesOf(part: Part): Spares {
  if (part.kind !== 'cores') return { ...NO_SPARES, units: part.spares };
  return { units: part.spareCores, lanes: part.spareLanes, sharedLanes: part.sharedLanes };
}

export function withSpares<P extends Part>(part: P, { units, lanes, sharedLanes }: Spares): P {
  if (part.kind !== 'cores') return { ...part, spares: units };
  return { ...part, spareCores: units, spareLanes: lanes, sharedLanes };
}

export const sameSpares = (a: Spares, b: Spares): boolean => SPARE_KINDS.every((kind) => a[kind] === b[kind]);

/** Both are for one die. */
export const sameAllocation = (a: Allocation, b: Allocation): boolean =>
  Object.keys(a).every((id) => sameSpares(a[id], b[id]));
