import { hopsFrom } from '../../math/graphs/breadth-first';
import { neighboursOf, type Pair } from '../../math/graphs/neighbours';
import { groupByIndex } from '../../math/group-by';
import { indexOfLargest } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { Flow } from '../routing/traffic';

export interface WorstFailure {
  /** Rate × hops, along the shortest paths that are left. */
  cost: number;
  /** Absent if there is no link. */
  link?: number;
}

/**
 * The link whose loss costs most; undefined if some loss cuts a flow. Without `flows`, the cost is the mean hops over
 * the ordered pairs that are joined.
 */
export function worstFailure(
  routers: number,
  links: readonly Pair[],
  flows: readonly Flow[] | undefined,
  meter: WorkMeter,
): WorstFailure | undefined {
  const neighbours = neighboursOf(routers, links);
  const sent = groupByIndex(routers, flows ?? [], ({ from }) => from);
  const rises = links.map(() => 0);
  let intact = 0;
  let pairs = 0;
  for (let source = 0; source < routers; source++) {
    if (flows && sent[source].length === 0) continue;
    const hops = hopsFrom(neighbours, source, meter);
    const targets = flows ? sent[source] : hops.flatMap((count, to) => (count < Infinity ? [{ to, rate: 1 }] : []));
    const costOf = (counts: number[]) =>
      targets.reduce((cost, { to, rate }) => cost + (counts[to] < Infinity ? rate * counts[to] : Infinity), 0);
    const own = costOf(hops);
    intact = intact + own;
    pairs = pairs + targets.length - 1;
    for (const [link, [a, b]] of links.entries()) {
      // Only the loss of a router's one way in from the source lengthens any path.
      const [near, far] = hops[a] < hops[b] ? [a, b] : [b, a];
      meter.spend(20);
      if (hops[a] === hops[b] || neighbours[far].some((other) => other !== near && hops[other] < hops[far])) continue;
      rises[link] += costOf(hopsFrom(neighbours, source, meter, (from, to) => from !== near || to !== far)) - own;
      if (!(rises[link] < Infinity)) return undefined;
    }
  }
  if (links.length === 0) return { cost: 0 };
  const link = indexOfLargest(rises);
  return { cost: (intact + rises[link]) / (flows ? 1 : pairs), link };
}
