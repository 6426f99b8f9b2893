// The best spares for an objective within a design's limits, and which of those stand in the way of better ones.
import { LRUCache } from 'lru-cache';
import { bisect, smallest } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { Appraisal } from '../appraisal';
import { withDensityFactor, type ChipDesign } from '../design';
import { figureOf } from '../figures';
import { partsIn } from '../parts';
import { withAllocation, type Allocation, type AllocationRange } from './allocation';
import { keeps, type Limit, type LimitKind } from './limits';
import { largestUsefulArea, type Goal } from './merit';
import { objectiveOf, type Aim, type Objective } from './objective';
import { searchSpares, type SearchOutcome } from './search';

export interface LimitedOutcome extends SearchOutcome {
  /** Whether ranges were passed over by the rule that more spares never lower power or temperature. */
  assumed: boolean;
}

/** Appraisals that a search may come back to. One with a model of heat holds some MB. */
const KEPT_APPRAISALS = 16;

/** The densities tried for a break-even are up to 2 to this power times the present one. */
const MOST_DOUBLINGS = 10;
const BREAK_EVEN_HALVINGS = 14;

export class SpareAdvisor {
  readonly objective: Objective;
  private readonly appraisals = new LRUCache<string, Appraisal>({ max: KEPT_APPRAISALS });
  private readonly verdicts = new Map<Limit, Map<string, boolean>>();
  /** The limits that have turned some design down. */
  private readonly met = new Set<Limit>();

  /** `writable` tells the designs that the language can state. With more spares, one that is not never is. */
  constructor(
    private readonly written: Appraisal,
    aim: Aim,
    private readonly limits: Limit[],
    private readonly writable: (design: ChipDesign) => boolean,
    private readonly meter: WorkMeter,
  ) {
    this.objective = objectiveOf(aim, written, (allocation) => this.variant(allocation), meter);
  }

  variant(allocation: Allocation): Appraisal {
    const key = JSON.stringify(allocation);
    const appraisal = this.appraisals.get(key) ?? this.written.variant(withAllocation(this.written.design, allocation));
    this.appraisals.set(key, appraisal);
    return appraisal;
  }

  valueOf(appraisal: Appraisal): number {
    return figureOf(appraisal, this.objective.figure);
  }

  /** The merit of a design that is better by `gain` than this one, or than the written one. */
  meritToBeat(gain: number, value = this.valueOf(this.written)): number {
    const { objective } = this;
    return objective.meritOf(objective.improved(value, gain)) || 0;
  }

  /** Costly limits are left out at first, since the best design without them usually keeps them. */
  search(range: AllocationRange, goal: Pick<Goal, 'toBeat' | 'onImprovement'>, work: number): LimitedOutcome {
    const { limits, meter } = this;
    const start = meter.spent;
    if (!limits.some((limit) => limit.costly && this.met.has(limit))) {
      const cheap = limits.filter(({ costly }) => !costly);
      const hopeful = cheap.length < limits.length ? { toBeat: goal.toBeat } : goal;
      const outcome = this.searchWithin(range, hopeful, cheap, cheap.length < limits.length ? work / 2 : work);
      const { best } = outcome;
      if (!best || limits.every((limit) => this.holds(limit, best))) return outcome;
    }
    return this.searchWithin(range, goal, limits, Math.max(work / 2, work - (meter.spent - start)));
  }

  /** The kinds of limit without which some allocation would beat `merit`. `work` is for each. */
  limitedBy(range: AllocationRange, merit: number, work: number): LimitKind[] {
    const usefulArea = largestUsefulArea(this.written.design, this.objective.measure, merit);
    const suspects = this.limits.filter((limit) => this.met.has(limit) || (limit.largestArea ?? Infinity) < usefulArea);
    return [...new Set(suspects.map(({ kind }) => kind))].filter((kind) => {
      const others = this.limits.filter((limit) => limit.kind !== kind);
      const { best } = this.searchWithin(range, { toBeat: merit, anyWillDo: true }, others, work);
      // After a search that was cut short, a better design need not break any limit.
      return (
        best &&
        !keeps(
          this.variant(best),
          this.limits.filter((limit) => limit.kind === kind),
        )
      );
    });
  }

  /** The density above the present one at which the written design is as good as this better one, if there is one. */
  breakEvenDensity(allocation: Allocation): number | undefined {
    const { written, objective } = this;
    const { defects } = written.design;
    const leadAt = (doublings: number) => {
      const design = { ...written.design, defects: withDensityFactor(defects, 2 ** doublings) };
      const [before, after] = [design, withAllocation(design, allocation)].map((own) =>
        objective.meritOf(this.valueOf(written.variant(own))),
      );
      return after - before;
    };
    for (let doublings = 1; doublings <= MOST_DOUBLINGS && defects.density > 0; doublings++) {
      const lead = leadAt(doublings);
      if (lead < 0)
        return defects.density * 2 ** bisect(doublings - 1, doublings, (own) => leadAt(own) > 0, BREAK_EVEN_HALVINGS);
      if (!(lead > 0)) break;
    }
    return undefined;
  }

  private searchWithin(
    range: AllocationRange,
    given: Omit<Goal, 'largestArea'>,
    limits: Limit[],
    work: number,
  ): LimitedOutcome {
    const { objective, written, meter } = this;
    let assumed = false;
    const failsThroughout = (limit: Limit, { low, high }: AllocationRange) => {
      // A costly limit is not tried on ranges until it has turned a design down.
      if (!limit.failsAlsoWith || (limit.costly && !this.met.has(limit))) return false;
      if (this.holds(limit, limit.failsAlsoWith === 'more' ? low : high)) return false;
      assumed ||= limit.costly ?? false;
      return true;
    };
    const isWritable = (allocation: Allocation) => this.writable(withAllocation(written.design, allocation));
    const mayExclude =
      limits.some(({ failsAlsoWith }) => failsAlsoWith) ||
      partsIn(written.design).some((part) => part.kind === 'group' || (part.kind === 'cores' && part.host));
    const goal: Goal = {
      ...given,
      largestArea: smallest(limits.map(({ largestArea = Infinity }) => largestArea)),
      measure: objective.measure,
      accepts: (allocation) => isWritable(allocation) && limits.every((limit) => this.holds(limit, allocation)),
      excludes: mayExclude
        ? (own) => !isWritable(own.low) || limits.some((limit) => failsThroughout(limit, own))
        : undefined,
    };
    const outcome = searchSpares(objective.bounded, range, goal, work, meter);
    return { ...outcome, assumed };
  }

  private holds(limit: Limit, allocation: Allocation): boolean {
    const key = JSON.stringify(allocation);
    const verdicts = this.verdicts.get(limit) ?? new Map<string, boolean>();
    this.meter.spend(20 * key.length);
    const holds = verdicts.get(key) ?? limit.holds(this.variant(allocation));
    this.verdicts.set(limit, limit.costly ? verdicts.set(key, holds) : verdicts);
    if (!holds) this.met.add(limit);
    return holds;
  }
}
