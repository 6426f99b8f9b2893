import { builtUnits } from '../../engine/bins/shares';
import { builtCores } from '../../engine/chip/design';
import { limitsOn } from '../../engine/formula/intervals';
import { sumOf } from '../../engine/numbers';
import { performanceCeiling } from '../../engine/performance/expectation';
import {
  allocationOf,
  sameAllocation,
  SPARE_KINDS,
  withAllocation,
  type Allocation,
  type AllocationRange,
  type SpareKind,
} from '../../engine/spares/allocation';
import { searchSpares, type Goal } from '../../engine/spares/search';
import type { WorkMeter } from '../../engine/work';
import { showChange } from '../../language/display';
import type { Effort, Task } from '../analysis';
import { UNIT_LIMIT } from '../block';
import { LANE_LIMIT } from '../core';
import { Appraisal, type Commitments, type Study } from './appraisal';

export type Objective = 'cost' | 'performance_per_cost';

interface SpareQuestion extends Study {
  objective: Objective;
  /** For each group, the kinds that may change. */
  sparing: SpareKind[][];
  reticle: number;
  /** For cores. */
  places: number;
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

export const spareSearchTask: Task<SpareQuestion, SpareAdvice> = {
  name: 'spare search',
  run(question, meter, progress) {
    const { design, objective, sparing, effort } = question;
    const written = new Appraisal(question, design, meter);
    const valueOf = (appraisal: Appraisal) => (objective === 'cost' ? appraisal.cost : appraisal.performancePerCost);
    const optionOf = (appraisal: Appraisal) => ({
      allocation: allocationOf(appraisal.design),
      value: valueOf(appraisal),
      revenue: appraisal.revenue,
    });
    const valueOfMerit = (merit: number) =>
      objective === 'cost' ? design.wafer.cost / merit : merit / design.wafer.cost;
    const now = valueOf(written);
    const toBeat =
      objective === 'cost'
        ? design.wafer.cost / (now * (1 - question.leastGain))
        : now * (1 + question.leastGain) * design.wafer.cost;

    const commitments = written.commitments();
    const goal = { ...goalOf(question, commitments, meter), toBeat: toBeat || 0 };
    const search = (range: AllocationRange, work: number, onImprovement?: Goal['onImprovement']) =>
      searchSpares(design, keepingBins(range, question, commitments), { ...goal, onImprovement }, work, meter);

    const whole = search(rangeOf(question, sparing, [], true), SEARCH_WORK[effort], (merit) => {
      if (now > 0 && now < Infinity) progress?.(showChange(now, valueOfMerit(merit)));
    });
    const found = whole.best ? [whole.best] : [];
    for (const kind of whole.best ? [...SPARE_KINDS, 'blocks'] : []) {
      const free = sparing.map((kinds) => kinds.filter((allowed) => allowed === kind));
      if (kind !== 'blocks' && free.flat().length === 0) continue;
      const cleared = sparing.map((kinds, group) => (free[group].length > 0 ? kinds : []));
      const { best } = search(rangeOf(question, free, cleared, kind === 'blocks'), SEARCH_WORK[effort] / 10);
      if (best && !found.some((other) => sameAllocation(other, best))) found.push(best);
    }
    // Where the work ran out, a single kind may have done better than the whole search.
    const options = found
      .map((allocation) => optionOf(new Appraisal(question, withAllocation(design, allocation), meter)))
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

function goalOf(question: SpareQuestion, commitments: Commitments, meter: WorkMeter): Omit<Goal, 'toBeat'> {
  const { design, sources, objective, reticle } = question;
  const appraise = (allocation: Allocation) => new Appraisal(question, withAllocation(design, allocation), meter);
  const writable = (spares: readonly number[]) =>
    spares.every((count, kind) => count <= (kind === 0 ? UNIT_LIMIT : LANE_LIMIT));
  const room = roomForCores(question);
  const worth: Goal['worth'] = {
    of: (allocation) => appraise(allocation).performance?.expected,
    ceiling({ high }) {
      meter.spend(600 * sources.length * design.groups.length);
      return performanceCeiling(withAllocation(design, high).groups, sources);
    },
  };
  return {
    largestArea: Math.min(reticle, ...commitments.requirements.map((condition) => limitsOn(condition, 'area')[1])),
    accepts: (allocation) =>
      allocation.every(writable) &&
      sumOf(design.groups, (_, group) => allocation[group][0]) <= room &&
      appraise(allocation).keeps(commitments),
    worth: objective === 'cost' ? undefined : worth,
  };
}

/** The spare cores that the network has places for. One that is too small already sets no limit. */
function roomForCores({ design, places }: Pick<SpareQuestion, 'design' | 'places'>): number {
  return sumOf(design.groups, builtCores) > places ? Infinity : places - sumOf(design.groups, ({ count }) => count);
}

/** For each group the `free` kinds are open and the `cleared` ones are 0. All else stays as written. */
export function rangeOf(
  question: Pick<SpareQuestion, 'design' | 'places'>,
  free: SpareKind[][],
  cleared: SpareKind[][],
  blocks: boolean,
): AllocationRange {
  const { design } = question;
  const end = (open: number) =>
    allocationOf(design).map((spares, part) => {
      const block = part >= design.groups.length ? design.blocks[part - design.groups.length] : undefined;
      if (block) return blocks && block.count > 1 ? [open] : spares;
      return SPARE_KINDS.map((kind, index) =>
        free[part].includes(kind) ? open : cleared.at(part)?.includes(kind) ? 0 : spares[index],
      );
    });
  return {
    low: end(0),
    high: end(Infinity).map((spares) =>
      spares.length > 1 ? spares.with(0, Math.min(spares[0], roomForCores(question))) : spares,
    ),
  };
}

/** Spares the search from finding out, one allocation at a time, that a bin needs more units. */
function keepingBins(
  { low, high }: AllocationRange,
  { design, binning }: Study,
  { bins }: Commitments,
): AllocationRange {
  const written = allocationOf(design);
  const needed = builtUnits(design).map((built, part) => {
    const units = Math.max(0, ...bins.map((condition) => limitsOn(condition, binning.partNames[part])[0]));
    return Math.floor(units) - (built - written[part][0]);
  });
  const raise = (allocation: Allocation) =>
    allocation.map((spares, part) => spares.with(0, Math.max(spares[0], needed[part])));
  return { low: raise(low), high: raise(high) };
}
