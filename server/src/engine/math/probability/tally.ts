import { MemoryLimitReached } from '../work';

const NO_SLOTS = new Int32Array(0);

/** Some 100 MB. An outcome takes its numbers, and about this many more once it is listed. */
const MOST_NUMBERS = 12_000_000;
const NUMBERS_FOR_LISTING = 8;

/** The chances of outcomes that are each `width` whole numbers. It is a hash table, since most outcomes never occur. */
export class Tally {
  size = 0;
  /** The outcomes one after another, in the order in which they were first added. */
  keys: number[] = [];
  chances: number[] = [];
  /** For each slot, the number of an outcome counted from 1, or 0. */
  private slots = NO_SLOTS;

  constructor(readonly width: number) {}

  /** From outcomes that are all different. It builds its table only if more are added. */
  static ofDistinct(width: number, keys: number[], chances: number[]): Tally {
    const tally = new Tally(width);
    tally.size = chances.length;
    tally.keys = keys;
    tally.chances = chances;
    return tally;
  }

  static of(key: readonly number[], chance: number): Tally {
    return Tally.ofDistinct(key.length, [...key], [chance]);
  }

  /** The outcome is the `width` numbers from `start`. Returns its number. Throws if the table would grow too large. */
  add(key: readonly number[], chance: number, start = 0): number {
    if (2 * this.size >= this.slots.length) this.grow();
    const { width, keys, slots } = this;
    const mask = slots.length - 1;
    let slot = hash(key, start, width) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const index = slots[slot] - 1;
      let same = 0;
      while (same < width && keys[index * width + same] === key[start + same]) same++;
      if (same === width) {
        this.chances[index] += chance;
        return index;
      }
    }
    if (this.size * (width + NUMBERS_FOR_LISTING) > MOST_NUMBERS) throw new MemoryLimitReached();
    for (let i = 0; i < width; i++) keys.push(key[start + i]);
    this.chances.push(chance);
    slots[slot] = ++this.size;
    return this.size - 1;
  }

  addAll({ size, keys, chances }: Tally, factor: number): void {
    for (let index = 0; index < size; index++) this.add(keys, factor * chances[index], index * this.width);
  }

  scaled(factor: number): Tally {
    return Tally.ofDistinct(
      this.width,
      [...this.keys],
      this.chances.map((chance) => factor * chance),
    );
  }

  /** `key` is reused between calls, and may be changed. */
  forEach(visit: (key: number[], chance: number) => void): void {
    const { width, keys, chances } = this;
    const key = new Array<number>(width).fill(0);
    for (let index = 0; index < this.size; index++) {
      for (let i = 0; i < width; i++) key[i] = keys[index * width + i];
      visit(key, chances[index]);
    }
  }

  /** The likeliest first. */
  ranked(): Outcome[] {
    const { width, keys, chances } = this;
    return this.order().map((index) => ({
      key: keys.slice(index * width, (index + 1) * width),
      chance: chances[index],
    }));
  }

  /** The outcomes' numbers, the likeliest first. */
  order(): number[] {
    const { chances } = this;
    return chances.map((_, index) => index).sort((a, b) => chances[b] - chances[a]);
  }

  private grow(): void {
    let length = 16;
    while (length < 6 * this.size) length *= 2;
    const slots = new Int32Array(length);
    const mask = slots.length - 1;
    for (let index = 0; index < this.size; index++) {
      let slot = hash(this.keys, index * this.width, this.width) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = index + 1;
    }
    this.slots = slots;
  }
}

export interface Outcome {
  key: number[];
  chance: number;
}

/** Work units for one `add`. */
export const TALLY_WORK = 30;

function hash(values: readonly number[], start: number, length: number): number {
  let state = 0;
  for (let i = start; i < start + length; i++) state = Math.imul(state ^ (state >>> 15) ^ values[i], 0x9e3779b1) + 1;
  return state ^ (state >>> 16);
}
