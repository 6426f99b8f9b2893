/** A binary heap of the numbers 0 … size − 1, the least key first. A key may fall while its item waits. */
export class IndexedHeap {
  length = 0;
  private readonly items: Int32Array;
  /** By item, where it stands in `items`; −1 if it is not in the heap. */
  private readonly positions: Int32Array;

  /** `keys` is by item. Its owner changes it, and calls `push` for each item whose key has fallen. */
  constructor(private readonly keys: Float64Array) {
    this.items = new Int32Array(keys.length);
    this.positions = new Int32Array(keys.length).fill(-1);
  }

  has(item: number): boolean {
    return this.positions[item] >= 0;
  }

  /** Adds an item, or moves it up to where its lower key belongs. */
  push(item: number): void {
    const { keys, items } = this;
    let position = this.positions[item];
    if (position < 0) position = this.length++;
    while (position > 0) {
      const parent = (position - 1) >> 1;
      if (keys[items[parent]] <= keys[item]) break;
      this.put(items[parent], position);
      position = parent;
    }
    this.put(item, position);
  }

  /** Takes out the item with the least key. There must be one. */
  pop(): number {
    const { keys, items } = this;
    const first = items[0];
    const length = --this.length;
    const last = items[length];
    let position = 0;
    for (let child = 1; child < length; child = 2 * position + 1) {
      if (child + 1 < length && keys[items[child + 1]] < keys[items[child]]) child++;
      if (keys[items[child]] >= keys[last]) break;
      this.put(items[child], position);
      position = child;
    }
    this.put(last, position);
    this.positions[first] = -1;
    return first;
  }

  clear(): void {
    for (let position = 0; position < this.length; position++) this.positions[this.items[position]] = -1;
    this.length = 0;
  }

  private put(item: number, position: number): void {
    this.items[position] = item;
    this.positions[item] = position;
  }
}
