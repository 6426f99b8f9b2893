import { sumOf } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Graph } from '../topology/graph';
import { isIntact, sizesOf, wrapsAt } from '../topology/topology';
import { Dependencies } from './dependencies';
import { OrderedDistances } from './ordered-distances';
import { Routes } from './routes';
import type { Network, Routing } from './routing';
import { mutualNeighbours, prohibitionOrder } from './turn-orders';

/** What the routes between all ordered pairs of live routers come to. */
export interface RouteSurvey {
  diameter: number;
  averageHops: number;
  unreachablePairs: number;
  /** The first few of them. */
  unreachable: [number, number][];
  /** Channels that can wait for each other, as [from, to]; none if the network cannot deadlock. */
  cycle: [number, number][];
  /** The routing of the escape channels, if they are what keeps it from deadlock. */
  escape?: Routing;
}

const LISTED_PAIRS = 8;

export function surveyRoutes(network: Network, meter: WorkMeter): RouteSurvey {
  const graph = new Graph(network);
  const routes = new Routes(graph, network, meter);
  const survey = surveyOf(routes, meter);
  const escape = escapeFor(network);
  if (survey.cycle.length === 0 || network.virtualChannels <= escape.virtualChannels) return survey;

  // Duato (1993): a blocked packet may move to channels of its own for good, if those lead everywhere without a cycle.
  if (hasSureEscape(network)) return { ...survey, cycle: [], escape: escape.routing };
  const escapes = new Routes(graph, escape, meter);
  const { cycle, unreachablePairs } = surveyOf(escapes, meter);
  const covers = (destination: number) =>
    graph.live.every(
      (source) => escapes.toward(destination).hopsFrom(source) >= 0 || routes.toward(destination).hopsFrom(source) < 0,
    );
  const safe = cycle.length === 0 && (unreachablePairs === 0 || graph.live.every(covers));
  return safe ? { ...survey, cycle: [], escape: escape.routing } : survey;
}

/** On a custom network of two-way links, a second virtual channel changes no route, and up*\/down* leads everywhere on it. */
export const hasSureEscape = ({ shape, virtualChannels }: Network): boolean =>
  shape.type === 'custom' && virtualChannels > 1 && shape.links.every(({ twoWay }) => twoWay);

/** The most routers for which the hops between all pairs are kept at once. */
const TABULATED_ROUTERS = 4096;

/**
 * The mean hops under turn prohibition, without following the routes. Only for a joined custom network of two-way
 * links, where it reaches all without deadlock by construction.
 */
export function hopsUnderProhibition(network: Network, meter: WorkMeter): number | undefined {
  const { shape } = network;
  if (shape.type !== 'custom' || shape.routers > TABULATED_ROUTERS || shape.links.some(({ twoWay }) => !twoWay))
    return undefined;
  const graph = new Graph(network);
  const order = prohibitionOrder(graph, meter);
  const distances = new OrderedDistances(graph.size);
  if (order.length < 2 || !distances.measure(order, mutualNeighbours(graph), meter)) return undefined;
  meter.spend(3 * order.length ** 2);
  return sumOf(order, (a) => sumOf(order, (b) => distances.between(a, b))) / (order.length * (order.length - 1));
}

/** An intact torus keeps its escape routes minimal, which takes a dateline and so two channels. */
function escapeFor(network: Network): Pick<Network, 'routing' | 'virtualChannels'> {
  const intactTorus = sizesOf(network.shape).some((_, axis) => wrapsAt(network.shape, axis)) && isIntact(network);
  return intactTorus ? { routing: 'xy', virtualChannels: 2 } : { routing: 'up_down', virtualChannels: 1 };
}

function surveyOf(routes: Routes, meter: WorkMeter): RouteSurvey {
  const { live, from, to } = routes.graph;
  const dependencies = new Dependencies(routes, meter);
  const unreachable: [number, number][] = [];
  let diameter = 0;
  let totalHops = 0;
  let unreachablePairs = 0;
  for (const destination of live) {
    dependencies.addRoutes(destination);
    for (const source of live) {
      const hops = routes.hopsFrom(source);
      if (hops < 0 && unreachablePairs++ < LISTED_PAIRS) unreachable.push([source, destination]);
      if (hops > diameter) diameter = hops;
      if (hops > 0) totalHops += hops;
    }
  }
  const pairs = live.length * (live.length - 1) - unreachablePairs;
  const cycle = dependencies.findCycle().map((channel): [number, number] => [from[channel], to[channel]]);
  return { diameter, averageHops: pairs > 0 ? totalHops / pairs : 0, unreachablePairs, unreachable, cycle };
}
