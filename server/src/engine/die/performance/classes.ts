import { product, sum, sumOf } from '../../math/numbers';
import { addCombinations } from '../../math/probability/joint';
import { Tally, type Outcome } from '../../math/probability/tally';
import type { WorkMeter } from '../../math/work';
import { builtCores, hasLaneSpares, type CoreSet, type Die } from '../design';
import { casesOf } from '../network-yield/cases';
import { coreSetsOf, uncoreOf } from '../parts';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { partSurvival } from '../yield/die-yield';
import { fatalHostSurvival } from '../yield/unit-chances';
import { coreSetOutcomes } from './core-outcomes';
import { CLASS_FIELDS, nominalClass } from './die-class';

export interface Population {
  /** The likeliest first. Chances are shares of the dies that work. */
  classes: Outcome[];
  /** The share of working dies that is in no class, because its terms were too unlikely to follow. */
  dropped: number;
}

/** For a die that has no cores in groups. Terms that hold less than `cutoff` of the working dies are dropped. Some must work. */
export function populationOf(whole: Die, cutoff: number, meter: WorkMeter): Population {
  const total = new Tally(CLASS_FIELDS.length * coreSetsOf(whole).length);
  for (const { condition, die, weight } of likelyCases(whole, cutoff, meter)) {
    const tallies = coreSetsOf(die).map((coreSet) => coreSetClasses(coreSet, condition, cutoff / weight, meter));
    addCombinations(total, tallies, weight, cutoff, meter);
  }
  meter.spend(100 * total.size);
  return { classes: total.ranked(), dropped: Math.max(0, 1 - sum(total.chances)) };
}

/**
 * The cases that hold at least `cutoff` of the working dies. `share` is what each holds, and `weight` what it would hold
 * if enough cores worked on every die.
 */
export function likelyCases(whole: Die, cutoff: number, meter: WorkMeter) {
  const cases = casesOf(whole, meter).map(({ condition, die }) => {
    const cores = coreSetsOf(die).map((coreSet) => partSurvival(coreSet, condition, meter));
    const hosts = coreSetsOf(die).map((coreSet) => fatalHostSurvival(coreSet, condition));
    const uncore = uncoreOf(die).map((part) => partSurvival(part, condition, meter));
    const share = product([...cores, ...uncore], condition.weight);
    return { condition, die, share, weight: product([...hosts, ...uncore], condition.weight) };
  });
  // This comes from the yield's own formulas, so what is dropped is measured, not estimated.
  const working = sumOf(cases, ({ share }) => share);
  return cases
    .filter(({ share }) => !(share < cutoff * working))
    .map(({ condition, die, share, weight }) => ({ condition, die, share: share / working, weight: weight / working }));
}

/** The chances of a core set's classes, given that no fatal host is dead. */
function coreSetClasses(coreSet: CoreSet, condition: Condition, cutoff: number, meter: WorkMeter): Tally {
  const built = builtCores(coreSet);
  if (coreSet.mode === 'cold' && !hasLaneSpares(coreSet))
    return Tally.of(nominalClass([coreSet]), new CoreLosses(coreSet, condition, meter).covered());
  const outcomes = coreSetOutcomes(coreSet, condition, cutoff, meter);

  const classes = new Tally(CLASS_FIELDS.length);
  const key = nominalClass([coreSet]);
  outcomes.forEach((outcome, chance) => {
    if (coreSet.mode === 'hot') {
      outcome[0] = built - outcome[0];
      classes.add(outcome, chance);
      return;
    }
    // Cold: exactly `count` cores run, the unrepaired ones first. An outcome starts with those lost and those repaired.
    key[1] = Math.max(0, outcome[0] + outcome[1] - coreSet.spareCores);
    classes.add(key, chance);
  });
  meter.spend(20 * outcomes.size);
  return classes;
}
