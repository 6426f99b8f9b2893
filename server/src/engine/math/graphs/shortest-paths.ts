import { IndexedHeap } from '../indexed-heap';
import type { WorkMeter } from '../work';
import type { Digraph } from './digraph';

/** Dijkstra's (1959) search, over arcs whose lengths change from call to call. An infinite length closes an arc. */
export class ShortestPaths {
  /** By node, the length of its path; Infinity if it has none. */
  readonly distance: Float64Array;
  /** By node, the arc that its path ends with. */
  readonly via: Int32Array;
  /** The first `reached` entries are the nodes in order of distance. */
  readonly order: Int32Array;
  reached = 0;
  private readonly heap: IndexedHeap;

  /** Of equally short paths to a node, the one whose last arc has the highest `preference` is kept. */
  constructor(
    private readonly graph: Digraph,
    private readonly meter?: WorkMeter,
    private readonly preference: Int32Array = new Int32Array(graph.to.length),
  ) {
    this.distance = new Float64Array(graph.size);
    this.via = new Int32Array(graph.size);
    this.order = new Int32Array(graph.size);
    this.heap = new IndexedHeap(this.distance);
  }

  /** Finds the paths from `source`. It stops once it has reached all `targets`, if any are given. */
  search(source: number, lengths: Float64Array, targets?: ReadonlySet<number>): void {
    const { distance, via, order, heap, preference } = this;
    const { firstOut, to } = this.graph;
    distance.fill(Infinity);
    distance[source] = 0;
    heap.clear();
    heap.push(source);
    let reached = 0;
    let scanned = 0;
    let found = 0;
    while (heap.length > 0) {
      const node = heap.pop();
      order[reached++] = node;
      if (targets?.has(node)) {
        found++;
        if (found === targets.size) break;
      }
      const end = firstOut[node + 1];
      scanned += end - firstOut[node];
      for (let arc = firstOut[node]; arc < end; arc++) {
        const next = to[arc];
        const through = distance[node] + lengths[arc];
        if (through < distance[next]) {
          distance[next] = through;
          via[next] = arc;
          heap.push(next);
        } else if (through === distance[next] && heap.has(next) && preference[arc] > preference[via[next]]) {
          via[next] = arc;
        }
      }
    }
    this.reached = reached;
    this.meter?.spend(20 + 15 * reached + 2 * scanned + (distance.length >> 2));
  }

  /** The arcs of the last search's path to `target`, if it got there. */
  pathTo(target: number): number[] | undefined {
    if (this.distance[target] === Infinity) return undefined;
    const path: number[] = [];
    for (let node = target; node !== this.order[0]; node = this.graph.from[this.via[node]]) path.push(this.via[node]);
    return path.reverse();
  }

  /** The shortest path of at most `maxHops` arcs. */
  between(source: number, target: number, lengths: Float64Array, maxHops = Infinity): number[] | undefined {
    this.search(source, lengths, new Set([target]));
    const path = this.pathTo(target);
    return path && path.length > maxHops ? this.within(source, target, lengths, maxHops) : path;
  }

  /** The same by Bellman and Ford's search, stopped after `maxHops` rounds. It leaves the last `search` as it was. */
  within(source: number, target: number, lengths: Float64Array, maxHops: number): number[] | undefined {
    const { from, to, size } = this.graph;
    let distance = new Float64Array(size).fill(Infinity);
    distance[source] = 0;
    const rounds: Int32Array[] = [];
    while (rounds.length < maxHops) {
      const next = distance.slice();
      const via = new Int32Array(size).fill(-1);
      for (let arc = 0; arc < to.length; arc++) {
        const through = distance[from[arc]] + lengths[arc];
        if (through >= next[to[arc]]) continue;
        next[to[arc]] = through;
        via[to[arc]] = arc;
      }
      this.meter?.spend(200 + 2 * to.length + size);
      rounds.push(via);
      distance = next;
    }
    if (distance[target] === Infinity) return undefined;
    const path: number[] = [];
    for (let round = maxHops - 1, node = target; node !== source; round--) {
      const arc = rounds[round][node];
      if (arc < 0) continue;
      path.push(arc);
      node = from[arc];
    }
    return path.reverse();
  }
}
