import type { WorkMeter } from '../../math/work';

/** The hops between routers under `ordered` routing: first to ever earlier routers, and then to ever later ones. */
export class OrderedDistances {
  private readonly rank: Int32Array;
  /** At rank × size + rank. */
  private readonly hops: Uint16Array;
  private size = 0;

  constructor(capacity: number) {
    this.rank = new Int32Array(capacity);
    this.hops = new Uint16Array(capacity ** 2);
  }

  /** False if a router has no earlier neighbour. The later end of a route always steps to one, so no search is needed. */
  measure(order: readonly number[], neighbours: readonly number[][], meter: WorkMeter): boolean {
    const { rank, hops } = this;
    const size = order.length;
    this.size = size;
    for (let own = 0; own < size; own++) rank[order[own]] = own;
    let steps = 0;
    hops[0] = 0;
    for (let own = 1; own < size; own++) {
      const row = own * size;
      let first = true;
      for (const other of neighbours[order[own]]) {
        if (rank[other] > own) continue;
        const through = rank[other] * size;
        for (let to = 0; to < own; to++) {
          const count = hops[through + to] + 1;
          if (!first && count >= hops[row + to]) continue;
          hops[row + to] = count;
          hops[to * size + own] = count;
        }
        first = false;
        steps += own;
      }
      if (first) return false;
      hops[row + own] = 0;
    }
    meter.spend(steps + 10 * size);
    return true;
  }

  between(a: number, b: number): number {
    return this.hops[this.rank[a] * this.size + this.rank[b]];
  }

  /** Calls `visit` for each hop of one shortest route, in no order. */
  follow(from: number, to: number, neighbours: readonly number[][], visit: (a: number, b: number) => void): void {
    const { rank } = this;
    while (from !== to) {
      const later = rank[from] > rank[to] ? from : to;
      const earlier = from + to - later;
      const left = this.between(from, to) - 1;
      const next = neighbours[later].find(
        (other) => rank[other] < rank[later] && this.between(other, earlier) === left,
      ) as number;
      if (later === from) {
        visit(later, next);
        from = next;
      } else {
        visit(next, later);
        to = next;
      }
    }
  }
}
