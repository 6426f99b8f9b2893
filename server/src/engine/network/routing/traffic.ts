import { addTo } from '../../math/group-by';
import { largest, sumOf, upTo } from '../../math/numbers';
import type { Graph } from '../topology/graph';
import { coordinatesOf, routerAt, sizesOf, type Shape } from '../topology/topology';

export interface Flow {
  from: number;
  to: number;
  rate: number;
}

type Permutation = keyof typeof PERMUTATIONS;

type Pattern =
  { type: 'uniform'; toSelf: boolean } | { type: 'hotspot'; routers: number[]; share: number } | { type: Permutation };

export type NetworkTraffic =
  /** `nodes` is by router. Without it, each has one. */
  | (Pattern & { nodes?: number[] })
  /** Between tasks, each a node at one of `routers`. Without those, between routers. */
  | { type: 'flows'; flows: Flow[]; routers?: number[] };

/** Those who send and receive. A terminal is one task, or all the nodes of a router under a pattern, as they are alike. */
export interface Terminals {
  /** By terminal. */
  routers: number[];
  /** By terminal. Each node has a port of its own. */
  nodes: number[];
}

/** What one terminal is sent. */
export interface Delivery {
  target: number;
  /** By terminal. */
  amounts: Float64Array;
}

type Visit = (destination: number, sent: Float64Array, delivery: Delivery) => void;

// As in Dally and Towles (2004), on every axis.
const PERMUTATIONS = {
  transpose: (at) => [...at.slice(at.length / 2), ...at.slice(0, at.length / 2)],
  bit_complement: (at, sizes) => at.map((coordinate, axis) => sizes[axis] - 1 - coordinate),
  tornado: (at, sizes) => at.map((coordinate, axis) => (coordinate + Math.ceil(sizes[axis] / 2) - 1) % sizes[axis]),
  neighbour: (at, sizes) => at.map((coordinate, axis) => (coordinate + 1) % sizes[axis]),
} satisfies Record<string, (at: number[], sizes: number[]) => number[]>;

export function canTranspose(shape: Shape): boolean {
  const sizes = sizesOf(shape);
  return sizes.length % 2 === 0 && PERMUTATIONS.transpose(sizes).every((size, axis) => size === sizes[axis]);
}

/** The traffic of flows between tasks. `routers` is by task. */
export function trafficOfTasks(flows: readonly Flow[], routers: number[]): NetworkTraffic {
  if (new Set(routers).size < routers.length)
    return { type: 'flows', flows: flows.map(({ from, to, rate }) => ({ from, to, rate })), routers };
  // Tasks that have a router each need no numbers of their own, so reordering them changes no cache key.
  return { type: 'flows', flows: flows.map(({ from, to, rate }) => ({ from: routers[from], to: routers[to], rate })) };
}

export function terminalsOf(graph: Graph, traffic: NetworkTraffic): Terminals {
  const routers = (traffic.type === 'flows' && traffic.routers) || upTo(graph.size);
  const nodes = (traffic.type !== 'flows' && traffic.nodes) || routers.map(() => 1);
  return { routers, nodes };
}

/** An amount by terminal, for one of its nodes. */
export const perNode = (amounts: ArrayLike<number>, { nodes }: Pick<Terminals, 'nodes'>): number[] =>
  nodes.map((count, terminal) => (count > 0 ? amounts[terminal] / count : 0));

/** What each sender sends to others in all. */
export function totalsSent(flows: readonly Flow[]): Map<number, number> {
  const totals = new Map<number, number>();
  for (const { from, to, rate } of flows) if (from !== to) addTo(totals, from, rate);
  return totals;
}

export const busiestRate = (flows: readonly Flow[]): number => largest(totalsSent(flows).values());

/**
 * Calls `visit` for each terminal at a live router that is sent anything: with that router, and what each router sends
 * to the terminal. The busiest node sends 1 in all. The lists are reused between calls.
 */
export function forEachDestination(graph: Graph, traffic: NetworkTraffic, visit: Visit): void {
  const { routers, nodes } = terminalsOf(graph, traffic);
  if (traffic.type === 'uniform' || traffic.type === 'hotspot') return forEachInPattern(graph, traffic, nodes, visit);

  const flows = traffic.type === 'flows' ? traffic.flows : permutedFlows(graph, traffic.type, nodes);
  const moving = flows.filter(({ from, to, rate }) => from !== to && rate > 0);
  const busiest = traffic.type === 'flows' ? busiestRate(moving) : 1;
  const live = new Set(graph.live);
  // Terminals of one router follow each other, so that its routes are found once.
  const targets = upTo(routers.length)
    .filter((terminal) => live.has(routers[terminal]))
    .sort((a, b) => routers[a] - routers[b]);
  const byTarget = new Map(targets.map((terminal): [number, Flow[]] => [terminal, []]));
  for (const flow of moving) byTarget.get(flow.to)?.push(flow);
  const sent = new Float64Array(graph.size);
  const amounts = new Float64Array(routers.length);
  for (const [target, own] of byTarget) {
    if (own.length === 0) continue;
    for (const { from, rate } of own) {
      sent[routers[from]] += rate / busiest;
      amounts[from] += rate / busiest;
    }
    visit(routers[target], sent, { target, amounts });
    for (const { from } of own) {
      sent[routers[from]] = 0;
      amounts[from] = 0;
    }
  }
}

/** Each node sends evenly to the other nodes, those of its own router too. The hot nodes get their share on top. */
function forEachInPattern(graph: Graph, pattern: Pattern, nodes: number[], visit: Visit): void {
  const { live } = graph;
  const toSelf = pattern.type === 'uniform' && pattern.toSelf;
  const hot = new Set(pattern.type === 'hotspot' ? pattern.routers : []);
  const hotShare = pattern.type === 'hotspot' ? pattern.share : 0;
  const hotNodes = sumOf([...hot], (router) => nodes[router]);
  // A hot node has one hot target fewer, as it sends nothing to itself.
  const hotTargets = Int32Array.from(nodes, (_, source) => hotNodes - Number(hot.has(source)));
  const others = Math.max(1, sumOf(live, (router) => nodes[router]) - Number(!toSelf));
  const sent = new Float64Array(graph.size);
  for (const destination of live) {
    const receivers = nodes[destination];
    if (receivers === 0) continue;
    const isHot = hot.has(destination);
    for (const source of live) {
      const targets = hotTargets[source];
      const eachPair = targets <= 0 ? 1 / others : (1 - hotShare) / others + (isHot ? hotShare / targets : 0);
      sent[source] = eachPair * nodes[source] * (source === destination && !toSelf ? receivers - 1 : receivers);
    }
    visit(destination, sent, { target: destination, amounts: sent });
  }
}

/** All nodes of a router send to those of its partner. Routers without nodes are on no axis. */
function permutedFlows({ shape, live }: Graph, permutation: Permutation, nodes: number[]): Flow[] {
  const members = upTo(nodes.length).filter((router) => nodes[router] > 0);
  const sizes = members.length < nodes.length ? [members.length] : sizesOf(shape);
  const isLive = new Set(live);
  return members.flatMap((from, position) => {
    const partner = routerAt(PERMUTATIONS[permutation](coordinatesOf(position, sizes), sizes), sizes);
    return isLive.has(from) ? [{ from, to: members[partner], rate: nodes[from] }] : [];
  });
}
