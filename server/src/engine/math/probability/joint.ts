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
export function addOutcomes(first: Tally, second: readonly Outcome[], pruning: Pruning): Tally {
  const grid = gridFor(first, second);
  return grid ? addOnGrid(first, second, grid, pruning) : addByHash(first, second, pruning);
}

/** Numbers the points of the box that holds every sum, so that the number of a sum is the sum of two numbers. */
interface Grid {
  strides: number[];
  origin: number;
}

/** For each point of a grid, the number of its outcome counted from 1. All are 0 between calls. */
let cells: Int32Array | undefined;
const MOST_CELLS = 2 ** 18;

function gridFor({ width, size, keys }: Tally, second: readonly Outcome[]): Grid | undefined {
  const strides: number[] = [];
  let volume = 1;
  let origin = 0;
  for (let axis = 0; axis < width; axis++) {
    let low = Infinity;
    let high = -Infinity;
    let otherLow = Infinity;
    let otherHigh = -Infinity;
    for (let at = axis; at < size * width; at += width) {
      low = Math.min(low, keys[at]);
      high = Math.max(high, keys[at]);
    }
    for (const { key } of second) {
      otherLow = Math.min(otherLow, key[axis]);
      otherHigh = Math.max(otherHigh, key[axis]);
    }
    strides.push(volume);
    origin += (low + otherLow) * volume;
    volume *= high - low + otherHigh - otherLow + 1;
  }
  return size > 0 && second.length > 0 && volume <= MOST_CELLS ? { strides, origin } : undefined;
}

function addOnGrid(first: Tally, second: readonly Outcome[], grid: Grid, { cutoff, limit, meter }: Pruning): Tally {
  const { width, size, keys, chances } = first;
  const numberOf = (values: readonly number[], start: number) => {
    let number = 0;
    for (let axis = 0; axis < width; axis++) number += values[start + axis] * grid.strides[axis];
    return number;
  };
  const shifts = second.map(({ key }) => numberOf(key, 0));
  const known = (cells ??= new Int32Array(MOST_CELLS));
  const sums: number[] = [];
  const sumChances: number[] = [];
  const used: number[] = [];
  try {
    for (let index = 0; index < size; index++) {
      const start = index * width;
      const base = numberOf(keys, start) - grid.origin;
      let steps = 0;
      for (; steps < second.length; steps++) {
        const { key } = second[steps];
        const chance = chances[index] * second[steps].chance;
        if (chance < cutoff) break;
        if (keys[start] + key[0] > limit) continue;
        const cell = base + shifts[steps];
        if (known[cell] > 0) sumChances[known[cell] - 1] += chance;
        else {
          for (let axis = 0; axis < width; axis++) sums.push(keys[start + axis] + key[axis]);
          known[cell] = sumChances.push(chance);
          used.push(cell);
        }
      }
      meter.spend(TALLY_WORK * (1 + steps));
    }
  } finally {
    for (const cell of used) known[cell] = 0;
  }
  return Tally.ofDistinct(width, sums, sumChances);
}

function addByHash(first: Tally, second: readonly Outcome[], { cutoff, limit, meter }: Pruning): Tally {
  const { width, size, keys, chances } = first;
  const result = new Tally(width);
  const total = new Array<number>(width).fill(0);
  for (let index = 0; index < size; index++) {
    const start = index * width;
    const chance = chances[index];
    let steps = 0;
    for (; steps < second.length && chance * second[steps].chance >= cutoff; steps++) {
      const other = second[steps];
      if (keys[start] + other.key[0] > limit) continue;
      for (let i = 0; i < width; i++) total[i] = keys[start + i] + other.key[i];
      result.add(total, chance * other.chance);
    }
    meter.spend(TALLY_WORK * (1 + steps));
  }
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
  meter.spend(60 * sumOf(tallies, ({ size }) => size) + TALLY_WORK + total.width);
  if (tallies.length === 0) return void total.add([], weight);
  // The likeliest go first, so that a loop can end at the cutoff. With one tally, sorting would cost more than it saves.
  const orders = tallies.length > 1 ? tallies.map((tally) => tally.order()) : undefined;
  const combined = new Array<number>(total.width).fill(0);
  const extend = (depth: number, offset: number, chance: number): void => {
    const { width, size, keys, chances } = tallies[depth];
    const order = orders?.[depth];
    let taken = 0;
    for (let rank = 0; rank < size; rank++) {
      const index = order ? order[rank] : rank;
      const joint = chance * chances[index];
      if (joint < cutoff) {
        if (order) break;
        continue;
      }
      for (let i = 0; i < width; i++) combined[offset + i] = keys[index * width + i];
      if (depth + 1 < tallies.length) extend(depth + 1, offset + width, joint);
      else total.add(combined, joint);
      taken++;
    }
    meter.spend(taken * (TALLY_WORK + total.width));
  };
  extend(0, 0, weight);
}
