import { appraise, type Study } from '../appraisal';
import { dieArea } from '../area';
import { costAtYield } from '../cost';
import { builtCores, type PartId } from '../design';
import { coreSetIn, coreSetsOf, withPart } from '../parts';
import { sumOf } from '../../math/numbers';
import { diesPerWafer } from '../wafer/dies-per-wafer';
import { WorkMeter } from '../../math/work';

/** More spare cores for one core set, with the yield and the cost that they give at the target clock. */
export interface ClockSpares {
  coreSet: PartId;
  spareCores: number;
  yield: number;
  cost: number;
}

export interface SpareRoom {
  /** The core sets whose spare cores may change. */
  coreSets: PartId[];
  largestDie: number;
  /** Absent where there is no limit. */
  places?: number;
}

/** Past this many, one more spare matters little, so the steps grow. */
const SINGLE_STEPS = 100;

/**
 * For each core set, the number of spare cores above its own that makes a die which reaches the study's clock cheapest.
 * What the study asks of the chip, and holds now, holds with these spares too.
 */
export function sparesForClock(study: Study, room: SpareRoom, work: number, meter: WorkMeter): ClockSpares[] {
  const { coreSets, largestDie, places = Infinity } = room;
  const { wafer } = study.design;
  const written = appraise(study, meter);
  const commitments = written.commitments();
  return coreSets.flatMap((id) => {
    const own = coreSetIn(study.design, id);
    let best: ClockSpares | undefined;
    meter.attempt(work / coreSets.length, () => {
      for (let spareCores = own.spareCores + 1; ; spareCores += Math.ceil(spareCores / SINGLE_STEPS)) {
        const design = withPart(study.design, { ...own, spareCores });
        const dies = diesPerWafer(wafer, dieArea(design), meter);
        if (dieArea(design) > largestDie || dies < 1 || sumOf(coreSetsOf(design), builtCores) > places) return;
        if (best && costAtYield(wafer, dies, wafer.yield) >= best.cost) return;
        const variant = written.variant(design);
        const { atClock } = variant;
        if (atClock && atClock.cost < (best?.cost ?? Infinity) && variant.keeps(commitments))
          best = { coreSet: id, spareCores, yield: atClock.yield, cost: atClock.cost };
      }
    });
    return best ? [best] : [];
  });
}
