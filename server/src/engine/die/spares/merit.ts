// What a search for spares makes largest, and how that is bounded.
import { bisect, sumOf } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { dieCost, goodDiesAtCost } from '../cost';
import type { ChipDesign } from '../design';
import { largestAreaFor, mostDies } from '../wafer/dies-per-wafer';
import { withAllocation, type Allocation, type AllocationRange } from './allocation';
import type { Level } from './survival-bounds';

/** A design's merit is what a wafer of it gives. Without a `measure`, that is its good dies. */
export interface Goal {
  /** Only a merit above this is of interest. */
  toBeat: number;
  largestArea: number;
  measure?: Measure;
  /** It is asked only about an allocation that beats all before it. */
  accepts?(allocation: Allocation): boolean;
  /** Whether it is plain that no allocation in a range is accepted. */
  excludes?(range: AllocationRange): boolean;
  /** The first allocation that beats `toBeat` will do. */
  anyWillDo?: boolean;
  onImprovement?(merit: number): void;
}

/** A merit, with its bound: dies × (`floor` + the worth of the `levels` that a die reaches) × `ceiling`. */
export interface Measure {
  /** Undefined where it cannot be worked out, which leaves the search without a proof. */
  of: (allocation: Allocation) => number | undefined;
  /** Without any, a working die is worth 1. */
  levels?: Level[];
  floor?: number;
  ceiling?: (range: AllocationRange) => number;
  /** In place of dies × share, for a merit that is not in proportion to them. It rises with both, and falls with area. */
  meritAtBest?: (area: number, dies: number, share: number) => number;
}

/**
 * The good dies that a wafer's plain price buys. A network that may lose routers ties the parts together, and the field
 * makes cost jump with area. So designs are bounded without either, and measured with both.
 */
export function goodDies(design: ChipDesign, meter: WorkMeter): Measure {
  return { of: (allocation) => goodDiesAtCost(design.wafer, dieCost(withAllocation(design, allocation), meter).cost) };
}

export const WORKING: Level[] = [{ worth: 1, conditions: {} }];

/** Enough to find an area to within a mm² or so. */
const AREA_HALVINGS = 16;

/** No die larger than this can have a merit above `merit`. */
export function largestUsefulArea({ wafer }: ChipDesign, measure: Measure | undefined, merit: number): number {
  const { levels = WORKING, floor = 0, ceiling, meritAtBest } = measure ?? {};
  if (meritAtBest)
    return bisect(
      largestAreaFor(wafer, 1),
      0,
      (area) => meritAtBest(area, mostDies(wafer, area), 1) <= merit,
      AREA_HALVINGS,
    );
  const mostWorth = floor + sumOf(levels, ({ worth }) => worth);
  return largestAreaFor(wafer, ceiling || mostWorth === 0 ? 1 : Math.max(1, merit / mostWorth));
}
