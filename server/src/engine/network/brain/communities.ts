import { distinctLinks, neighboursOf, type Pair } from '../../math/graphs/neighbours';
import { addTo } from '../../math/group-by';
import { NOISE_MARGIN } from '../../math/margins';
import { sum, sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Graph } from '../topology/graph';
import { gridDistance, routerCount, type Topology } from '../topology/topology';

export interface Communities {
  /** The live routers of each. */
  members: number[][];
  /** By community, the highest degree first. */
  hubs: number[][];
  /** Newman's, with links weighted by 1 / length. */
  modularity: number;
}

/** The size down to which Ge et al. found modularity to hold up. */
const COMMUNITY_LIMIT = 150;

/** Below this participation coefficient, a hub is provincial (Guimerà and Amaral 2005). */
const PROVINCIAL_PARTICIPATION = 0.3;

/** By node, the weight to each other; a node's own entry counts its inner links from both ends. */
type Weights = Map<number, number>[];

/** The method of Blondel et al. (2008), with no move that would take a community past `limit` routers. */
export function communitiesOf(topology: Topology, meter: WorkMeter, limit = COMMUNITY_LIMIT): Communities {
  const { shape } = topology;
  const { live, from, to, channels } = new Graph(topology);
  const routers = routerCount(shape);
  meter.spend(600 * (routers + channels));
  const links = distinctLinks(
    routers,
    Array.from(from, (router, channel): Pair => [router, to[channel]]),
  );
  const neighbours = neighboursOf(routers, links);
  const side = shape.type === 'custom' ? shape.side : undefined;
  const indexOf = new Map(live.map((router, index) => [router, index]));
  let weights: Weights = live.map(
    (router) =>
      new Map(
        neighbours[router].map((other) => [
          indexOf.get(other) as number,
          side ? 1 / gridDistance(side, router, other) : 1,
        ]),
      ),
  );
  let members = live.map((router) => [router]);
  for (;;) {
    const labels = moveNodes(
      weights,
      members.map(({ length }) => length),
      limit,
      meter,
    );
    const count = new Set(labels).size;
    if (count === members.length) break;
    const merged = upTo(count).map(() => new Map<number, number>());
    const joined = upTo(count).map((): number[] => []);
    labels.forEach((label, node) => {
      joined[label].push(...members[node]);
      for (const [other, weight] of weights[node]) addTo(merged[label], labels[other], weight);
    });
    weights = merged;
    members = joined;
  }
  const total = sumOf(weights, (own) => sum(own.values())) || 1;
  const modularity = sumOf(weights, (own, node) => (own.get(node) ?? 0) / total - (sum(own.values()) / total) ** 2);
  members.forEach((own) => own.sort((a, b) => a - b));
  return { members, hubs: hubsOf(members, neighbours), modularity };
}

/** By node, its community, numbered from 0, once no single move gains. */
function moveNodes(weights: Weights, sizes: number[], limit: number, meter: WorkMeter): number[] {
  const strengths = weights.map((own) => sum(own.values()));
  const total = sum(strengths);
  const labels = upTo(weights.length);
  const held = [...strengths];
  const sized = [...sizes];
  for (let moved = true; moved;) {
    moved = false;
    for (const [node, own] of weights.entries()) {
      meter.spend(150 + 60 * own.size);
      const old = labels[node];
      held[old] -= strengths[node];
      sized[old] -= sizes[node];
      const weightTo = new Map([[old, 0]]);
      for (const [other, weight] of own) if (other !== node) addTo(weightTo, labels[other], weight);
      let most = -Infinity;
      for (const [label, weight] of weightTo) {
        const gain = weight - (held[label] * strengths[node]) / total;
        if (gain > most + NOISE_MARGIN && sized[label] + sizes[node] <= limit) {
          most = gain;
          labels[node] = label;
        }
      }
      held[labels[node]] += strengths[node];
      sized[labels[node]] += sizes[node];
      moved ||= labels[node] !== old;
    }
  }
  const numbers = new Map([...new Set(labels)].map((label, index) => [label, index]));
  return labels.map((label) => numbers.get(label) as number);
}

/** Provincial hubs (Guimerà and Amaral 2005): many links, which mostly stay at home. Failing those, the three best linked. */
function hubsOf(members: number[][], neighbours: number[][]): number[][] {
  const communityOf = new Map(members.flatMap((own, community) => own.map((router) => [router, community])));
  const degree = (router: number) => neighbours[router].length;
  const all = members.flat();
  const mean = sumOf(all, degree) / all.length;
  const deviation = Math.sqrt(sumOf(all, (router) => (degree(router) - mean) ** 2) / all.length);
  const participation = (router: number) => {
    const homes = neighbours[router].map((other) => communityOf.get(other));
    return 1 - sumOf([...new Set(homes)], (home) => (homes.filter((one) => one === home).length / homes.length) ** 2);
  };
  return members.map((own) => {
    const ranked = own.toSorted((a, b) => degree(b) - degree(a));
    const hubs = ranked.filter(
      (router) => degree(router) >= mean + deviation && participation(router) < PROVINCIAL_PARTICIPATION,
    );
    return hubs.length > 0 ? hubs : ranked.slice(0, 3);
  });
}
