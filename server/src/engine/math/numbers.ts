export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function sumOf<T>(items: readonly T[], value: (item: T, index: number) => number): number {
  return items.reduce((total, item, index) => total + value(item, index), 0);
}

/** For each value, the sum of it and all before it. */
export function runningTotals(values: Iterable<number>, start = 0): number[] {
  const totals: number[] = [];
  let total = start;
  for (const value of values) {
    total += value;
    totals.push(total);
  }
  return totals;
}

/** The product of `first` and all the values, taken in that order. */
export const product = (values: readonly number[], first = 1): number =>
  values.reduce((all, value) => all * value, first);

/** Euclid's algorithm. */
export const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

/** How many of the 32 bits are set. */
export function bitCount(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** The point between `inside`, where `holds` is true, and `outside`, where it is false. */
export function bisect(inside: number, outside: number, holds: (point: number) => boolean, halvings = 64): number {
  for (let step = 0; step < halvings; step++) {
    const middle = (inside + outside) / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** The product, element by element. */
export function times(a: readonly number[], b: readonly number[]): number[] {
  return a.map((value, index) => value * b[index]);
}

/** 0, 1, …, count − 1. */
export function upTo(count: number): number[] {
  // `Array.from` takes ten times as long.
  const indexes: number[] = [];
  for (let index = 0; index + 1 <= count; index++) indexes.push(index);
  return indexes;
}

/** The first item with the least score. There must be one. */
export function leastBy<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[scores.reduce((best, value, index) => (value < scores[best] ? index : best), 0)];
}

/** As `Math.max`, but for lists of any length, and never below 0. */
export function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) if (value > most) most = value;
  return most;
}

/** As `Math.min`, but for lists of any length. */
export function smallest(values: Iterable<number>): number {
  let least = Infinity;
  for (const value of values) if (value < least) least = value;
  return least;
}

/** Where the largest value first stands. */
export function indexOfLargest(values: ArrayLike<number>): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) if (values[index] > values[best]) best = index;
  return best;
}

/**
 * The first whole number from `low` for which `holds`, or `high` if there is none below that. Once it holds it must keep
 * holding. Both ends are from 0 to 2³¹.
 */
export function firstWhere(low: number, high: number, holds: (index: number) => boolean): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
