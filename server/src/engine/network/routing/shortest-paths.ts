import type { Graph } from '../topology/graph';
import type { WorkMeter } from '../../math/work';

/** Dijkstra's search over channels whose lengths change from call to call. An infinite length closes a channel. */
export class ShortestPaths {
  readonly distance: Float64Array;
  /** By router, the channel that its path ends with. */
  readonly via: Int32Array;
  /** The first `reached` entries are the routers in order of distance. */
  readonly order: Int32Array;
  reached = 0;
  private readonly heap: Int32Array;
  /** Where each router is in the heap; −1 once it has left. */
  private readonly place: Int32Array;

  constructor(
    private readonly graph: Graph,
    private readonly meter: WorkMeter,
  ) {
    this.distance = new Float64Array(graph.size);
    [this.via, this.order, this.heap, this.place] = [0, 1, 2, 3].map(() => new Int32Array(graph.size));
  }

  /** It stops once it has reached all `targets`, if given. On a grid, ties go to the path that takes the axes in order. */
  search(source: number, lengths: Float64Array, targets?: ReadonlySet<number>): void {
    const { distance, via, order, heap, place } = this;
    const { firstOut, to, direction } = this.graph;
    distance.fill(Infinity)[source] = 0;
    heap[0] = source;
    let size = 1;
    let reached = 0;
    let scanned = 0;
    let found = 0;
    while (size > 0) {
      const router = (order[reached++] = heap[0]);
      if (targets?.has(router) && ++found === targets.size) break;
      const last = heap[--size];
      let hole = 0;
      for (let child = 1; child < size; child = 2 * hole + 1) {
        if (child + 1 < size && distance[heap[child + 1]] < distance[heap[child]]) child++;
        if (distance[heap[child]] >= distance[last]) break;
        place[(heap[hole] = heap[child])] = hole;
        hole = child;
      }
      place[(heap[hole] = last)] = hole;
      place[router] = -1;

      for (let channel = firstOut[router]; channel < firstOut[router + 1]; channel++, scanned++) {
        const next = to[channel];
        const through = distance[router] + lengths[channel];
        if (through >= distance[next]) {
          const tied = through === distance[next] && through < Infinity && place[next] >= 0;
          if (tied && direction[channel] > direction[via[next]]) via[next] = channel;
          continue;
        }
        let at = distance[next] === Infinity ? size++ : place[next];
        for (; at > 0 && distance[heap[(at - 1) >> 1]] > through; at = (at - 1) >> 1)
          place[(heap[at] = heap[(at - 1) >> 1])] = at;
        place[(heap[at] = next)] = at;
        distance[next] = through;
        via[next] = channel;
      }
    }
    this.reached = reached;
    this.meter.spend(20 + 15 * reached + 2 * scanned + (distance.length >> 2));
  }

  /** The channels of the last search's path, if it got there. */
  pathTo(target: number): number[] | undefined {
    if (this.distance[target] === Infinity) return undefined;
    const path: number[] = [];
    for (let router = target; router !== this.order[0]; router = this.graph.from[this.via[router]])
      path.push(this.via[router]);
    return path.reverse();
  }

  /** The shortest path of at most `maxHops` channels. */
  between(source: number, target: number, lengths: Float64Array, maxHops = Infinity): number[] | undefined {
    this.search(source, lengths, new Set([target]));
    const path = this.pathTo(target);
    return path && path.length > maxHops ? this.within(source, target, lengths, maxHops) : path;
  }

  /** Bellman and Ford's search, stopped after `maxHops` rounds. It leaves the last `search` as it was. */
  within(source: number, target: number, lengths: Float64Array, maxHops: number): number[] | undefined {
    const { from, to, size, channels } = this.graph;
    let distance = new Float64Array(size).fill(Infinity);
    distance[source] = 0;
    const rounds: Int32Array[] = [];
    while (rounds.length < maxHops) {
      const next = distance.slice();
      const via = new Int32Array(size).fill(-1);
      for (let channel = 0; channel < channels; channel++) {
        const through = distance[from[channel]] + lengths[channel];
        if (through >= next[to[channel]]) continue;
        next[to[channel]] = through;
        via[to[channel]] = channel;
      }
      this.meter.spend(200 + 2 * channels + size);
      rounds.push(via);
      distance = next;
    }
    if (distance[target] === Infinity) return undefined;
    const path: number[] = [];
    for (let round = maxHops - 1, router = target; router !== source; round--) {
      const channel = rounds[round][router];
      if (channel < 0) continue;
      path.push(channel);
      router = from[channel];
    }
    return path.reverse();
  }
}
