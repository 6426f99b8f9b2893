import { firstWhere, runningTotals } from './numbers';

/** Seeded numbers from 0 up to 1, so that a search gives the same answer every time. */
export function seededRandom(seed: number): () => number {
  // Marsaglia's (2003) xorshift, whose state must not be 0.
  let state = Math.imul(seed + 1, 0x9e3779b9) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** One of 0 … size − 1, each as likely. */
export const drawBelow = (size: number, random: () => number): number => Math.floor(random() * size);

/** One of the items, each as likely. */
export const drawFrom = <T>(items: ArrayLike<T>, random: () => number): T => items[drawBelow(items.length, random)];

/** Fisher and Yates's shuffle, in place. */
export function shuffle<Items extends { length: number; [index: number]: unknown }>(
  items: Items,
  random: () => number,
): Items {
  for (let last = items.length - 1; last > 0; last--) {
    const other = drawBelow(last + 1, random);
    [items[last], items[other]] = [items[other], items[last]];
  }
  return items;
}

/** Turns a number from 0 up to 1 into an index, each as likely as its weight. */
export function weightedChooser(weights: number[]): (share: number) => number {
  const ends = runningTotals(weights);
  const total = ends.at(-1) ?? 0;
  // Near underflow a share of the total may round to all of it, which must not choose a last index of no weight.
  const last = ends.indexOf(total);
  return (share) => firstWhere(0, last, (index) => ends[index] > share * total);
}

/** An index, each as likely as its weight. */
export const drawByWeight = (weights: number[], random: () => number): number => weightedChooser(weights)(random());
