import { groupBy } from '../../math/group-by';
import { largest, sum, sumOf } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Graph } from '../topology/graph';
import { coordinatesOf, sizesOf, wrapsAt } from '../topology/topology';
import { balance } from './balance';
import { Routes } from './routes';
import { isAdaptive, type Network } from './routing';
import { forEachDestination, terminalsOf, type NetworkTraffic } from './traffic';

export interface LoadedNetwork {
  /** Virtual channels change no route. */
  network: Omit<Network, 'virtualChannels'>;
  traffic: NetworkTraffic;
  /** By link, as a multiple of the usual bandwidth. 1 where it is not given. */
  widths: Record<number, number>;
}

/** The network when the busiest node injects at the rate of one link. Traffic that has no route is left out. */
export interface NetworkLoads {
  /** By channel, as a share of its capacity. */
  use: number[];
  /** By channel, in links' worth. */
  carried: number[];
  /** By terminal: its nodes, and what passes their ports together. */
  nodes: number[];
  injected: number[];
  ejected: number[];
  /** No injection rate above this can be carried. Absent if nothing is sent over a link. */
  bound?: number;
  /** The rate at which `use` fills its busiest channel. Below `bound` only where adaptive routes were not settled. */
  reached?: number;
}

/** By channel, in links' worth. */
export const capacitiesOf = (graph: Graph, { widths }: Pick<LoadedNetwork, 'widths'>): Float64Array =>
  Float64Array.from(graph.link, (link) => widths[link] ?? 1);

const BALANCING_WORK = 3e8;

export function loadsOf({ network, traffic, widths }: LoadedNetwork, meter: WorkMeter): NetworkLoads {
  const graph = new Graph(network);
  const routes = new Routes(graph, { routing: network.routing, virtualChannels: 1 }, meter);
  const capacities = capacitiesOf(graph, { widths });
  let carried: Float64Array = new Float64Array(graph.channels);
  const { routers, nodes } = terminalsOf(graph, traffic);
  const injected = new Float64Array(routers.length);
  const ejected = new Float64Array(routers.length);
  forEachDestination(graph, traffic, (destination, sent, { target, amounts }) => {
    routes.toward(destination).spread(sent, carried);
    for (let sender = 0; sender < routers.length; sender++) {
      if (routes.hopsFrom(routers[sender]) < 0) continue;
      injected[sender] += amounts[sender];
      ejected[target] += amounts[sender];
    }
  });

  const useOf = (loads: Float64Array) => Array.from(loads, (load, channel) => load / capacities[channel]);
  let leastPeak = largest(useOf(carried));
  if (isAdaptive(network.routing) && leastPeak > 0) {
    // An even split is only one way to use adaptive routes, so its peak bounds nothing.
    const balanced = { carried, leastPeak: peakAtCuts(graph, carried, capacities) };
    meter.attempt(BALANCING_WORK, () => balance(routes, traffic, capacities, balanced, meter));
    ({ carried, leastPeak } = balanced);
  }
  const use = useOf(carried);
  const rates = leastPeak > 0 ? { bound: 1 / leastPeak, reached: 1 / largest(use) } : {};
  return { use, carried: [...carried], nodes, injected: [...injected], ejected: [...ejected], ...rates };
}

/** All minimal routes load a cut across a mesh, or an axis of a torus, alike. Its mean use bounds the peak. */
function peakAtCuts(graph: Graph, carried: Float64Array, capacities: Float64Array): number {
  const { shape, direction, from } = graph;
  const cuts = groupBy(direction.keys(), (channel) => {
    const heading = direction[channel];
    const axis = direction[channel] >> 1;
    return heading < 0 || wrapsAt(shape, axis)
      ? `${axis}`
      : `${heading} ${coordinatesOf(from[channel], sizesOf(shape))[axis]}`;
  });
  const meanUse = (channels: number[]) =>
    sumOf(channels, (channel) => carried[channel]) / sumOf(channels, (channel) => capacities[channel]);
  return Math.max(sum(carried) / sum(capacities), largest([...cuts.values()].map(meanUse)));
}
