// Walks over a graph that is no more than each node's list of neighbours.
import { upTo } from '../numbers';
import type { WorkMeter } from '../work';

/** The ends of a two-way link. */
export type Pair = [number, number];

/** One two-way link for each two routers that some of these join, its lower end first. */
export function distinctLinks(routers: number, joined: Iterable<Readonly<Pair>>): Pair[] {
  const keys = new Set<number>();
  for (const [a, b] of joined) if (a !== b) keys.add(Math.min(a, b) * routers + Math.max(a, b));
  return [...keys].map((key) => [Math.floor(key / routers), key % routers]);
}

/** By router, the other ends of its two-way links. */
export function neighboursOf(routers: number, links: readonly Readonly<Pair>[]): number[][] {
  const neighbours = upTo(routers).map((): number[] => []);
  for (const [a, b] of links) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  return neighbours;
}

/** By router, the hops from `start` over the links that are `open`; Infinity where there is no way. */
export function hopsFrom(
  neighbours: readonly number[][],
  start: number,
  meter?: WorkMeter,
  open?: (from: number, to: number) => boolean,
): number[] {
  const hops = new Array<number>(neighbours.length).fill(Infinity);
  hops[start] = 0;
  const queue = [start];
  let steps = 0;
  for (const router of queue) {
    steps += neighbours[router].length;
    for (const next of neighbours[router]) {
      if (hops[next] < Infinity || (open && !open(router, next))) continue;
      hops[next] = hops[router] + 1;
      queue.push(next);
    }
  }
  meter?.spend(50 + 3 * hops.length + 5 * steps);
  return hops;
}

/** All that can be reached, by breadth-first search from each root that has not been reached before. */
export function breadthFirst(roots: Iterable<number>, onward: (node: number) => Iterable<number>): number[] {
  const order = [] as number[];
  const seen = new Set<number>();
  const meet = (node: number) => {
    if (!seen.has(node)) order.push(node);
    seen.add(node);
  };
  let done = 0;
  for (const root of roots) {
    meet(root);
    while (done < order.length) for (const next of onward(order[done++])) meet(next);
  }
  return order;
}
