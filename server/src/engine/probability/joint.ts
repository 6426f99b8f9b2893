// Sums and products of independent outcomes. Terms less likely than `cutoff` are dropped, never rescaled, so what is
// missing from the total shows exactly how much was.
import { sumOf } from '../numbers';
import type { WorkMeter } from '../work';
import { binomialDistribution } from './binomial';
import { Tally, TALLY_WORK, type Outcome } from './tally';

export interface Pruning {
  cutoff: number;
  /** Outcomes whose first number is above this are of no interest. */
  limit: number;
  meter: WorkMeter;
}

/** The sum of two outcomes. `second` has the likeliest first. */
export function addOutcomes(first: Tally, second: readonly Outcome[], { cutoff, limit, meter }: Pruning): Tally {
  const { width } = first;
  const result = new Tally(width);
  const total = new Array<number>(width).fill(0);
  first.forEach((key, chance) => {
    let steps = 0;
    for (; steps < second.length && chance * second[steps].chance >= cutoff; steps++) {
      const other = second[steps];
      if (key[0] + other.key[0] > limit) continue;
      for (let i = 0; i < width; i++) total[i] = key[i] + other.key[i];
      result.add(total, chance * other.chance);
    }
    meter.spend(TALLY_WORK * (1 + steps));
  });
  return result;
}

/**
 * The sum of `copies` outcomes. Most copies have the usual outcome, so it is summed over how many do not, and takes
 * time by the number of defects, not of copies.
 */
export function repeatOutcome(single: Tally, copies: number, pruning: Pruning): Tally {
  if (copies === 1) return single;
  const { width } = single;
  const outcomes = single.ranked();
  const usual = outcomes.find(({ key }) => key[0] === 0) ?? { key: new Array<number>(width).fill(0), chance: 0 };
  const others = outcomes.filter((outcome) => outcome !== usual);
  const unusual = sumOf(others, ({ chance }) => chance);
  const kept = usual.chance + unusual;
  const result = new Tally(width);
  if (kept === 0) return result;
  const steps = others.map(({ key, chance }) => ({
    key: key.map((n, i) => n - usual.key[i]),
    chance: chance / unusual,
  }));
  const weights = binomialDistribution(copies, unusual / kept, usual.chance / kept, copies).map(
    (w) => w * kept ** copies,
  );
  const atLeast = [...weights];
  for (let count = atLeast.length - 2; count >= 0; count--) atLeast[count] += atLeast[count + 1];
  pruning.meter.spend(200 + 6 * weights.length);

  let term = Tally.of(
    usual.key.map((n) => n * copies),
    1,
  );
  for (let count = 0; count < weights.length && atLeast[count] >= pruning.cutoff && term.size > 0; count++) {
    if (count > 0) term = addOutcomes(term, steps, { ...pruning, cutoff: pruning.cutoff / atLeast[count] });
    if (weights[count] >= pruning.cutoff) result.addAll(term, weights[count]);
    pruning.meter.spend(100 + TALLY_WORK * term.size);
  }
  return result;
}

/** Adds to `total` every combination of one outcome from each tally, side by side, times `weight`. */
export function addCombinations(
  total: Tally,
  tallies: Tally[],
  weight: number,
  cutoff: number,
  meter: WorkMeter,
): void {
  const ranked = tallies.map((tally) => tally.ranked());
  const combined: number[] = [];
  const extend = (depth: number, offset: number, chance: number): void => {
    meter.spend(TALLY_WORK + total.width);
    if (depth === ranked.length) return total.add(combined, chance);
    for (const { key, chance: own } of ranked[depth]) {
      if (chance * own < cutoff) return;
      key.forEach((value, index) => (combined[offset + index] = value));
      extend(depth + 1, offset + key.length, chance * own);
    }
  };
  meter.spend(60 * sumOf(tallies, ({ size }) => size));
  extend(0, 0, weight);
}
