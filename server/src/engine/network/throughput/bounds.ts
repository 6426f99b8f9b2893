import { SOLVER_MARGIN } from '../../math/margins';
import { largest, sum, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { isAdaptive, type Routing } from '../routing/routing';
import { capacitiesOf, loadsOf, type LoadedNetwork } from '../routing/saturation';
import { perNode, terminalsOf } from '../routing/traffic';
import { Graph } from '../topology/graph';
import { isIntact } from '../topology/topology';
import { PlaneTraffic, separateRatesAtCuts } from './cuts';
import { commonRate, sendersOf, separateRates, type Optimum, type Senders } from './programs';
import { forEachRouted, routeGraphOf, type RouteGraph } from './route-graph';
import type { Bracket } from './spreading';

/** Rates are those of the busiest node, in links' worth. */
export interface ThroughputProblem extends LoadedNetwork {
  /** What each node's port carries in each direction, in links' worth. */
  portWidth: number;
}

/** The optimum lies in the bracket, which has no width where it is proven. */
export interface RateBracket extends Bracket {
  /** The channels that hold it down, the most blamed first. Their shares add up to 1, less that of the ports. */
  bottlenecks: { from: number; to: number; share: number }[];
}

export interface Bounds {
  r1: RateBracket;
  r2: RateBracket;
  /** R1 if the ports had no limit, and if the links had none. */
  linkBound: number;
  portBound: number;
  /** The routers that have a port which is full at `portBound`. */
  fullPorts: number[];
  /** For each channel, its link and its use at R1. */
  use: [link: number, use: number][];
  /** Weighted by traffic. */
  averageHops: number;
  /** The share of the traffic that has no route, and is left out. */
  unrouted: number;
}

/** What one linear program may take: arcs, amounts in its matrix, and work. */
export interface ProgramLimits {
  arcs: number;
  terms: number;
  work: number;
}

export const isProven = ({ reached, bound }: Bracket): boolean => bound <= reached * (1 + SOLVER_MARGIN);

/** Undefined if nothing is sent over a link. */
export function boundsOf(study: ThroughputProblem, limits: ProgramLimits, meter: WorkMeter): Bounds | undefined {
  const graph = new Graph(study.network);
  const capacities = capacitiesOf(graph, study);
  const { terminals, injected, ejected, planes, hops, unrouted } = portLoadsOf(graph, study, meter);
  if (hops === 0) return undefined;
  const routeGraph = isAdaptive(study.network.routing) ? routeGraphOf(graph, study, limits.arcs, meter) : undefined;
  const links = linkRate(study, routeGraph, capacities, limits, meter);

  const sent = perNode(injected, terminals);
  const portUse = perNode(ejected, terminals).map((received, terminal) => Math.max(received, sent[terminal]));
  const busiestPort = largest(portUse);
  const full = new Set(
    terminals.routers.filter((_, terminal) => portUse[terminal] >= busiestPort * (1 - SOLVER_MARGIN)),
  );
  const portBound = study.portWidth / busiestPort;
  const r1 = {
    reached: Math.min(links.reached, portBound),
    bound: Math.min(links.bound, portBound),
    bottlenecks: links.reached > portBound * (1 + SOLVER_MARGIN) ? [] : bottlenecksOf(graph, links.blame),
  };
  const widest = { reached: r1.reached, bound: study.portWidth / largest(sent), bottlenecks: [] };
  return {
    r1,
    r2: narrowedR2(graph, study, widest, { routeGraph, nodes: terminals.nodes, injected, planes }, limits, meter),
    linkBound: links.bound,
    portBound,
    fullPorts: graph.live.filter((router) => full.has(router)),
    use: links.carried.map((load, channel) => [graph.link[channel], (load * r1.reached) / capacities[channel]]),
    averageHops: hops / sum(injected),
    unrouted,
  };
}

function portLoadsOf(graph: Graph, loading: LoadedNetwork, meter: WorkMeter) {
  const terminals = terminalsOf(graph, loading.traffic);
  const { routers } = terminals;
  const injected = new Float64Array(routers.length);
  const ejected = new Float64Array(routers.length);
  const planes = new PlaneTraffic(graph, routers);
  let hops = 0;
  const unrouted = forEachRouted(graph, loading, meter, (destination, _, routes, { target, amounts }) => {
    meter.spend(10 * routers.length);
    planes.add(destination, amounts);
    for (let sender = 0; sender < routers.length; sender++) {
      injected[sender] += amounts[sender];
      ejected[target] += amounts[sender];
      hops += amounts[sender] * routes.hopsFrom(routers[sender]);
    }
  });
  return { terminals, injected, ejected, planes, hops, unrouted };
}

function linkRate(
  loading: LoadedNetwork,
  routeGraph: RouteGraph | undefined,
  capacities: Float64Array,
  { work }: ProgramLimits,
  meter: WorkMeter,
): Bracket & { blame: number[]; carried: number[] } {
  const optimum = routeGraph && meter.attempt(work, () => commonRate(routeGraph, capacities, meter));
  if (optimum) return { ...optimum, reached: optimum.rate, bound: optimum.rate };
  // Fixed routes need no program: their fullest channels share the blame.
  const own = loadsOf(loading, meter);
  const { reached: spread = 0, bound = 0 } = own;
  // Where adaptive routes were not settled, plain xy may do better than the spread that was found.
  const plain =
    !isProven({ reached: spread, bound }) && allowsXy(loading) && loadsOf(withRouting(loading, 'xy'), meter);
  const { use, carried, reached = 0 } = plain && (plain.reached ?? 0) > spread ? plain : own;
  const full = use.map((own) => Number(own * reached >= 1 - SOLVER_MARGIN));
  const count = sum(full);
  return { reached: Math.min(reached, bound), bound, carried, blame: full.map((isFull) => isFull / count) };
}

export const withRouting = <T extends LoadedNetwork>(loading: T, routing: Routing): T => ({
  ...loading,
  network: { ...loading.network, routing },
});

/** Whether every packet has an xy route that its own routing allows too. */
function allowsXy({ network }: LoadedNetwork): boolean {
  const including: Routing[] = ['west_first', 'dual_west_first', 'north_last', 'minimal_adaptive'];
  return network.shape.type === 'grid' && isIntact(network) && including.includes(network.routing);
}

/** Tries ever larger programs, until the bracket closes or they are past the limits. */
function narrowedR2(
  graph: Graph,
  study: ThroughputProblem,
  widest: RateBracket,
  {
    routeGraph,
    nodes,
    injected,
    planes,
  }: Pick<Senders, 'nodes' | 'injected'> & { routeGraph?: RouteGraph; planes: PlaneTraffic },
  { terms: mostTerms, work }: ProgramLimits,
  meter: WorkMeter,
): RateBracket {
  const { network, portWidth } = study;
  const capacities = capacitiesOf(graph, study);
  const rate = { ...widest };
  const narrow = (gives: 'reached' | 'bound' | 'both', solve: () => Optimum | undefined) => {
    const optimum = isProven(rate) ? undefined : meter.attempt(work, solve);
    if (!optimum) return;
    if (gives !== 'bound') rate.reached = Math.max(rate.reached, optimum.rate);
    if (gives === 'reached') return;
    rate.bound = Math.max(rate.reached, optimum.rate);
    rate.bottlenecks = bottlenecksOf(graph, optimum.blame);
  };
  const onFixedRoutes = (routing: Routing) => () => {
    const senders = sendersOf(graph, withRouting(study, routing), { routed: true, mostTerms }, meter);
    return senders && separateRates(senders, capacities, portWidth, meter);
  };

  if (!isAdaptive(network.routing)) narrow('both', onFixedRoutes(network.routing));
  if (isProven(rate)) return rate;
  const senders = sendersOf(graph, study, { routed: false, mostTerms }, meter);
  // With too many pairs, the limits of the destinations' ports are dropped, which still leaves a bound.
  const loosened = senders ?? { nodes, injected, ejected: Array.from(injected, () => new Map<number, number>()) };
  narrow('bound', () => separateRatesAtCuts(planes, loosened, capacities, portWidth, meter));
  if (senders && allowsXy(study)) narrow('reached', onFixedRoutes('xy'));
  if (senders && routeGraph)
    narrow('both', () => separateRates({ ...senders, carried: routeGraph }, capacities, portWidth, meter));
  return rate;
}

function bottlenecksOf({ from, to }: Graph, blame: number[]): RateBracket['bottlenecks'] {
  const rounded = (channel: number) => Math.round(blame[channel] / SOLVER_MARGIN);
  return upTo(blame.length)
    .filter((channel) => rounded(channel) > 0)
    .sort((a, b) => rounded(b) - rounded(a))
    .map((channel) => ({ from: from[channel], to: to[channel], share: blame[channel] }));
}
