// With a router at every node, flows share links by passing through other nodes' routers.
import { topologicalOrder } from '../../math/graphs/cycles';
import { fits, floorWithMargin, SOLVER_MARGIN } from '../../math/margins';
import { largest, leastBy, sumOf, upTo } from '../../math/numbers';
import { drawBelow, drawFrom, seededRandom, shuffle } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { Graph } from '../../network/topology/graph';
import { customTopology } from '../../network/topology/topology';
import { byPriority } from './balance';
import { LinkSet, type NodePaths, type RouterProblem } from './link-set';
import { BELOW_PEAK, leastChannels, leastPeak } from './problem';
import { routeExactly } from './router-program';

export interface RoutingSolution {
  paths: NodePaths;
  /** By the problem's weights. */
  cost: number;
  lowerBound: number;
  /** Nothing of this cost has a lower peak load. */
  peakBound: number;
}

export interface RoutingShortfall {
  /** Those between the two nodes that have the most. */
  flows: number[];
  /** The least capacity at which a routing was found. */
  capacity: number;
  proven: boolean;
}

/** The least cost, then the lowest peak load, then few hops. No two priority flows may have the same target. */
export function routeFlows(problem: RouterProblem, work: number, meter: WorkMeter): RoutingSolution | RoutingShortfall {
  const { flows, weights } = problem;
  meter.spend(10 * problem.nodes * flows.length);
  const nodeFlows = upTo(problem.nodes).map((node) =>
    (['from', 'to'] as const).map((end) => flows.filter((flow) => flow[end] === node)),
  );
  const atNodes = [0, 1].map((end) => sumOf(nodeFlows, (own) => leastChannels(own[end], problem.capacity)));
  let lowerBound = weights.link * Math.max(...atNodes, linksToConnect(problem)) + weights.hop * flows.length;
  const pairs = new Set(flows.map(({ from, to }) => `${from} ${to}`)).size;
  // A pair without a link of its own has a flow of two hops or more.
  lowerBound = Math.max(lowerBound, Math.min(weights.link, weights.hop) * pairs + weights.hop * flows.length);

  // Direct links leave the most room for what follows, but a search from there sheds links only slowly.
  const starts = [DIRECT, weights].flatMap((guide) => firstRouting(problem, guide, meter) ?? []);
  let best = search(problem, starts.sort((a, b) => a.cost - b.cost).at(0), 6 * work, meter);
  const adopt = (paths: NodePaths | undefined) => {
    const found = paths && search(problem, new LinkSet(problem, paths), work / 10, meter);
    if (found && (!best || isBetter(found, best))) best = found;
  };
  if (!best || !fits(best.cost, lowerBound)) {
    const exact = routeExactly(problem, 'cost', work, meter);
    adopt(exact.paths);
    if (!best) return { ...shortfall(problem, work, meter), proven: exact.bound === Infinity };
    const whole = Number.isInteger(weights.link) && Number.isInteger(weights.hop);
    lowerBound = Math.max(lowerBound, whole ? Math.ceil(exact.bound - SOLVER_MARGIN) : exact.bound);
  }
  const mostLinks = weights.link > 0 ? (best.cost - weights.hop * flows.length) / weights.link : flows.length;
  let peakBound = leastPeak(flows, floorWithMargin(mostLinks));
  if (!fits(best.peak, peakBound)) {
    const exact = routeExactly(problem, { cost: best.cost }, work, meter);
    adopt(exact.paths);
    if (exact.bound < Infinity) peakBound = Math.max(peakBound, exact.bound);
  }
  const { paths, cost, peak } = best;
  return {
    paths,
    cost,
    lowerBound: Math.min(lowerBound, cost),
    peakBound: peakBound > peak * (1 - SOLVER_MARGIN) ? peak : peakBound,
  };
}

interface RoutingCandidate {
  paths: NodePaths;
  cost: number;
  peak: number;
  hops: number;
}

const designOf = ({ paths, cost, peak, hops }: LinkSet): RoutingCandidate => ({ paths: [...paths], cost, peak, hops });

function isBetter(a: RoutingCandidate, b: RoutingCandidate): boolean {
  const differing = (['cost', 'peak', 'hops'] as const).find((aim) => !fits(a[aim], b[aim]) || !fits(b[aim], a[aim]));
  return differing !== undefined && a[differing] < b[differing];
}

/** Each group of nodes that flows join needs a tree of links, and one more if its flows form a cycle. */
function linksToConnect({ nodes, flows }: RouterProblem): number {
  const links = flows.map(({ from, to }) => ({ from, to, twoWay: false }));
  const graph = new Graph(customTopology(nodes, links));
  const acyclic = new Set(topologicalOrder(upTo(nodes).map((node) => graph.neighboursOut(node))));
  const seen = new Set<number>();
  return sumOf(upTo(nodes), (node) => {
    if (seen.has(node)) return 0;
    const group = graph.breadthFirst([node]);
    for (const member of group) seen.add(member);
    return group.length - Number(group.every((member) => acyclic.has(member)));
  });
}

/** How many orders of the flows are tried for a first routing. */
const FIRST_ATTEMPTS = 10;

/** Few flows have few routings, so their search is given less work. */
const WORK_PER_FLOW_SQUARED = 1e5;

/** The share of the late moves that try to unload the fullest link. */
const SQUEEZING_SHARE = 0.7;

/** How nearly the least capacity is found: to the four digits that are shown. */
const CAPACITY_ACCURACY = 1e-4;

/** Weights under which each flow takes a link of its own. */
const DIRECT = { link: 0, hop: 1 };

/** Each flow in turn takes the path that is cheapest by `weights`, those with few hops to spare first. */
function firstRouting(
  problem: RouterProblem,
  weights: RouterProblem['weights'],
  meter: WorkMeter,
): LinkSet | undefined {
  const random = seededRandom(1);
  const hopsOf = (flow: number) => Math.min(2, problem.flows[flow].maxHops ?? 2);
  for (let attempt = 0; attempt < FIRST_ATTEMPTS; attempt++) {
    const order = attempt === 0 ? byPriority(problem.flows) : shuffle(upTo(problem.flows.length), random);
    const links = new LinkSet({ ...problem, weights });
    const routed = order
      .sort((a, b) => hopsOf(a) - hopsOf(b))
      .every((flow) => {
        const path = links.pathFor(flow, problem.capacity, random, meter);
        if (path) links.route(flow, path);
        return path;
      });
    if (routed) return new LinkSet(problem, links.paths);
  }
  return undefined;
}

/** Takes the flows off a link or two and routes them again, keeping what costs no more. Late on, it also cuts the peak. */
function search(problem: RouterProblem, links: LinkSet | undefined, work: number, meter: WorkMeter) {
  if (!links) return undefined;
  const random = seededRandom(2);
  const span = Math.min(work, WORK_PER_FLOW_SQUARED * problem.flows.length ** 2);
  let best = designOf(links);
  for (const end = meter.spent + span; meter.spent < end;) {
    const late = end - meter.spent < span / 3;
    const all = [...links.links.values()];
    const before = links.cost;
    const any = () => drawFrom(all, random);
    const fullest = leastBy(all, ({ load }) => -load);
    const squeezing = late && random() < SQUEEZING_SHARE;
    const chosen = [squeezing ? fullest : any(), ...upTo(drawBelow(3, random)).map(any)];
    const room = late ? Math.min(problem.capacity, fullest.load * (squeezing ? BELOW_PEAK : 1)) : problem.capacity;
    const moved = shuffle([...new Set(chosen.flatMap(({ flows }) => [...flows]))], random);
    const old = moved.map((flow) => links.paths[flow]);
    meter.spend(1000 + 20 * all.length + 300 * sumOf(old, ({ length }) => length));
    for (const flow of moved) links.route(flow, []);
    const kept = moved.every((flow) => {
      const path = links.pathFor(flow, room, random, meter);
      if (path) links.route(flow, path);
      return path && links.cost <= before;
    });
    if (!kept) {
      for (const flow of moved) links.route(flow, []);
      moved.forEach((flow, index) => links.route(flow, old[index]));
    } else if (isBetter(links, best)) best = designOf(links);
  }
  return best;
}

/** Only several flows between the same two nodes can leave no routing, and their sum is always enough. */
function shortfall(problem: RouterProblem, work: number, meter: WorkMeter): Omit<RoutingShortfall, 'proven'> {
  const direct = new LinkSet(
    problem,
    problem.flows.map(({ from, to }) => [from, to]),
  );
  const fullest = leastBy([...direct.links.values()], ({ load }) => -load);
  let low = Math.max(problem.capacity, largest(problem.flows.map(({ rate }) => rate)));
  let high = direct.peak;
  for (const end = meter.spent + work; high - low > CAPACITY_ACCURACY * high && meter.spent < end;) {
    const found = firstRouting({ ...problem, capacity: (low + high) / 2 }, DIRECT, meter);
    if (found) high = found.peak;
    else low = (low + high) / 2;
  }
  return { flows: [...fullest.flows], capacity: high };
}
