import { addTo } from '../groups';
import { largest } from '../numbers';
import type { Graph } from './graph';
import { coordinatesOf, routerAt, sizesOf, type Shape } from './topology';

export interface Flow {
  from: number;
  to: number;
  rate: number;
}

type Permutation = keyof typeof PERMUTATIONS;

export type Traffic =
  | { type: 'uniform'; toSelf: boolean }
  | { type: 'hotspot'; routers: number[]; share: number }
  | { type: Permutation }
  | { type: 'flows'; flows: Flow[] };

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

/**
 * Calls `visit` for each live router that is sent anything, with what each router sends it. The busiest sender sends 1
 * in all. The list is reused between calls.
 */
export function forEachDestination(
  graph: Graph,
  traffic: Traffic,
  visit: (destination: number, sent: Float64Array) => void,
): void {
  const { live, shape } = graph;
  const sent = new Float64Array(graph.size);
  if (traffic.type === 'uniform' || traffic.type === 'hotspot') {
    const toSelf = traffic.type === 'uniform' && traffic.toSelf;
    const hot = new Set(traffic.type === 'hotspot' ? traffic.routers : []);
    const hotShare = traffic.type === 'hotspot' ? traffic.share : 0;
    // A hot spot has one target fewer, as it sends nothing to itself.
    const targets = Int32Array.from(sent, (_, source) => hot.size - Number(hot.has(source)));
    const others = Math.max(1, live.length - Number(!toSelf));
    for (const destination of live) {
      const isHot = hot.has(destination);
      for (const source of live)
        sent[source] =
          targets[source] === 0 ? 1 / others : (1 - hotShare) / others + (isHot ? hotShare / targets[source] : 0);
      if (!toSelf) sent[destination] = 0;
      visit(destination, sent);
    }
    return;
  }

  const sizes = sizesOf(shape);
  const flows =
    traffic.type === 'flows'
      ? traffic.flows
      : live.map((from) => {
          return { from, to: routerAt(PERMUTATIONS[traffic.type](coordinatesOf(from, sizes), sizes), sizes), rate: 1 };
        });
  const byDestination = new Map(live.map((router): [number, Flow[]] => [router, []]));
  const moving = flows.filter(({ from, to, rate }) => from !== to && rate > 0);
  for (const flow of moving) byDestination.get(flow.to)?.push(flow);
  const busiest = busiestSender(moving);
  for (const [destination, own] of byDestination) {
    if (own.length === 0) continue;
    for (const { from, rate } of own) sent[from] += rate / busiest;
    visit(destination, sent);
    for (const { from } of own) sent[from] = 0;
  }
}

function busiestSender(flows: Flow[]): number {
  const totals = new Map<number, number>();
  for (const { from, rate } of flows) addTo(totals, from, rate);
  return largest(totals.values());
}
