export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function sumOf<T>(items: readonly T[], value: (item: T, index: number) => number): number {
  return items.reduce((total, item, index) => total + value(item, index), 0);
}

/** The point between `inside`, where `holds` is true, and `outside`, where it is false. */
export function bisect(inside: number, outside: number, holds: (point: number) => boolean): number {
  for (let step = 0; step < 64; step++) {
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
