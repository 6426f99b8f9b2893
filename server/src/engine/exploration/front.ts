import { dominates } from '../math/pareto';
import type { WorkMeter } from '../math/work';

/** Items that are equal in every objective. All objectives are minimised. */
export interface FrontPoint<T> {
  point: number[];
  items: T[];
}

/** Entries that may wait beside the front before they are sifted. */
const BATCH_SIZE = 256;

/** Work units for a comparison of two points. */
const COMPARISON_WORK = 20;

/** What sorting takes for each entry, in comparisons. */
const SORTING_COMPARISONS = 10;

/**
 * A Pareto front for many items, in which equal items all stay. It sifts in batches, so with two objectives an item
 * costs O(log n), and it holds at most about twice the front.
 */
export class Front<T> {
  private entries: FrontPoint<T>[] = [];
  private nextSift = BATCH_SIZE;

  constructor(private readonly meter: WorkMeter) {}

  add(point: number[], item: T): void {
    this.entries.push({ point, items: [item] });
    if (this.entries.length >= this.nextSift) this.sift();
  }

  /** The points of the front, from the best in the first objective to the worst. */
  get points(): FrontPoint<T>[] {
    this.sift();
    return this.entries;
  }

  private sift(): void {
    const kept: FrontPoint<T>[] = [];
    for (const entry of this.entries.sort((a, b) => compare(a.point, b.point))) {
      const { point, items } = entry;
      const last = kept.at(-1);
      if (last && compare(last.point, point) === 0) {
        for (const item of items) last.items.push(item);
        continue;
      }
      // In this order only an earlier entry can beat a later one; with two objectives, only the last that was kept.
      const rivals = point.length > 2 ? kept : kept.slice(-1);
      const dominator = rivals.findLastIndex((rival) => dominates(rival.point, point));
      this.meter.spend(COMPARISON_WORK * (SORTING_COMPARISONS + rivals.length - dominator));
      if (dominator >= 0) continue;
      // The exception is an entry that comes first by a rounding error alone.
      const firstTied = kept.findLastIndex((rival) => dominates([rival.point[0]], [point[0]])) + 1;
      this.meter.spend(COMPARISON_WORK * (kept.length - firstTied));
      for (const rival of kept.splice(firstTied)) if (!dominates(point, rival.point)) kept.push(rival);
      kept.push(entry);
    }
    this.entries = kept;
    this.nextSift = 2 * kept.length + BATCH_SIZE;
  }
}

function compare(a: number[], b: number[]): number {
  const axis = a.findIndex((value, index) => value !== b[index]);
  return axis < 0 ? 0 : a[axis] - b[axis];
}
