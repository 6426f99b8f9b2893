// The least peak use that a choice among adaptive routes can reach: the flow problem of Markovskiy (2009, section 8.2).
import { fits } from '../../math/margins';
import { bisect, largest, sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { KeptRoutes, Routes } from './routes';
import { forEachDestination, type NetworkTraffic } from './traffic';

interface Balance {
  /** By channel, the best loads found. */
  carried: Float64Array;
  /** No loads have a peak use below this. */
  leastPeak: number;
}

/** The routes to one destination, with what they carry now. */
interface Commodity {
  routes: KeptRoutes;
  sent: Float64Array;
  carried: Float64Array;
}

const SWEEPS = 120;

/** How sharply prices rise with use. It grows with each sweep, up to where e^−x would underflow. */
const STEEPNESS = { first: 8, growth: 1.05, most: 600 };

/** A bound takes seven more passes, so it is sought only this often. */
const SWEEPS_PER_BOUND = 10;

/** The halvings that find the length of a step, which need not be exact. */
const STEP_HALVINGS = 14;

/** Commodities times channels, which is what the memory grows with. */
const MOST_ENTRIES = 1e6;

/**
 * Improves both figures of `result` in place, so that they hold if the work runs out. Traffic is shifted to cheap
 * routes under prices that rise exponentially with use (Shahrokhi and Matula 1990). Any prices give a bound: the
 * cheapest routes' cost, over the price of all capacity.
 */
export function balance(
  routes: Routes,
  traffic: NetworkTraffic,
  capacities: Float64Array,
  result: Balance,
  meter: WorkMeter,
): void {
  const { graph } = routes;
  const peakOf = (carried: Float64Array) => largest(carried.map((load, channel) => load / capacities[channel]));
  const isSettled = () => fits(peakOf(result.carried), result.leastPeak);
  if (isSettled() || graph.live.length * graph.channels > MOST_ENTRIES) return;

  const commodities: Commodity[] = [];
  forEachDestination(graph, traffic, (destination, sent) => {
    const own = routes.toward(destination).copy();
    commodities.push({ routes: own, sent: sent.slice(), carried: new Float64Array(graph.channels) });
  });
  const cheapest = cheapestRoutes(routes.hops.length, meter);
  const total = new Float64Array(graph.channels);
  const fresh = new Float64Array(graph.channels);
  const tryPrices = (prices: Float64Array) => {
    const worth = prices.reduce((all, price, channel) => all + price * capacities[channel], 0);
    if (worth > 0)
      result.leastPeak = Math.max(
        result.leastPeak,
        sumOf(commodities, (commodity) => cheapest(commodity, prices)) / worth,
      );
  };

  // With no prices every packet takes its first choice, which on a grid is dimension order.
  for (const commodity of commodities) {
    cheapest(commodity, new Float64Array(graph.channels), commodity.carried);
    commodity.carried.forEach((load, channel) => (total[channel] += load));
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const peak = peakOf(total);
    if (peak < peakOf(result.carried)) result.carried = total.slice();
    if (isSettled()) return;
    const steepness = Math.min(STEEPNESS.most, STEEPNESS.first * STEEPNESS.growth ** sweep) / peak;
    const priceAt = (load: number, channel: number) =>
      Math.exp(steepness * (load / capacities[channel] - peak)) / capacities[channel];
    const prices = total.map(priceAt);
    for (const commodity of commodities) {
      cheapest(commodity, prices, fresh.fill(0));
      const changed = shift(commodity.carried, fresh, total, priceAt, meter);
      for (const channel of changed) prices[channel] = priceAt(total[channel], channel);
    }
    if ((sweep + 1) % SWEEPS_PER_BOUND !== 0) continue;
    // The best prices are mostly small whole numbers, which the search only nears.
    const highest = largest(prices);
    tryPrices(prices);
    for (const steps of [1, 2, 3, 4]) tryPrices(prices.map((price) => Math.round((steps * price) / highest)));
    for (const floor of [0.1, 0.01]) tryPrices(prices.map((price) => Number(price > floor * highest)));
  }
}

/** Moves loads towards `target` for as long as that lowers their price. Returns the channels that changed. */
function shift(
  own: Float64Array,
  target: Float64Array,
  total: Float64Array,
  priceAt: (load: number, channel: number) => number,
  meter: WorkMeter,
) {
  const changed = upTo(own.length).filter((channel) => own[channel] !== target[channel]);
  meter.spend(10 * own.length + 200 * changed.length);
  const lowersPrice = (step: number) => {
    let slope = 0;
    for (const channel of changed)
      slope +=
        (target[channel] - own[channel]) * priceAt(total[channel] + step * (target[channel] - own[channel]), channel);
    return slope < 0;
  };
  const step = bisect(0, 1, lowersPrice, STEP_HALVINGS);
  for (const channel of changed) {
    const change = step * (target[channel] - own[channel]);
    own[channel] += change;
    total[channel] += change;
  }
  return changed;
}

/** Gives the price of a commodity on its cheapest routes, and adds their loads to `carried` if that is given. */
function cheapestRoutes(states: number, meter: WorkMeter) {
  const cost = new Float64Array(states);
  const passing = new Float64Array(states);
  const taken = new Int32Array(states);
  return ({ routes, sent }: Commodity, prices: Float64Array, carried?: Float64Array): number => {
    const { order, firstChoice, choiceChannel, choiceState, phases } = routes;
    meter.spend(12 * order.length);
    let total = 0;
    order.forEach((state, index) => {
      cost[state] = index < phases ? 0 : Infinity;
      for (let choice = firstChoice[index]; choice < firstChoice[index + 1]; choice++) {
        const through = prices[choiceChannel[choice]] + cost[choiceState[choice]];
        if (through < cost[state]) {
          cost[state] = through;
          taken[state] = choice;
        }
      }
      passing[state] = state % phases === 0 ? sent[state / phases] : 0;
      total += passing[state] * cost[state];
    });
    for (let index = order.length - 1; carried && index >= phases; index--) {
      carried[choiceChannel[taken[order[index]]]] += passing[order[index]];
      passing[choiceState[taken[order[index]]]] += passing[order[index]];
    }
    return total;
  };
}
