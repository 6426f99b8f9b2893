import type { WorkMeter } from '../../math/work';
import { Routes } from '../routing/routes';
import type { LoadedNetwork } from '../routing/saturation';
import { forEachDestination, terminalsOf, type Delivery } from '../routing/traffic';
import type { Graph } from '../topology/graph';

/**
 * The routes that the traffic may take, as one graph without cycles. A node is a packet's state on its way to one
 * destination, and an arc is a hop that the routing allows there. Every arc leads to an earlier node.
 */
export interface RouteGraph {
  /** A node's arcs are those from `firstArc[node]` up to the next node's first. A destination has none. */
  firstArc: Int32Array;
  channel: Int32Array;
  next: Int32Array;
  /** By node, what enters the network there. */
  supply: Float64Array;
  /** The same, with the terminals that it comes from. */
  entries: { node: number; sender: number; amount: number }[];
}

/** Calls `visit` for each destination, with what is sent to it along a route. Gives the share that has none.
 * Once `isDone`, the other destinations are skipped. */
export function forEachRouted(
  graph: Graph,
  { network, traffic }: LoadedNetwork,
  meter: WorkMeter,
  visit: (destination: number, sent: Float64Array, routes: Routes, delivery: Delivery) => void,
  isDone = () => false,
): number {
  const routes = new Routes(graph, { routing: network.routing, virtualChannels: 1 }, meter);
  const { routers } = terminalsOf(graph, traffic);
  const routed = new Float64Array(graph.size);
  const amounts = new Float64Array(routers.length);
  let all = 0;
  let lost = 0;
  forEachDestination(graph, traffic, (destination, sent, delivery) => {
    if (isDone()) return;
    routes.toward(destination);
    for (const source of graph.live) {
      routed[source] = routes.hopsFrom(source) < 0 ? 0 : sent[source];
      all += sent[source];
      lost += sent[source] - routed[source];
    }
    for (let sender = 0; sender < routers.length; sender++)
      amounts[sender] = routes.hopsFrom(routers[sender]) < 0 ? 0 : delivery.amounts[sender];
    visit(destination, routed, routes, { target: delivery.target, amounts });
  });
  return lost > 0 ? lost / all : 0;
}

/** Undefined if it would have more than `mostArcs`. */
export function routeGraphOf(
  graph: Graph,
  loading: LoadedNetwork,
  mostArcs: number,
  meter: WorkMeter,
): RouteGraph | undefined {
  const firstArc: number[] = [0];
  const channel: number[] = [];
  const next: number[] = [];
  const supply: number[] = [];
  const entries: RouteGraph['entries'] = [];
  const { routers } = terminalsOf(graph, loading.traffic);
  const addRoutes = (_: number, sent: Float64Array, routes: Routes, { amounts }: Delivery) => {
    const { order, reached, firstChoice, choiceChannel, choiceState, phases, hops } = routes;
    meter.spend(40 * hops.length);
    const entering = (state: number) => (state % phases === 0 ? sent[state / phases] : 0);
    const used = new Uint8Array(hops.length);
    for (let index = reached - 1; index >= 0; index--) {
      if (!used[order[index]] && entering(order[index]) === 0) continue;
      used[order[index]] = 1;
      for (let choice = firstChoice[index]; choice < firstChoice[index + 1]; choice++) used[choiceState[choice]] = 1;
    }
    const nodeOf = new Int32Array(hops.length);
    for (let index = 0; index < reached; index++) {
      const state = order[index];
      if (!used[state]) continue;
      nodeOf[state] = supply.push(entering(state)) - 1;
      for (let choice = firstChoice[index]; choice < firstChoice[index + 1]; choice++) {
        channel.push(choiceChannel[choice]);
        next.push(nodeOf[choiceState[choice]]);
      }
      firstArc.push(channel.length);
    }
    amounts.forEach((amount, sender) => {
      if (amount > 0) entries.push({ node: nodeOf[routers[sender] * phases], sender, amount });
    });
  };
  const isTooLarge = () => channel.length > mostArcs;
  forEachRouted(graph, loading, meter, addRoutes, isTooLarge);
  if (isTooLarge()) return undefined;
  return {
    firstArc: Int32Array.from(firstArc),
    channel: Int32Array.from(channel),
    next: Int32Array.from(next),
    supply: Float64Array.from(supply),
    entries,
  };
}
