// Dantzig and Wolfe's (1960) decomposition. There are few limits, so a tiny linear program mixes whole routings, and
// its prices give the next routing by shortest paths.
import { NOISE_MARGIN, SOLVER_TOLERANCE } from '../../math/margins';
import { largest, sum, sumOf, upTo } from '../../math/numbers';
import type { FlowRouter } from './flow-router';
import { pricesFor, solveMaster, type MasterProblem, type MasterSolution, type WiringAim } from './master';
import { RoutingPool } from './routing-pool';
import type { LimitPrices, WireUsage } from './wire-graph';

export interface Mix extends WireUsage {
  value: number;
  /** No wiring has a lower value. */
  bound: number;
  /** By arc. */
  flow: Float64Array;
  /** By limit, what a unit more of it saves at most. */
  prices: Float64Array;
}

interface Stop {
  /** The meter's reading at which to give up. */
  end: number;
  gap?: number;
  /** It is enough to know that the value is at most `below`, or that it is above `above`. */
  below?: number;
  above?: number;
}

/** How much of the best prices so far goes into the next (Wentges 1997). */
const SMOOTHING = 0.5;

/** The gap at which the search with penalties stops, since it only gathers routings for the exact one. */
const WARM_UP_GAP = 1e-3;

/** Its routings serve later questions about the same network too. */
export class Mixer {
  /** Prices at which the traffic costs more than the limits are worth, once some have been shown too tight. */
  refutation?: Float64Array;
  private readonly known: RoutingPool;

  constructor(readonly router: FlowRouter) {
    this.known = new RoutingPool(router);
  }

  /** The least value within `bounds`. Undefined if they cannot be kept, or no way was found in time. */
  optimize(aim: WiringAim, bounds: readonly number[], stop: Stop): Mix | undefined {
    const { known } = this;
    const none = new Float64Array(bounds.length);
    const { cost: floor, routings } = known.cheapest(pricesFor(aim, none));
    known.add(routings);
    const free = { ...known.mix(routings.map((routing) => [routing, 1])), prices: none, value: floor, bound: floor };
    if (free.use.every((use, limit) => use <= bounds[limit])) return free;
    // The least stretch prices one worst card at a time. A penalty prices all that are too full at once.
    if (known.fine)
      this.generate(
        { aim, bounds, stretched: [], floor, penalty: 1 },
        { end: (this.router.meter.spent + stop.end) / 2, gap: WARM_UP_GAP },
      );
    const kept = this.keepable(bounds, stop.end);
    return kept && this.generate({ aim, bounds: kept, stretched: [], floor }, stop);
  }

  /** The least factor by which the `stretched` limits must grow. Undefined if the others cannot be kept. It follows `optimize`. */
  leastStretch(bounds: readonly number[], stretched: readonly number[], stop: Stop): Mix | undefined {
    const grows = new Set(stretched);
    const fixed = bounds.map((bound, limit) => (grows.has(limit) ? Infinity : bound));
    const kept = fixed.some(Number.isFinite) ? this.keepable(fixed, stop.end) : fixed;
    if (!kept) return undefined;
    // The solver sees a factor near 1, however far the limits are from enough.
    const { use } = this.known.mix(this.known.latest.map((routing) => [routing, 1]));
    const scale = largest(stretched.map((limit) => use[limit] / bounds[limit])) || 1;
    const scaled = kept.map((bound, limit) => (grows.has(limit) ? bounds[limit] * scale : bound));
    const [below, above] = [stop.below, stop.above].map((factor) => factor && factor / scale);
    const question = { aim: { power: 0, latency: 0 }, bounds: scaled, stretched, floor: 0 };
    const mix = this.generate(question, { ...stop, below, above });
    return mix && { ...mix, value: mix.value * scale, bound: mix.bound * scale };
  }

  /** The bounds, widened by no more than the tolerance, so that some mix of the known routings keeps them. */
  private keepable(bounds: readonly number[], end: number): number[] | undefined {
    const finite = upTo(bounds.length).filter((limit) => bounds[limit] < Infinity);
    const mix = this.leastStretch(bounds, finite, { end, below: 1, above: 1 + SOLVER_TOLERANCE, gap: 0 });
    if (mix && mix.bound > 1) this.refutation = mix.prices;
    return mix && mix.value <= 1 + SOLVER_TOLERANCE
      ? bounds.map((bound, limit) => Math.max(bound, mix.use[limit]))
      : undefined;
  }

  private generate(
    question: MasterProblem,
    { end, gap = SOLVER_TOLERANCE, below = -Infinity, above = Infinity }: Stop,
  ): Mix | undefined {
    const { aim, bounds, stretched, floor } = question;
    const { known } = this;
    const { meter } = this.router;
    const fixed = upTo(bounds.length).filter((limit) => bounds[limit] < Infinity && !stretched.includes(limit));
    let bound = floor;
    let centre: Float64Array | undefined;
    for (let answer: MasterSolution | undefined; ;) {
      const solved = solveMaster(known, question, meter);
      answer = solved ?? answer;
      if (!answer) return undefined;
      const { value, shares, prices, offers } = answer;
      known.age(shares);
      const isOpen = () => value - bound > gap * value && value > below && bound <= above;
      let improving = false;
      // Smoothed prices may miss what would improve the mix. Then the program's own are tried.
      for (const share of centre ? [SMOOTHING, 0] : [0]) {
        if (!solved || improving || !isOpen() || meter.spent > end) break;
        const tried = prices.map((price, limit) => price + share * ((centre?.[limit] ?? 0) - price));
        const { cost, routings } = known.cheapest(pricesFor(aim, tried));
        const reached = cost - sumOf(fixed, (limit) => tried[limit] * bounds[limit]);
        if (reached > bound) {
          bound = reached;
          centre = tried;
        }
        const now = pricesFor(aim, prices);
        const gains = routings.map((routing) => Math.max(0, offers[routing.group] - priceOf(routing, now)));
        const added = known.add(
          known.fine ? routings.filter((_, group) => gains[group] > NOISE_MARGIN * value) : routings,
        );
        // A gain too small for the solver to see comes back as a routing that is known already.
        improving = added.some(({ group }) => gains[group] > 0) && sum(gains) > 0.5 * SOLVER_TOLERANCE * value;
      }
      if (!improving || !isOpen())
        return { ...known.mix(shares), value, bound: Math.min(bound, value), prices: centre ?? prices };
    }
  }
}

const priceOf = ({ power, use }: WireUsage, prices: LimitPrices): number =>
  use.reduce((total, amount, limit) => total + amount * prices.limits[limit], power * prices.power);
