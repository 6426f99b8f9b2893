import type { ShortestPaths } from '../../math/graphs/shortest-paths';
import { exceeds, justAbove } from '../../math/margins';
import { sum, sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { routerCount } from '../topology/topology';
import type { RouterPair, WiringProblem } from './problem';
import { WireGraph, type LimitPrices } from './wire-graph';

/** A path must be below a side of the hull by this share to be a new corner, or rounding could add corners for ever. */
const HULL_MARGIN = 1e-11;

/** With fewer targets than this share of the routers, stopping a search early saves more than looking for them costs. */
const FEW_TARGETS = 1 / 8;

/** All that one router sends. */
export interface TrafficSource {
  router: number;
  /** By target. */
  rates: Float64Array;
  /** Where there are so few that a search can stop early. */
  targets?: Set<number>;
  /** By target, where any has a bound on its latency. */
  latencies?: Float64Array;
}

/** By channel, its cheapest arc and the length that gives it. `costs` is by arc. */
interface ArcChoice {
  costs: Float64Array;
  lengths: Float64Array;
  arcs: Int32Array;
}

/** Paths from one source. By router: the arc that its path ends with, and the path's cost and delay. */
interface PathTree {
  order: Int32Array;
  arcs: Int32Array;
  cost: Float64Array;
  delay: Float64Array;
  /** What is sent to each router along this tree. */
  rates: Float64Array;
}

export function sourcesOf(problem: WiringProblem, meter: WorkMeter): TrafficSource[] {
  const { topology, everyPair, localPorts, flows, maxFlowLatency, pairLatencies } = problem;
  const size = routerCount(topology.shape);
  const dead = new Set(topology.deadRouters);
  meter.spend(20 * size * size + 10 * flows.length);
  const isSilent = (router: number) => dead.has(router) || localPorts[router] === 0;
  const usual = Float64Array.from(upTo(size), (router) => (isSilent(router) ? 0 : everyPair));
  const bounds = () => new Float64Array(size).fill(maxFlowLatency ?? Infinity);
  const sources = upTo(size).map((router): TrafficSource => {
    const rates = isSilent(router) ? new Float64Array(size) : usual.slice();
    return { router, rates, latencies: maxFlowLatency === undefined ? undefined : bounds() };
  });
  for (const { from, to, rate } of flows) sources[from].rates[to] += rate;
  for (const { from, to, latency } of pairLatencies) {
    const latencies = sources[from].latencies ?? bounds();
    sources[from].latencies = latencies;
    latencies[to] = Math.min(latencies[to], latency);
  }
  for (const source of sources) {
    source.rates[source.router] = 0;
    const targets = upTo(size).filter((router) => source.rates[router] > 0);
    if (targets.length < size * FEW_TARGETS) source.targets = new Set(targets);
  }
  return sources.filter(({ rates }) => rates.some((rate) => rate > 0));
}

/** Sends traffic the cheapest way at given prices, within each pair's own latency bound. */
export class FlowRouter {
  readonly wireGraph: WireGraph;
  private readonly paths: ShortestPaths;
  private readonly carried: Float64Array;

  /** Topologies with the same traffic may share `sources`. */
  constructor(
    problem: WiringProblem,
    readonly meter: WorkMeter,
    readonly sources = sourcesOf(problem, meter),
  ) {
    this.wireGraph = new WireGraph(
      problem,
      sumOf(sources, ({ rates }) => sum(rates)),
      meter,
    );
    this.paths = this.wireGraph.graph.shortestPaths(meter);
    this.carried = new Float64Array(this.wireGraph.graph.size);
    meter.spend(3 * sources.length * this.carried.length);
  }

  /** The pairs that no wiring serves, with their least latency. That is infinite where there is no path. */
  hopeless(): (RouterPair & { latency: number })[] {
    const fastest = this.choose(this.wireGraph.delay);
    return this.sources.flatMap(({ router, rates, latencies }) => {
      this.paths.search(router, fastest.lengths);
      const { distance } = this.paths;
      return upTo(rates.length)
        .filter((to) => rates[to] > 0 && !(distance[to] < justAbove(latencies?.[to] ?? Infinity)))
        .map((to) => ({ from: router, to, latency: distance[to] }));
    });
  }

  /** An arc is as long as its cost + `weight` × its delay. */
  choose(costs: Float64Array, weight = 0): ArcChoice {
    const { graph, styles, delay } = this.wireGraph;
    const lengths = new Float64Array(graph.channels).fill(Infinity);
    const arcs = new Int32Array(graph.channels);
    for (let channel = 0, arc = 0; channel < graph.channels; channel++) {
      for (const end = arc + styles; arc < end; arc++) {
        const length = weight === Infinity ? delay[arc] : costs[arc] + weight * delay[arc];
        if (length >= lengths[channel]) continue;
        lengths[channel] = length;
        arcs[channel] = arc;
      }
    }
    this.meter.spend(200 + 2 * costs.length);
    return { costs, lengths, arcs };
  }

  /** What all the traffic costs, each pair on its cheapest paths. */
  leastCost(prices: LimitPrices): number {
    const choice = this.choose(this.wireGraph.costs(prices));
    const flow = new Float64Array(choice.costs.length);
    return sumOf(this.sources, (source) => this.send(source, choice, flow));
  }

  /** Adds the source's traffic to `flow`, which is by arc, and gives its cost. No pair may be hopeless. */
  send({ router, rates, targets, latencies }: TrafficSource, choice: ArcChoice, flow: Float64Array): number {
    if (latencies) return this.sendInTime({ router, rates, latencies }, choice, flow);
    const { paths, carried } = this;
    const { from } = this.wireGraph.graph;
    paths.search(router, choice.lengths, targets);
    carried.set(rates);
    let cost = 0;
    for (let index = paths.reached - 1; index > 0; index--) {
      const target = paths.order[index];
      const channel = paths.via[target];
      cost += rates[target] * paths.distance[target];
      flow[choice.arcs[channel]] += carried[target];
      carried[from[channel]] += carried[target];
    }
    return cost;
  }

  /**
   * A pair whose cheapest path is too slow is split between two neighbours on its hull of cost against delay, which
   * Handler and Zang's (1980) search finds. That is exact, and keeps thousands of bounds out of the linear program.
   */
  private sendInTime(
    { router, rates, latencies }: TrafficSource & { latencies: Float64Array },
    choice: ArcChoice,
    flow: Float64Array,
  ): number {
    const trees = [this.tree(router, choice)];
    let cost = 0;
    rates.forEach((rate, to) => {
      if (rate === 0) return;
      let slow = trees[0];
      let fast = trees[0];
      let share = 0;
      if (exceeds(slow.delay[to], latencies[to])) {
        trees[1] ??= this.tree(router, this.choose(choice.costs, Infinity));
        fast = trees[1];
        for (;;) {
          const weight = Math.max(0, (fast.cost[to] - slow.cost[to]) / (slow.delay[to] - fast.delay[to]));
          const line = (slow.cost[to] + weight * slow.delay[to]) * (1 - HULL_MARGIN);
          const isBelow = (tree: PathTree) => tree.cost[to] + weight * tree.delay[to] < line;
          this.meter.spend(20 + 3 * trees.length);
          const found = trees.find(isBelow) ?? this.tree(router, this.choose(choice.costs, weight));
          if (!isBelow(found)) break;
          if (!trees.includes(found)) trees.push(found);
          if (exceeds(found.delay[to], latencies[to])) slow = found;
          else fast = found;
        }
        share = Math.min(1, (slow.delay[to] - latencies[to]) / (slow.delay[to] - fast.delay[to]));
      }
      slow.rates[to] += rate * (1 - share);
      fast.rates[to] += rate * share;
      cost += rate * ((1 - share) * slow.cost[to] + share * fast.cost[to]);
    });
    for (const { order, arcs, rates: carried } of trees) {
      for (let index = order.length - 1; index > 0; index--) {
        const arc = arcs[order[index]];
        flow[arc] += carried[order[index]];
        carried[this.wireGraph.graph.from[Math.floor(arc / this.wireGraph.styles)]] += carried[order[index]];
      }
    }
    return cost;
  }

  private tree(router: number, choice: ArcChoice): PathTree {
    const { paths, wireGraph } = this;
    paths.search(router, choice.lengths);
    const cost = new Float64Array(wireGraph.graph.size);
    const delay = new Float64Array(wireGraph.graph.size);
    const rates = new Float64Array(wireGraph.graph.size);
    const order = paths.order.slice(0, paths.reached);
    const arcs = new Int32Array(wireGraph.graph.size);
    for (let index = 1; index < order.length; index++) {
      const target = order[index];
      const arc = choice.arcs[paths.via[target]];
      arcs[target] = arc;
      const before = wireGraph.graph.from[paths.via[target]];
      cost[target] = cost[before] + choice.costs[arc];
      delay[target] = delay[before] + wireGraph.delay[arc];
    }
    this.meter.spend(1000 + 8 * order.length);
    return { order, arcs, cost, delay, rates };
  }
}
