// Graphs whose links all go both ways.
import { upTo } from '../numbers';
import type { WorkMeter } from '../work';
import type { Pair } from './neighbours';

interface Structure {
  /** The routers as a depth-first search meets them. */
  order: number[];
  /** By router, the first router of its connected part. */
  island: Int32Array;
  /** Each from the end that is met first. */
  bridges: Pair[];
  cutRouters: number[];
}

/** Tarjan's (1974) low points, without recursion. No two links may have the same ends. */
export function structureOf(neighbours: readonly number[][], meter: WorkMeter): Structure {
  const size = neighbours.length;
  const [met, low, tried, parent, island, severed] = upTo(6).map(() => new Int32Array(size));
  const order: number[] = [];
  const bridges: Pair[] = [];
  let steps = 0;
  for (let root = 0; root < size; root++) {
    if (met[root] > 0) continue;
    met[root] = low[root] = order.push(root);
    parent[root] = -1;
    island[root] = root;
    severed[root] = -1;
    for (let router = root; router >= 0; steps++) {
      const above = parent[router];
      if (tried[router] < neighbours[router].length) {
        const next = neighbours[router][tried[router]++];
        if (met[next] === 0) {
          met[next] = low[next] = order.push(next);
          parent[next] = router;
          island[next] = root;
          router = next;
        } else if (next !== above) low[router] = Math.min(low[router], met[next]);
        continue;
      }
      if (above >= 0) {
        low[above] = Math.min(low[above], low[router]);
        if (low[router] > met[above]) bridges.push([above, router]);
        if (low[router] >= met[above]) severed[above]++;
      }
      router = above;
    }
  }
  meter.spend(600 + 12 * steps);
  return { order, island, bridges, cutRouters: order.filter((router) => severed[router] > 0) };
}
