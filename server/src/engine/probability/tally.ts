/** The chances of outcomes that are each `width` whole numbers. It is a hash table, since most outcomes never occur. */
export class Tally {
  size = 0;
  /** The outcomes one after another, in the order in which they were first added. */
  keys: number[] = [];
  chances: number[] = [];
  /** For each slot, the number of an outcome counted from 1, or 0. */
  private slots = new Int32Array(16);

  constructor(readonly width: number) {}

  static of(key: readonly number[], chance: number): Tally {
    const tally = new Tally(key.length);
    tally.add(key, chance);
    return tally;
  }

  add(key: readonly number[], chance: number): void {
    const { width, keys, slots } = this;
    const mask = slots.length - 1;
    let slot = hash(key, 0, width) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const index = slots[slot] - 1;
      let same = 0;
      while (same < width && keys[index * width + same] === key[same]) same++;
      if (same === width) {
        this.chances[index] += chance;
        return;
      }
    }
    for (let i = 0; i < width; i++) keys.push(key[i]);
    this.chances.push(chance);
    slots[slot] = ++this.size;
    if (2 * this.size > mask) this.grow();
  }

  addAll(other: Tally, factor: number): void {
    other.forEach((key, chance) => this.add(key, factor * chance));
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
    const outcomes: Outcome[] = [];
    this.forEach((key, chance) => outcomes.push({ key: [...key], chance }));
    return outcomes.sort((a, b) => b.chance - a.chance);
  }

  private grow(): void {
    const slots = new Int32Array(4 * this.slots.length);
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
