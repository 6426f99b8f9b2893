// Zhu's (2008) approximation scheme, after Garg and Könemann (1998): a bisection on the objective's budget around a
// maximum concurrent flow by multiplicative prices. It needs no solver.
import { largest, sumOf, upTo } from '../../math/numbers';
import type { FlowRouter } from './flow-router';
import { pricesFor, type WiringAim } from './master';
import type { WireUsage } from './wire-graph';

/** A flow that carries all the demand, and keeps the bounds once it is scaled by `concurrency`. */
interface Trial extends WireUsage {
  flow: Float64Array;
  value: number;
  concurrency: number;
}

interface Approximation extends WireUsage {
  flow: Float64Array;
  value: number;
  bound: number;
}

/** The first δ. Zhu (2008) fixes it, but halving it when the gap stalls gives the same bounds far sooner. */
const COARSEST = 1;

/** Enough concurrency for the first flow. Prices move only as limits fill, so the most of a far greater one is never reached. */
const AMPLE = 2;

/** Where there is less room than that, this share of the most concurrency is enough. */
const NEAR_MOST = 0.9;

/** The least weight, over the heaviest and the tolerance. It is too small to move a bound. */
const WEIGHT_FLOOR = 1e-4;

/** The scheme needs phases by 1 / δ². After this many times that, δ is halved. */
const STALLED_PHASES = 40;

/**
 * It stops once the value is within `tolerance` of its bound, or the meter reads `end`. Undefined if it finds no flow
 * that keeps the bounds, as when they leave no room to spare.
 */
export function approximate(
  router: FlowRouter,
  aim: WiringAim,
  tolerance: number,
  end: number,
): Approximation | undefined {
  const scheme = new Scheme(router, aim, tolerance, end);
  let best = scheme.concurrentFlow(
    Infinity,
    (trial, most) => trial.concurrency >= Math.max(1, Math.min(AMPLE, NEAR_MOST * most)) || most < 1,
  );
  if (best.concurrency < 1) return undefined;
  const roomy = best;

  const isClose = () => best.value - scheme.bound <= tolerance * scheme.bound;
  while (!isClose() && router.meter.spent < end) {
    const width = best.value - scheme.bound;
    scheme.concurrentFlow(scheme.bound + width / 2, (trial) => {
      // Interval estimation: by convexity, a trial that falls just short mixes with one that has room.
      for (const other of [roomy, best]) {
        const mixed = scheme.keepingBounds(trial, other);
        if (mixed.value < best.value) best = mixed;
      }
      return isClose() || best.value - scheme.bound <= width / 2;
    });
  }
  return { ...best, bound: Math.min(scheme.bound, best.value) };
}

class Scheme {
  /** No flow that keeps the bounds has a lower value. */
  bound = 0;
  private readonly limits: number[];
  /** By limit, and last for the objective's budget: its price × its bound. */
  private readonly weights: Float64Array;

  constructor(
    private readonly router: FlowRouter,
    private readonly aim: WiringAim,
    private readonly tolerance: number,
    private readonly end: number,
  ) {
    const { bounds } = router.wireGraph;
    this.limits = upTo(bounds.length).filter((limit) => bounds[limit] < Infinity);
    this.weights = new Float64Array(bounds.length + 1).fill(1);
    this.bound = this.shortest(new Float64Array(bounds.length), 1);
  }

  /** Runs phases until `isEnough` accepts the mean flow so far, given a bound on the concurrency. */
  concurrentFlow(budget: number, isEnough: (trial: Trial, most: number) => boolean): Trial {
    const { router, weights } = this;
    const { wireGraph, meter } = router;
    const rows = [...this.limits, ...(budget < Infinity ? [wireGraph.bounds.length] : [])];
    const bounds = [...wireGraph.bounds, budget];
    const prices = () => Float64Array.from(wireGraph.bounds, (bound, limit) => weights[limit] / bound);
    const total = new Float64Array(wireGraph.energy.length);
    const step = new Float64Array(wireGraph.energy.length);
    weights[weights.length - 1] = Math.max(weights[weights.length - 1], largest(weights));
    let most = Infinity;

    for (let delta = COARSEST, phases = 1; ; phases++) {
      for (const source of router.sources) {
        for (let left = 1; left > 0;) {
          const price = weights[weights.length - 1] / budget;
          const aim = { power: price * this.aim.power, latency: price * this.aim.latency };
          router.send(source, router.choose(wireGraph.costs(pricesFor(aim, prices()))), step.fill(0));
          const usage = wireGraph.usage(step);
          const shares = rows.map((row) => (usage.use[row] ?? this.valueOf(usage)) / bounds[row]);
          // A step fills at most one budget.
          const part = Math.min(left, 1 / largest(shares));
          rows.forEach((row, index) => (weights[row] *= 1 + (delta / 3) * part * shares[index]));
          for (let arc = 0; arc < step.length; arc++) total[arc] += part * step[arc];
          meter.spend(1000 + 2 * step.length);
          left -= part;
          // Only ratios matter. A floor lets a price that has been idle come back.
          const heaviest = largest(rows.map((row) => weights[row]));
          for (const row of rows) weights[row] = Math.max(WEIGHT_FLOOR * this.tolerance, weights[row] / heaviest);
        }
      }
      const price = weights[weights.length - 1] / budget;
      const distance = this.shortest(prices(), price);
      const paid = sumOf(this.limits, (limit) => weights[limit]);
      most = Math.min(most, (paid + (budget < Infinity ? price * budget : 0)) / distance);
      if (price > 0) this.bound = Math.max(this.bound, (distance - paid) / price);
      const trial = this.trialOf(total.map((amount) => amount / phases));
      if (isEnough(trial, most) || meter.spent > this.end) return trial;
      if (phases < STALLED_PHASES / delta ** 2) continue;
      delta = delta / 2;
      phases = 0;
      total.fill(0);
    }
  }

  /** As much of `trial` as can be mixed with `other`, which keeps the bounds. */
  keepingBounds(trial: Trial, other: Trial): Trial {
    const { bounds } = this.router.wireGraph;
    const over = this.limits.filter((limit) => trial.use[limit] > bounds[limit] && trial.use[limit] > other.use[limit]);
    const share = over.reduce(
      (least, limit) =>
        Math.min(least, Math.max(0, bounds[limit] - other.use[limit]) / (trial.use[limit] - other.use[limit])),
      1,
    );
    return this.trialOf(trial.flow.map((amount, arc) => share * amount + (1 - share) * other.flow[arc]));
  }

  private trialOf(flow: Float64Array): Trial {
    const { wireGraph } = this.router;
    const usage = wireGraph.usage(flow);
    const concurrency = 1 / largest(this.limits.map((limit) => usage.use[limit] / wireGraph.bounds[limit]));
    return { ...usage, flow, value: this.valueOf(usage), concurrency };
  }

  private valueOf({ power, use }: WireUsage): number {
    return this.aim.power * power + this.aim.latency * use[use.length - 1];
  }

  /** Σ demand × distance. */
  private shortest(limits: Float64Array, price: number): number {
    const aim = { power: price * this.aim.power, latency: price * this.aim.latency };
    return this.router.leastCost(pricesFor(aim, limits));
  }
}
