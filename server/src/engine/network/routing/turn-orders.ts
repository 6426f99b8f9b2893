// Orders of the routers in which each comes after one of its neighbours. Forbidding every turn through a router
// between two earlier ones then breaks all cycles, and leaves a route between any two.
import TinyQueue from 'tinyqueue';
import { Reachability } from '../../math/graphs/breadth-first';
import { sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { Graph } from '../topology/graph';

/** By router, those that it has a link both to and from. One-way links are used where an order allows them. */
export function mutualNeighbours(graph: Graph): number[][] {
  return upTo(graph.size).map((router) => {
    const senders = new Set(graph.neighboursIn(router));
    return [...graph.neighboursOut(router)].filter((other) => senders.has(other));
  });
}

/** As near to `wanted` as can be: a router with no earlier neighbour waits for one. Each component follows the last. */
export function connectedOrder(wanted: readonly number[], neighbours: readonly number[][]): number[] {
  const WAITING = 1;
  const PLACED = 2;
  const state = new Uint8Array(neighbours.length);
  const order: number[] = [];
  for (let rest = wanted; rest.length > 0; rest = rest.filter((router) => state[router] !== PLACED)) {
    for (const router of rest) state[router] = 0;
    for (const router of rest) {
      state[router] = WAITING;
      if (router !== rest[0] && !neighbours[router].some((other) => state[other] === PLACED)) continue;
      state[router] = PLACED;
      for (let next = order.push(router) - 1; next < order.length; next++) {
        for (const other of neighbours[order[next]]) {
          if (state[other] !== WAITING) continue;
          state[other] = PLACED;
          order.push(other);
        }
      }
    }
  }
  return order;
}

/**
 * Turn prohibition (Starobinski, Karpovsky and Zakrevski 2003), in the form of Levitin, Karpovsky and Mustafa (2010).
 * Routers are taken away one by one, the lowest degree first, and the turns through each are forbidden. One is taken
 * only if the rest stay joined and it frees twice the turns that it forbids, so at most a third are lost.
 */
export function prohibitionOrder(graph: Graph, meter?: WorkMeter): number[] {
  meter?.spend(300 * (graph.size + graph.channels));
  const neighbours = mutualNeighbours(graph);
  const degree = neighbours.map(({ length }) => length);
  const gone = new Uint8Array(graph.size);
  const reachability = new Reachability(neighbours);

  function staysConnected(without: number, around: number[]): boolean {
    const connected = reachability.reachesAll(around[0], around, (_, to) => to !== without && gone[to] === 0);
    meter?.spend(10 * reachability.nodesMet);
    return connected;
  }

  // Of equal degrees, the router with the fewest links at first goes first, which keeps the hubs open.
  const queue = new TinyQueue(
    graph.live.map((router) => [degree[router], router]),
    ([own, a], [other, b]) => own - other || neighbours[a].length - neighbours[b].length || b - a,
  );
  const taken: number[] = [];
  for (let entry = queue.pop(); entry; entry = queue.pop()) {
    const [own, router] = entry;
    if (gone[router] === 1 || own !== degree[router]) continue;
    const around = neighbours[router].filter((other) => gone[other] === 0);
    meter?.spend(100 + 10 * neighbours[router].length);
    // One that is refused can qualify only when it loses a neighbour, and is then queued again.
    if (own * (own - 1) > sumOf(around, (other) => degree[other] - 1)) continue;
    if (own > 1 && !staysConnected(router, around)) continue;
    gone[router] = 1;
    taken.push(router);
    for (const other of around) {
      degree[other]--;
      queue.push([degree[other], other]);
    }
  }
  return taken.reverse();
}
