// The classes of working die, apart for each bin that they are sold in.
import { sortDies, type Sorting } from '../bins/shares';
import { counterOf, type Count } from '../census/counts';
import { hasLaneSpares, helperOf, type ByPart, type CoreSet, type Die } from '../design';
import { flatCoreSets, hotGroupsOf } from '../flat-die';
import { coreSetsOf } from '../parts';
import { casesOf } from '../network-yield/cases';
import { sum, sumOf } from '../../math/numbers';
import { Tally, TALLY_WORK, type Outcome } from '../../math/probability/tally';
import type { WorkMeter } from '../../math/work';
import { survivalOfAll } from '../yield/die-yield';
import { classOf, coreFields, type ActiveCores } from './die-class';

/** The working dies that one bin takes, or that none does. */
export interface Grade {
  bin?: number;
  enabled: ByPart<number>;
  /** Of the working dies. */
  share: number;
  /** The likeliest first. Their chances add up to 1. */
  classes: Outcome[];
}

export interface Grading {
  /** Only those that have dies. Their shares add up to 1. */
  grades: Grade[];
  /** The share of working dies that is in no class, because its terms were too unlikely to follow. */
  dropped: number;
}

export const NO_SORTING: Sorting = { bins: [], waferYield: 1 };

/** Terms are dropped that hold less than `cutoff` of the working dies. Some dies must work. */
export function gradingOf(die: Die, sorting: Sorting, cutoff: number, meter: WorkMeter): Grading {
  const working = sumOf(casesOf(die, meter), (own) =>
    survivalOfAll(own.die.parts, own.condition, meter, own.condition.weight),
  );
  const groups = hotGroupsOf(die);
  const counts = [...coreSetsOf(die).flatMap(countsThatMatter), ...groups.map(({ id }): Count => ({ part: id }))];
  const { lots, outcomes } = sortDies(die, sorting, counts.map(counterOf), cutoff * working, meter);
  const kept = sum(outcomes.chances);

  const grades = [...sorting.bins.keys(), undefined].map((bin): Grade => {
    const enabled = bin === undefined ? {} : sorting.bins[bin].enabled;
    const coreSets = flatCoreSets(die, enabled);
    const taken = lots.map(({ sold, unsold, share }) => (bin === undefined ? unsold : (sold.get(bin) ?? 0)) / share);
    const classes = new Tally(classOf(coreSets.map(() => ({}))).length + groups.length);
    outcomes.forEach(([lot, ...values], chance) => {
      if (!(taken[lot] > 0)) return;
      const valueOf = ({ part, quantity }: Count) =>
        values[counts.findIndex((own) => own.part === part && own.quantity === quantity)];
      const active = coreSets.map((coreSet) => activeOf(coreSet, valueOf));
      classes.add([...classOf(active), ...groups.map(({ id }) => valueOf({ part: id }))], taken[lot] * chance);
      meter.spend(5 * TALLY_WORK + 10 * counts.length ** 2);
    });
    const share = sum(classes.chances);
    return { bin, enabled, share: share / kept, classes: classes.scaled(1 / share).ranked() };
  });
  return { grades: grades.filter(({ share }) => share > 0), dropped: Math.max(0, 1 - kept / working) };
}

/** The classes of several grades as one list, told apart by their cores alone. */
export function coreClassesOf(grades: Grade[], coreSets: number): Outcome[] {
  const total = sumOf(grades, ({ share }) => share);
  const merged = new Tally(coreFields(grades[0].classes[0].key, coreSets).length);
  for (const { share, classes } of grades)
    for (const { key, chance } of classes) merged.add(key, (share * chance) / total);
  return merged.ranked();
}

function countsThatMatter(coreSet: CoreSet): Count[] {
  const part = coreSet.id;
  if (!hasLaneSpares(coreSet)) return coreSet.mode === 'hot' ? [{ part }] : [];
  const helpers = helperOf(coreSet) ? (['helperCores', 'helperLanes'] as const) : [];
  return [{ part }, { part, quantity: 'repaired' }, ...helpers.map((quantity) => ({ part, quantity }))];
}

/** For a core set of a flattened die. Where not all working cores run, the unrepaired ones go first. */
function activeOf(coreSet: CoreSet, valueOf: (count: Count) => number | undefined): Partial<ActiveCores> {
  const { id: part, count, mode } = coreSet;
  const working = valueOf({ part }) ?? count;
  const repaired = valueOf({ part, quantity: 'repaired' }) ?? 0;
  if (mode === 'cold') return { cores: count, repaired: Math.max(0, count - (working - repaired)) };
  return {
    cores: working,
    repaired,
    helperCores: valueOf({ part, quantity: 'helperCores' }),
    helperLanes: valueOf({ part, quantity: 'helperLanes' }),
  };
}
