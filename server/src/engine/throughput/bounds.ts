import { Graph } from '../network/graph';
import { isAdaptive, type Routing } from '../network/routing';
import { capacitiesOf, loadsOf, type Loading } from '../network/saturation';
import { isIntact } from '../network/topology';
import { largest, sum, upTo } from '../numbers';
import type { WorkMeter } from '../work';
import { PlaneTraffic, separateRatesAtCuts } from './cuts';
import { demandOf, forEachRouted, type Demand } from './demand';
import { commonRate, sendersOf, separateRates, type Optimum } from './programs';
import type { Bracket } from './spreading';

/** Rates are those of the busiest sender, in links' worth. */
export interface Study extends Loading {
  /** What a router can take in from its own cores, and hand out to them, in links' worth. */
  portWidth: number;
}

/** The optimum lies in the bracket, which has no width where it is proven. */
export interface Rate extends Bracket {
  /** The channels that hold it down, the most blamed first. Their shares add up to 1, less that of the ports. */
  bottlenecks: { from: number; to: number; share: number }[];
}

export interface Bounds {
  r1: Rate;
  r2: Rate;
  /** R1 if the ports had no limit, and if the links had none. */
  linkBound: number;
  portBound: number;
  /** The routers whose ports are full at `portBound`. */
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

/** Above HiGHS's own tolerance. */
const ROUNDING = 1e-6;

export const isProven = ({ reached, bound }: Bracket): boolean => bound <= reached * (1 + ROUNDING);

/** Undefined if nothing is sent over a link. */
export function boundsOf(study: Study, limits: ProgramLimits, meter: WorkMeter): Bounds | undefined {
  const graph = new Graph(study.network);
  const capacities = capacitiesOf(graph, study);
  const { injected, ejected, planes, hops, unrouted } = terminalsOf(graph, study, meter);
  if (hops === 0) return undefined;
  const demand = isAdaptive(study.network.routing) ? demandOf(graph, study, limits.arcs, meter) : undefined;
  const links = linkRate(study, demand, capacities, limits, meter);

  const busiestPort = Math.max(largest(injected), largest(ejected));
  const portBound = study.portWidth / busiestPort;
  const r1 = {
    reached: Math.min(links.reached, portBound),
    bound: Math.min(links.bound, portBound),
    bottlenecks: links.reached > portBound * (1 + ROUNDING) ? [] : bottlenecksOf(graph, links.blame),
  };
  const widest = { reached: r1.reached, bound: study.portWidth / largest(injected), bottlenecks: [] };
  return {
    r1,
    r2: narrowedR2(graph, study, widest, { demand, injected, planes }, limits, meter),
    linkBound: links.bound,
    portBound,
    fullPorts: graph.live.filter((at) => Math.max(injected[at], ejected[at]) >= busiestPort * (1 - ROUNDING)),
    use: links.carried.map((load, channel) => [graph.link[channel], (load * r1.reached) / capacities[channel]]),
    averageHops: hops / sum(injected),
    unrouted,
  };
}

function terminalsOf(graph: Graph, loading: Loading, meter: WorkMeter) {
  const [injected, ejected] = [new Float64Array(graph.size), new Float64Array(graph.size)];
  const planes = new PlaneTraffic(graph);
  let hops = 0;
  const unrouted = forEachRouted(graph, loading, meter, (destination, sent, routes) => {
    meter.spend(10 * graph.size);
    planes.add(destination, sent);
    for (const source of graph.live) {
      injected[source] += sent[source];
      ejected[destination] += sent[source];
      hops += sent[source] * routes.hopsFrom(source);
    }
  });
  return { injected, ejected, planes, hops, unrouted };
}

function linkRate(
  loading: Loading,
  demand: Demand | undefined,
  capacities: Float64Array,
  { work }: ProgramLimits,
  meter: WorkMeter,
): Bracket & { blame: number[]; carried: number[] } {
  const optimum = demand && meter.attempt(work, () => commonRate(demand, capacities, meter));
  if (optimum) return { ...optimum, reached: optimum.rate, bound: optimum.rate };
  // Fixed routes need no program: their fullest channels share the blame.
  const own = loadsOf(loading, meter);
  const { reached: spread = 0, bound = 0 } = own;
  // Where adaptive routes were not settled, plain xy may do better than the spread that was found.
  const plain =
    !isProven({ reached: spread, bound }) && allowsXy(loading) && loadsOf(withRouting(loading, 'xy'), meter);
  const { use, carried, reached = 0 } = plain && (plain.reached ?? 0) > spread ? plain : own;
  const full = use.map((own) => Number(own * reached >= 1 - ROUNDING));
  const count = sum(full);
  return { reached: Math.min(reached, bound), bound, carried, blame: full.map((isFull) => isFull / count) };
}

export const withRouting = <T extends Loading>(loading: T, routing: Routing): T => ({
  ...loading,
  network: { ...loading.network, routing },
});

/** Whether every packet has an xy route that its own routing allows too. */
function allowsXy({ network }: Loading): boolean {
  const including: Routing[] = ['west_first', 'dual_west_first', 'north_last', 'minimal_adaptive'];
  return network.shape.type === 'grid' && isIntact(network) && including.includes(network.routing);
}

/** Tries ever larger programs, until the bracket closes or they are past the limits. */
function narrowedR2(
  graph: Graph,
  study: Study,
  widest: Rate,
  { demand, injected, planes }: { demand?: Demand; injected: Float64Array; planes: PlaneTraffic },
  { terms: mostTerms, work }: ProgramLimits,
  meter: WorkMeter,
): Rate {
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
  const loosened = senders ?? { injected, ejected: Array.from(injected, () => new Map<number, number>()) };
  narrow('bound', () => separateRatesAtCuts(planes, loosened, capacities, portWidth, meter));
  if (senders && allowsXy(study)) narrow('reached', onFixedRoutes('xy'));
  if (senders && demand)
    narrow('both', () => separateRates({ ...senders, carried: demand }, capacities, portWidth, meter));
  return rate;
}

function bottlenecksOf({ from, to }: Graph, blame: number[]): Rate['bottlenecks'] {
  const rounded = (channel: number) => Math.round(blame[channel] / ROUNDING);
  return upTo(blame.length)
    .filter((channel) => rounded(channel) > 0)
    .sort((a, b) => rounded(b) - rounded(a))
    .map((channel) => ({ from: from[channel], to: to[channel], share: blame[channel] }));
}
