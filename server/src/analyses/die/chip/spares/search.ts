import { appraise, type Study } from '../../../../engine/die/appraisal';
import { allocationOf, sameAllocation, SPARE_KINDS, type Allocation } from '../../../../engine/die/spares/allocation';
import type { Demands, LimitKind } from '../../../../engine/die/spares/limits';
import { aimOf, type Aim, type ObjectiveName } from '../../../../engine/die/spares/objective';
import { showChange } from '../../../../language/display';
import type { Effort } from '../../../analysis';
import type { DieTask } from '../packaging';
import { advisorFor, allocationRange, singleKindRanges, type KindsByPart } from './range';

export interface SpareQuestion {
  study: Study;
  demands: Demands;
  sparing: KindsByPart;
  objective: ObjectiveName;
  effort: Effort;
  leastGain: number;
}

export interface SpareOption {
  allocation: Allocation;
  /** The objective's value. */
  value: number;
}

export interface SpareAdvice {
  aim: Aim;
  written: SpareOption;
  /** The best of all, then the best of each single kind. Empty if none gains `leastGain`. */
  options: SpareOption[];
  /** Whether the search came to its end. */
  complete: boolean;
  /** Whether it took for granted that more spares never lower power or temperature. */
  assumed: boolean;
  /** No allocation has a better value. */
  bound: number;
  /** The limits without which there would be a better design. */
  limitedBy: LimitKind[];
  /** Per mm². Only where the best option takes spares away, and is no longer the better one at some higher density. */
  breakEvenDensity?: number;
}

export const SEARCH_WORK: Record<Effort, number> = { live: 1e9, thorough: 2e10 };

/** A search of one kind of spare, or for what one limit costs, gets this many times less work than the main one. */
export const SIDE_SEARCH_SAVING = 10;

export const spareSearchTask: DieTask<SpareQuestion, SpareAdvice> = {
  name: 'spare search',
  run({ study, demands, sparing, objective: name, effort, leastGain }, meter, progress, holders) {
    const { design } = study;
    const written = appraise(study, meter, holders);
    const aim = aimOf(name, written);
    const advisor = advisorFor(written, aim, demands, meter);
    const { objective } = advisor;
    const now: SpareOption = { allocation: allocationOf(design), value: advisor.valueOf(written) };
    const toBeat = advisor.meritToBeat(leastGain);
    const sideWork = SEARCH_WORK[effort] / SIDE_SEARCH_SAVING;
    const onImprovement = (merit: number) => {
      if (now.value > 0 && now.value < Infinity) progress?.(showChange(now.value, objective.valueOf(merit)));
    };

    const range = allocationRange(design, sparing);
    const whole = advisor.search(range, { toBeat, onImprovement }, SEARCH_WORK[effort]);
    const found = whole.best ? [whole.best] : [];
    for (const own of whole.best ? singleKindRanges(design, sparing) : []) {
      const { best } = advisor.search(own, { toBeat }, sideWork);
      if (best && !found.some((other) => sameAllocation(other, best))) found.push(best);
    }
    const options = found
      .map((allocation) => ({ allocation, value: advisor.valueOf(advisor.variant(allocation)) }))
      .filter(({ value }) => Number.isFinite(value));
    // Where the work ran out, a single kind may have done better than the whole search.
    const first = options.splice(0, whole.proven ? 1 : 0);
    const ranked = [...first, ...options.sort((a, b) => objective.meritOf(b.value) - objective.meritOf(a.value))];

    const best = ranked.at(0);
    const takesAway = best && hasFewerSpares(best.allocation, now.allocation);
    return {
      aim,
      written: now,
      options: ranked,
      complete: whole.proven,
      assumed: whole.assumed,
      bound: objective.valueOf(whole.bound),
      limitedBy: advisor.limitedBy(range, advisor.meritToBeat(leastGain, (best ?? now).value), sideWork),
      breakEvenDensity: takesAway ? advisor.breakEvenDensity(best.allocation) : undefined,
    };
  },
};

const hasFewerSpares = (allocation: Allocation, than: Allocation) =>
  Object.keys(than).some((id) => SPARE_KINDS.some((kind) => allocation[id][kind] < than[id][kind]));
