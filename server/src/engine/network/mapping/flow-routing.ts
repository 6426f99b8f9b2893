// A path for each flow over the turns that a routing allows, within capacities and hop limits (Ge et al.).
import { ROUNDING_MARGIN, SOLVER_MARGIN } from '../../math/margins';
import { largest, sumOf, upTo } from '../../math/numbers';
import { seededRandom, shuffle } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import type { Routes } from '../routing/routes';
import { LENGTH_SHARE, pathSearch } from './path-search';
import type { TaskFlow } from './problem';

interface RoutingProblem {
  /** Their ends are routers. */
  flows: TaskFlow[];
  /** By flow, the channels of a route with the fewest hops; none where there is no route. */
  shortest: number[][];
  /** By channel. */
  capacities: Float64Array;
  /** By link. Of paths with equal hops, the shorter takes less energy. */
  lengths?: number[];
}

interface FlowPaths {
  /** By flow, its channels. */
  paths: number[][];
  /** No paths that keep the capacities have less rate × hops. */
  lowerBound: number;
}

const ROUNDS = 60;
const ROUTING_WORK = 4e8;

/** The price of overloading a channel with a whole flow, in hops. */
const OVERLOAD_PRICE = 1e3;

/**
 * Capacities are relaxed into prices, which follow the subgradient. Each round gives a bound, and its paths are mended
 * into a candidate. Hop limits need no prices, as the search for a path keeps them exactly.
 */
export function routeFlows(
  routes: Routes,
  { flows, shortest, capacities, lengths }: RoutingProblem,
  meter: WorkMeter,
): FlowPaths {
  const longest = largest(lengths ?? []) || 1;
  const weights = Float64Array.from(
    routes.graph.link,
    (link) => 1 - LENGTH_SHARE * (1 - (lengths?.[link] ?? longest) / longest),
  );
  const priceOf = (path: number[], prices: Float64Array) => sumOf(path, (channel) => prices[channel]);
  const costOf = (paths: number[][], prices = weights) =>
    sumOf(flows, ({ rate }, flow) => rate * priceOf(paths[flow], prices));
  const loadsOf = (paths: number[][]) => {
    const loads = new Float64Array(capacities.length);
    paths.forEach((path, flow) => path.forEach((channel) => (loads[channel] += flows[flow].rate)));
    meter.spend(10 * loads.length + 100 * paths.length);
    return loads;
  };
  const judged = (paths: number[][]) => ({
    paths,
    excess: loadsOf(paths).reduce((total, load, channel) => total + Math.max(0, load - capacities[channel]), 0),
    cost: costOf(paths),
  });
  let best = judged(shortest);
  let lowerBound = sumOf(flows, ({ rate }, flow) => rate * shortest[flow].length);
  if (best.excess === 0 && !lengths) return { paths: shortest, lowerBound };

  const search = pathSearch(routes, meter);
  const movable = upTo(flows.length).filter((flow) => shortest[flow].length > 0 && flows[flow].rate > 0);
  const cheapest = (flow: number, price: (channel: number) => number) =>
    search(flows[flow], Math.max(flows[flow].maxHops ?? Infinity, shortest[flow].length), price);
  const random = seededRandom(1);

  /** Moves flows off overloaded channels, and then lets those on detours back where there is room. */
  function mended(start: number[][], prices: Float64Array): number[][] {
    const paths = [...start];
    const loads = loadsOf(start);
    for (const guide of [prices, weights]) {
      for (const flow of shuffle([...movable], random)) {
        const { rate } = flows[flow];
        const old = paths[flow];
        const detour = guide === weights && old.length > shortest[flow].length;
        if (!detour && old.every((channel) => loads[channel] <= capacities[channel])) continue;
        for (const channel of old) loads[channel] -= rate;
        const overload = (channel: number) =>
          Math.min(1, Math.max(0, loads[channel] + rate - capacities[channel]) / rate);
        paths[flow] = cheapest(flow, (channel) => guide[channel] + OVERLOAD_PRICE * overload(channel));
        for (const channel of paths[flow]) loads[channel] += rate;
      }
    }
    return paths;
  }

  meter.attempt(ROUTING_WORK, () => {
    const free = [...shortest];
    const prices = weights.slice();
    for (const flow of lengths ? movable : []) free[flow] = cheapest(flow, (channel) => weights[channel]);
    let bound = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const relaxed = [...free];
      for (const flow of movable) {
        if (free[flow].some((channel) => prices[channel] > weights[channel]))
          relaxed[flow] = cheapest(flow, (channel) => prices[channel]);
      }
      const rent = prices.reduce(
        (all, price, channel) =>
          price > weights[channel] ? all + (price - weights[channel]) * capacities[channel] : all,
        0,
      );
      bound = Math.max(bound, costOf(relaxed, prices) - rent);
      lowerBound = Math.max(lowerBound, bound);
      const found = judged(mended(relaxed, prices));
      const tied = Math.abs(found.excess - best.excess) <= ROUNDING_MARGIN * best.excess;
      if (tied ? found.cost < best.cost : found.excess < best.excess) best = found;
      if (best.excess === 0 && best.cost <= bound * (1 + SOLVER_MARGIN)) return;
      loadsOf(relaxed).forEach((load, channel) => {
        const slope = Math.min(1, load / capacities[channel] - 1);
        prices[channel] = Math.max(weights[channel], prices[channel] + slope / Math.sqrt(1 + round));
      });
    }
  });
  return { paths: best.paths, lowerBound };
}
