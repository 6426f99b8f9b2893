import type { Part } from '../design';
import { evaluate, sizeOf, type Formula } from '../../math/formula/formula';
import { sumOf } from '../../math/numbers';
import { Tally, TALLY_WORK } from '../../math/probability/tally';
import type { WorkMeter } from '../../math/work';
import type { Condition } from '../yield/conditions';
import { withCounters } from './linear-forms';
import { censusFor } from './part-census';

/** For each of some formulas, the chance that a part works and meets it. Terms less likely than `cutoff` are dropped. */
export type PartChances = (part: Part, condition: Condition, cutoff: number) => number[];

/** The formulas may read only counts within the part. It serves any part with the tree of `shape`. */
export function partChancesFor(shape: Part, formulas: Formula[], meter: WorkMeter): PartChances {
  const { counters, conditions } = withCounters(formulas);
  const census = censusFor(shape, counters, meter);
  const questions = new Tally(counters.length);
  const answers: number[][] = [];
  const answer = (key: number[]) => {
    meter.spend(10 * sumOf(conditions, sizeOf));
    return conditions.map((own) => evaluate(own, (counter) => key[Number(counter)]));
  };
  return (part, condition, cutoff) => {
    const chances = conditions.map(() => 0);
    const outcomes = census(part, condition, cutoff);
    outcomes.forEach((key, chance) => {
      const met = (answers[questions.add(key, 0)] ??= answer(key));
      for (let index = 0; index < met.length; index++) chances[index] += met[index] * chance;
    });
    meter.spend(outcomes.size * (TALLY_WORK + conditions.length));
    return chances;
  };
}
