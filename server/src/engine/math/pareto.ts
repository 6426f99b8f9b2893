// Pareto fronts, with every objective minimised.
import { NOISE_MARGIN } from './margins';
import { firstWhere } from './numbers';
import type { WorkMeter } from './work';

/** A point of a front, with the items that have it. */
export interface ParetoPoint<T> {
  point: readonly number[];
  items: T[];
}

interface ParetoOptions {
  /** Whether items that are equal in every objective all stay. Otherwise only the first does. */
  keepsEquals?: boolean;
  meter?: WorkMeter;
}

/** Work units for an item that is offered, and for each point that it is compared with. */
const ITEM_WORK = 200;
const COMPARISON_WORK = 20;

/**
 * The items that no other dominates. It holds nothing else. With two objectives the points form a staircase, so an item
 * takes O(log n) comparisons.
 */
export class ParetoFront<T> {
  /** By rising first objective, and of equals the earliest first. */
  private readonly entries: ParetoPoint<T>[] = [];
  private readonly beats: typeof dominates;
  private readonly meter?: WorkMeter;

  constructor({ keepsEquals = false, meter }: ParetoOptions = {}) {
    this.beats = keepsEquals ? dominates : weaklyDominates;
    this.meter = meter;
  }

  /** The number of points. */
  get size(): number {
    return this.entries.length;
  }

  /** The items, from the best in the first objective to the worst. */
  get items(): T[] {
    return this.entries.flatMap(({ items }) => items);
  }

  /** The points in rising order: by the first objective, then by the second, and so on. */
  get points(): ParetoPoint<T>[] {
    return this.entries.toSorted((a, b) => compare(a.point, b.point));
  }

  /** Whether an item at this point would join the front. */
  admits(point: readonly number[]): boolean {
    const { entries } = this;
    const end = firstWhere(0, entries.length, (index) => !atMost(entries[index].point[0], point[0]));
    // On a staircase, the last of these is the best in the second objective.
    const start = point.length > 2 ? 0 : Math.max(0, end - 1);
    let rival = end - 1;
    while (rival >= start && !this.beats(entries[rival].point, point)) rival--;
    this.meter?.spend(ITEM_WORK + COMPARISON_WORK * (end - rival));
    return rival < start;
  }

  /** Offers an item, and tells whether it has joined the front. */
  add(point: readonly number[], item: T): boolean {
    if (!this.admits(point)) return false;
    this.removeBeatenBy(point);
    const { entries } = this;
    const place = firstWhere(0, entries.length, (index) => entries[index].point[0] > point[0]);
    for (let index = place - 1; index >= 0 && entries[index].point[0] === point[0]; index--) {
      if (compare(entries[index].point, point) !== 0) continue;
      entries[index].items.push(item);
      return true;
    }
    entries.splice(place, 0, { point, items: [item] });
    return true;
  }

  private removeBeatenBy(point: readonly number[]): void {
    const { entries } = this;
    const start = firstWhere(0, entries.length, (index) => atMost(point[0], entries[index].point[0]));
    // On a staircase, those that it can beat stand together.
    const end =
      point.length === 2
        ? firstWhere(start, entries.length, (index) => !atMost(point[1], entries[index].point[1]))
        : entries.length;
    this.meter?.spend(COMPARISON_WORK * (end - start));
    let kept = start;
    for (let index = start; index < end; index++)
      if (!this.beats(point, entries[index].point)) entries[kept++] = entries[index];
    entries.splice(kept, end - kept);
  }
}

/** The items that no other dominates, from the best in the first objective. Of equal ones, the first stays. */
export function paretoFront<T>(items: Iterable<T>, pointOf: (item: T) => readonly number[]): T[] {
  const front = new ParetoFront<T>();
  for (const item of items) front.add(pointOf(item), item);
  return front.items;
}

/** Whether `a` is no worse in any objective, and better in one. */
export function dominates(a: readonly number[], b: readonly number[]): boolean {
  return weaklyDominates(a, b) && !weaklyDominates(b, a);
}

/** Whether `a` is no worse in any objective. */
function weaklyDominates(a: readonly number[], b: readonly number[]): boolean {
  for (let axis = 0; axis < a.length; axis++) if (!atMost(a[axis], b[axis])) return false;
  return true;
}

const atMost = (value: number, limit: number) => value <= limit || value - limit <= NOISE_MARGIN * Math.abs(limit);

function compare(a: readonly number[], b: readonly number[]): number {
  const axis = a.findIndex((value, index) => value !== b[index]);
  return axis < 0 ? 0 : a[axis] - b[axis];
}
