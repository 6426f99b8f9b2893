import type { WorkMeter } from '../../math/work';
import type { RouteGraph } from './route-graph';

/** The links' R1 lies between a rate that some spread carries, and one that prices on the links prove too high. */
export interface Bracket {
  reached: number;
  bound: number;
}

/** Larger steps make the two players circle the optimum. */
const STEPS = { routes: 0.3, prices: 1 };
/** The least price, over the highest. A channel that has been idle can so become expensive again in a few rounds. */
const FLOOR = 1e-6;
const MOST_ROUNDS = 240;
const ROUNDS_PER_CHECK = 8;
const TOLERANCE = 0.01;

/**
 * R1 of one demand under many sets of capacities, far sooner than a linear program gives it. Routes and prices play
 * against each other by optimistic multiplicative weights (Rakhlin and Sridharan 2013), until the bracket is within
 * 1 %, or `enough` is reached.
 */
export function spreader(
  routeGraph: RouteGraph,
  channels: number,
  enough: number,
  meter: WorkMeter,
): (capacities: Float64Array) => Bracket {
  const { firstArc, channel, next, supply } = routeGraph;
  const split = new Float64Array(channel.length);
  const value = new Float64Array(supply.length);
  const passing = new Float64Array(supply.length);
  const use = new Float64Array(channels);
  const lastUse = new Float64Array(channels);
  const weight = new Float64Array(channels);
  const price = new Float64Array(channels);
  const lastPrice = new Float64Array(channels);
  const meanPrice = new Float64Array(channels);
  const factor = new Float64Array(channels);

  /** Multiplies the odds of each route by the factors of its channels. */
  function reweigh(): void {
    for (let node = 0; node < supply.length; node++) {
      const first = firstArc[node];
      const end = firstArc[node + 1];
      let total = first === end ? 1 : 0;
      for (let arc = first; arc < end; arc++) {
        split[arc] *= factor[channel[arc]] * value[next[arc]];
        total += split[arc];
      }
      for (let arc = first; arc < end; arc++) split[arc] /= total;
      value[node] = total;
    }
  }

  function peakUse(capacities: Float64Array): number {
    use.fill(0);
    passing.set(supply);
    for (let node = supply.length - 1; node >= 0; node--) {
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        const flow = passing[node] * split[arc];
        use[channel[arc]] += flow;
        passing[next[arc]] += flow;
      }
    }
    let peak = 0;
    for (let own = 0; own < channels; own++) {
      use[own] /= capacities[own];
      peak = Math.max(peak, use[own]);
    }
    return peak;
  }

  /** The price of all capacity, over that of the cheapest routes. */
  function boundAt(prices: Float64Array, capacities: Float64Array): number {
    let cost = 0;
    let worth = 0;
    for (let node = 0; node < supply.length; node++) {
      let least = firstArc[node] === firstArc[node + 1] ? 0 : Infinity;
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++)
        least = Math.min(least, prices[channel[arc]] + value[next[arc]]);
      value[node] = least;
      cost += supply[node] * least;
    }
    for (let own = 0; own < channels; own++) worth += prices[own] * capacities[own];
    return worth / cost;
  }

  return (capacities) => {
    const bracket = { reached: 0, bound: Infinity };
    for (const list of [split, weight]) list.fill(1);
    for (const list of [price, meanPrice]) list.fill(0);
    factor.set(capacities);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      meter.spend(5 * channel.length + 30 * channels);
      reweigh();
      const peak = peakUse(capacities);
      bracket.reached = Math.max(bracket.reached, 1 / peak);
      if (bracket.reached >= enough) break;
      if (round === 0) lastUse.set(use);
      lastPrice.set(price);
      let highest = 0;
      for (let own = 0; own < channels; own++) {
        weight[own] *= Math.exp((STEPS.prices * (2 * use[own] - lastUse[own] - peak)) / peak);
        highest = Math.max(highest, weight[own] / capacities[own]);
      }
      lastUse.set(use);
      for (let own = 0; own < channels; own++) {
        weight[own] = Math.max(weight[own] / highest, FLOOR);
        price[own] = weight[own] / capacities[own];
        meanPrice[own] += (round + 1) ** 2 * price[own];
        factor[own] = Math.exp(-STEPS.routes * (2 * price[own] - lastPrice[own]));
      }
      if (round % ROUNDS_PER_CHECK !== ROUNDS_PER_CHECK - 1) continue;
      bracket.bound = Math.min(bracket.bound, boundAt(price, capacities), boundAt(meanPrice, capacities));
      if (bracket.bound <= bracket.reached * (1 + TOLERANCE)) break;
    }
    return bracket;
  };
}
