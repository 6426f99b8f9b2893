/** The items that no other beats, with every objective minimised. It holds nothing else. */
export class ParetoFront<T> {
  private entries: { point: readonly number[]; item: T }[] = [];

  /** Whether the item joins the front. Of items at the same point, the first stays. */
  add(point: readonly number[], item: T): boolean {
    if (this.entries.some((entry) => atLeastAsGood(entry.point, point))) return false;
    this.entries = this.entries.filter((entry) => !atLeastAsGood(point, entry.point));
    this.entries.push({ point, item });
    return true;
  }

  /** From the best in the first objective to the worst. */
  get items(): T[] {
    return this.entries.toSorted((a, b) => a.point[0] - b.point[0]).map(({ item }) => item);
  }
}

export function paretoFront<T>(items: Iterable<T>, pointOf: (item: T) => readonly number[]): T[] {
  const front = new ParetoFront<T>();
  for (const item of items) front.add(pointOf(item), item);
  return front.items;
}

/** No worse in any objective, and better in one. */
export const dominates = (a: readonly number[], b: readonly number[]): boolean =>
  atLeastAsGood(a, b) && !atLeastAsGood(b, a);

/** Differences this small are rounding. */
const TOLERANCE = 1e-12;

function atLeastAsGood(a: readonly number[], b: readonly number[]): boolean {
  return a.every((value, axis) => value <= b[axis] || value - b[axis] <= TOLERANCE * Math.abs(b[axis]));
}
