import { dieArea } from '../chip/area';
import { SMALLEST_YIELD } from '../chip/cost';
import { builtCores, withGroup, type ChipDesign } from '../chip/design';
import { sumOf } from '../numbers';
import { diesPerWafer } from '../wafer/dies-per-wafer';
import type { WorkMeter } from '../work';
import { timedYield, type TimedChip } from './timed-yield';

export interface Respared {
  group: number;
  spareCores: number;
  yield: number;
  cost: number;
}

export interface SpareRoom {
  /** The groups whose spare cores may change. */
  groups: number[];
  largestDie: number;
  /** Absent where there is no limit. */
  places?: number;
}

/** For each group, the number of spare cores above its own that makes a die which meets `period` cheapest. */
export function sparesForPeriod(
  chip: TimedChip,
  period: number,
  { groups, largestDie, places = Infinity }: SpareRoom,
  work: number,
  meter: WorkMeter,
  isAllowed: (design: ChipDesign) => boolean,
): Respared[] {
  const { wafer } = chip.design;
  return groups.flatMap((group) => {
    const own = chip.design.groups[group];
    let best: Respared | undefined;
    meter.attempt(work / groups.length, () => {
      // Past a hundred, one more spare matters little, so the steps grow.
      for (let spareCores = own.spareCores + 1; ; spareCores += Math.ceil(spareCores / 100)) {
        const design = withGroup(chip.design, group, { ...own, spareCores });
        const dies = diesPerWafer(wafer, dieArea(design), meter);
        if (dieArea(design) > largestDie || dies < 1 || sumOf(design.groups, builtCores) > places) return;
        if (best && wafer.cost / (dies * wafer.yield) >= best.cost) return;
        const share = timedYield({ ...chip, design }, period, meter);
        const cost = wafer.cost / (dies * share);
        if (share >= SMALLEST_YIELD && cost < (best?.cost ?? Infinity) && isAllowed(design))
          best = { group, spareCores, yield: share, cost };
      }
    });
    return best ? [best] : [];
  });
}
