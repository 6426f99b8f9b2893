import { hopsFrom } from '../../math/graphs/breadth-first';
import type { Pair } from '../../math/graphs/neighbours';
import { leastBy, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Graph } from '../topology/graph';
import { linksOf, routerCount, type Topology } from '../topology/topology';
import { weakPoints } from '../topology/weak-points';

/** The same topology with more two-way links. Dead ones keep their numbers. */
export function withMoreLinks<T extends Topology>(topology: T, added: readonly Pair[]): T {
  const links = [...linksOf(topology.shape), ...added.map(([from, to]) => ({ from, to, twoWay: true }))];
  return { ...topology, shape: { type: 'custom', routers: routerCount(topology.shape), links } };
}

/**
 * Greedy, for what the minimum augmentation cannot see: one-way links, and dead ones beside which none may run. Each
 * new link leaves the routers that a bridge's start reaches without it. Undefined if the ports run out.
 */
export function waysRound(topology: Topology, ports: readonly number[], meter: WorkMeter): Pair[] | undefined {
  const added: Pair[] = [];
  const room: number[] = [...ports];
  for (;;) {
    const now = withMoreLinks(topology, added);
    const graph = new Graph(now);
    const links = linksOf(now.shape);
    meter.spend(1000 * (graph.size + links.length));
    const bridge = weakPoints(now, meter).bridges.at(0);
    if (bridge === undefined) return added;
    const { from, to, twoWay } = links[bridge];
    const open = (a: number, b: number) => a + b !== from + to || (a !== from && a !== to);
    const [outward, inward] = (['neighboursOut', 'neighboursIn'] as const).map((way) =>
      upTo(graph.size).map((router) => [...graph[way](router)]),
    );
    const [start, end] = twoWay && hopsFrom(outward, from, meter, open)[to] < Infinity ? [to, from] : [from, to];
    const before = hopsFrom(outward, start, meter, open);
    const after = hopsFrom(inward, end, meter, open);
    const taken = new Set(links.flatMap((link) => [`${link.from} ${link.to}`, `${link.to} ${link.from}`]));
    const free = graph.live.filter((router) => room[router] > 0);
    meter.spend(50 * free.length ** 2);
    const [inside, outside] = [true, false].map((wanted) =>
      free.filter((router) => before[router] < Infinity === wanted),
    );
    const options = inside.flatMap((a) => outside.filter((b) => !taken.has(`${a} ${b}`)).map((b): Pair => [a, b]));
    if (options.length === 0) return undefined;
    // The longest way round spares the most other bridges.
    const link = leastBy(options, ([a, b]) => (after[b] < Infinity ? -before[a] - after[b] : 1));
    for (const router of link) room[router]--;
    added.push(link);
  }
}
