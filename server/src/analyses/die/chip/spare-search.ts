import { Appraisal, appraise, type Commitments, type Study } from '../../../engine/die/appraisal';
import { costPerDie, goodDiesAtCost, perDollar, perWafer } from '../../../engine/die/cost';
import { byPart, coreSetsOf } from '../../../engine/die/parts';
import { limitsOn } from '../../../engine/math/formula/intervals';
import { sumOf } from '../../../engine/math/numbers';
import { performanceCeiling } from '../../../engine/die/performance/expectation';
import {
  allocationOf,
  sameAllocation,
  SPARE_KINDS,
  withAllocation,
  withSpares,
  type Allocation,
  type AllocationRange,
  type Spares,
} from '../../../engine/die/spares/allocation';
import { searchSpares, type Goal } from '../../../engine/die/spares/search';
import type { WorkMeter } from '../../../engine/math/work';
import { showChange } from '../../../language/display';
import type { Effort, Task } from '../../analysis';
import { UNIT_LIMIT } from '../block';
import { LANE_LIMIT } from '../core';
import { allocationRange, keepingBins, roomForCores, type SearchLimits } from './spare-range';

export type Objective = 'cost' | 'performance_per_cost';

interface SpareQuestion extends Study, SearchLimits {
  objective: Objective;
  effort: Effort;
  leastGain: number;
}

export interface SpareOption {
  allocation: Allocation;
  /** The objective's value. */
  value: number;
  /** NaN without bins. */
  revenue: number;
}

export interface SpareAdvice {
  /** Its revenue is in the chip's own report. */
  written: Omit<SpareOption, 'revenue'>;
  /** The best of all, then the best of each single kind. Empty if none gains `leastGain`. */
  options: SpareOption[];
  proven: boolean;
  /** No allocation has a better value. */
  bound: number;
}

export const SEARCH_WORK: Record<Effort, number> = { live: 1e9, thorough: 2e10 };

/** A search of one kind of spare gets this many times less work than that of all. */
export const SINGLE_KIND_SAVING = 10;

export const spareSearchTask: Task<SpareQuestion, SpareAdvice> = {
  name: 'spare search',
  run(question, meter, progress) {
    const { design, objective, sparing, places, effort } = question;
    const written = appraise(question, meter);
    const valueOf = (appraisal: Appraisal) => (objective === 'cost' ? appraisal.cost : appraisal.performancePerCost);
    const optionOf = (appraisal: Appraisal) => ({
      allocation: allocationOf(appraisal.design),
      value: valueOf(appraisal),
      revenue: appraisal.sales?.revenue ?? NaN,
    });
    const valueOfMerit = (merit: number) =>
      objective === 'cost' ? costPerDie(design.wafer, merit) : perDollar(design.wafer, merit);
    const now = valueOf(written);
    const toBeat =
      objective === 'cost'
        ? goodDiesAtCost(design.wafer, now * (1 - question.leastGain))
        : perWafer(design.wafer, now * (1 + question.leastGain));

    const commitments = written.commitments();
    const goal = { ...goalOf(question, written, commitments, meter), toBeat: toBeat || 0 };
    const search = (range: AllocationRange, work: number, onImprovement?: Goal['onImprovement']) =>
      searchSpares(design, keepingBins(range, question, commitments), { ...goal, onImprovement }, work, meter);

    const whole = search(allocationRange(design, places, sparing), SEARCH_WORK[effort], (merit) => {
      if (now > 0 && now < Infinity) progress?.(showChange(now, valueOfMerit(merit)));
    });
    const found = whole.best ? [whole.best] : [];
    for (const range of whole.best ? singleKindRanges(question) : []) {
      const { best } = search(range, SEARCH_WORK[effort] / SINGLE_KIND_SAVING);
      if (best && !found.some((other) => sameAllocation(other, best))) found.push(best);
    }
    // Where the work ran out, a single kind may have done better than the whole search.
    const options = found
      .map((allocation) => optionOf(written.variant(withAllocation(design, allocation))))
      .filter(({ value }) => value > 0 && value < Infinity);
    const ranked = whole.proven ? options.slice(1) : options;
    ranked.sort((a, b) => (objective === 'cost' ? a.value - b.value : b.value - a.value));
    return {
      written: { allocation: allocationOf(design), value: now },
      options: whole.proven ? [...options.slice(0, 1), ...ranked] : ranked,
      proven: whole.proven,
      bound: valueOfMerit(whole.bound),
    };
  },
};

/** Each kind of spare for cores in place of the others that may change; then the spares of blocks alone. */
function singleKindRanges({ design, sparing, places }: SpareQuestion): AllocationRange[] {
  const ofCores = SPARE_KINDS.flatMap((kind) => {
    const open = coreSetsOf(design).filter(({ id }) => sparing[id].includes(kind));
    const free = { ...byPart(design.parts, () => []), ...byPart(open, () => [kind]) };
    const cleared = byPart(open, ({ id }) => sparing[id]);
    return open.length > 0 ? [allocationRange(design, places, free, cleared)] : [];
  });
  const ofBlocks = byPart(design.parts, ({ id, kind }) => (kind === 'cores' ? [] : sparing[id]));
  return [...ofCores, allocationRange(design, places, ofBlocks)];
}

/** Work units to bound the E[P] of one core set under one workload. */
const CEILING_WORK = 600;

function goalOf(
  question: SpareQuestion,
  written: Appraisal,
  commitments: Commitments,
  meter: WorkMeter,
): Omit<Goal, 'toBeat'> {
  const { design, workloads = [], objective, reticle, places } = question;
  const coreSets = coreSetsOf(design);
  const variant = (allocation: Allocation) => written.variant(withAllocation(design, allocation));
  const writable = ({ units, lanes, sharedLanes }: Spares) =>
    units <= UNIT_LIMIT && Math.max(lanes, sharedLanes) <= LANE_LIMIT;
  const room = roomForCores(design, places);
  const worth: Goal['worth'] = {
    of: (allocation) => variant(allocation).performanceSummary?.expected,
    ceiling({ high }) {
      meter.spend(CEILING_WORK * workloads.length * coreSets.length);
      return performanceCeiling(
        coreSets.map((coreSet) => withSpares(coreSet, high[coreSet.id])),
        workloads,
      );
    },
  };
  return {
    largestArea: Math.min(reticle, ...commitments.requirements.map((condition) => limitsOn(condition, 'area')[1])),
    accepts: (allocation) =>
      Object.values(allocation).every(writable) &&
      sumOf(coreSets, ({ id }) => allocation[id].units) <= room &&
      variant(allocation).keeps(commitments),
    worth: objective === 'cost' ? undefined : worth,
  };
}
