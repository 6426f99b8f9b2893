// Breadth-first searches. Only a loop that does more at each step, and is hot, has one of its own.
import type { WorkMeter } from '../work';

/** By node, the one before it on a shortest path from its root; undefined for a root. The keys are in the order met. */
export type BreadthFirstTree = ReadonlyMap<number, number | undefined>;

/** Whether a search may take the arc between two nodes. */
type ArcFilter = (from: number, to: number) => boolean;

/** The tree of all that can be reached, from each root that has not been reached before. */
export function breadthFirstTree(
  roots: Iterable<number>,
  successorsOf: (node: number) => Iterable<number>,
): BreadthFirstTree {
  const parents = new Map<number, number | undefined>();
  for (const root of roots) {
    if (parents.has(root)) continue;
    parents.set(root, undefined);
    const queue = [root];
    for (const node of queue) {
      for (const next of successorsOf(node)) {
        if (parents.has(next)) continue;
        parents.set(next, node);
        queue.push(next);
      }
    }
  }
  return parents;
}

/** The nodes of that tree, in the order met. */
export function breadthFirst(roots: Iterable<number>, successorsOf: (node: number) => Iterable<number>): number[] {
  return [...breadthFirstTree(roots, successorsOf).keys()];
}

/** The nodes of the path from a root to `target`, which must be in the tree. */
export function pathIn(tree: BreadthFirstTree, target: number): number[] {
  const path: number[] = [];
  for (let node: number | undefined = target; node !== undefined; node = tree.get(node)) path.push(node);
  return path.reverse();
}

/** By node, the hops from `start` over the arcs that are open; Infinity where there is no path. */
export function hopsFrom(
  successors: readonly number[][],
  start: number,
  meter?: WorkMeter,
  isOpen?: ArcFilter,
): number[] {
  const hops = new Array<number>(successors.length).fill(Infinity);
  hops[start] = 0;
  const queue = [start];
  let steps = 0;
  for (const node of queue) {
    steps += successors[node].length;
    for (const next of successors[node]) {
      if (hops[next] < Infinity || (isOpen && !isOpen(node, next))) continue;
      hops[next] = hops[node] + 1;
      queue.push(next);
    }
  }
  meter?.spend(50 + 3 * hops.length + 5 * steps);
  return hops;
}

/** Many short searches in one graph. Each stops at its last goal, and costs nothing for the nodes that it never meets. */
export class Reachability {
  /** The nodes that the last search met, and the arcs that it looked at. */
  nodesMet = 0;
  arcsScanned = 0;
  /** By node, the number of the last search that met it, and of the last that had it as a goal. */
  private readonly metIn: Int32Array;
  private readonly wantedIn: Int32Array;
  private readonly queue: Int32Array;
  private searches = 0;

  constructor(private readonly successors: readonly number[][]) {
    this.metIn = new Int32Array(successors.length);
    this.wantedIn = new Int32Array(successors.length);
    this.queue = new Int32Array(successors.length);
  }

  /** Whether open arcs lead from `start` to each of the goals. */
  reachesAll(start: number, goals: readonly number[], isOpen: ArcFilter): boolean {
    const { successors, metIn, wantedIn, queue } = this;
    const search = ++this.searches;
    let missing = 0;
    for (const goal of goals) {
      if (goal !== start && wantedIn[goal] !== search) missing++;
      wantedIn[goal] = search;
    }
    metIn[start] = search;
    queue[0] = start;
    let length = 1;
    this.arcsScanned = 0;
    for (let index = 0; index < length && missing > 0; index++) {
      const node = queue[index];
      this.arcsScanned += successors[node].length;
      for (const next of successors[node]) {
        if (metIn[next] === search || !isOpen(node, next)) continue;
        metIn[next] = search;
        queue[length++] = next;
        if (wantedIn[next] === search) missing--;
      }
    }
    this.nodesMet = length;
    return missing === 0;
  }
}
