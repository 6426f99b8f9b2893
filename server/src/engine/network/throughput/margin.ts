// What sampled dies say of a target rate, after Markovskiy (2009, section 7.3).
import { floorWithMargin, reaches } from '../../math/margins';
import { sumOf } from '../../math/numbers';
import { binomialAtMost } from '../../math/probability/binomial';
import { estimateMean, estimateShare, quantile, type Estimate } from '../../math/probability/estimate';
import type { Samples } from './sampling';

/** The chance that a 95 % interval leaves at each end. */
const TAIL = 0.025;

export interface Spread {
  mean: Estimate;
  deviation: number;
  /** The rate that the required share of dies reach. Its `low` is 0 where the samples are too few to give one. */
  safe: Estimate;
}

// Each value is that of the rates reached. An interval takes in the brackets as well as the sampling.
export function spreadOf({ reached, bound }: Samples, requiredShare: number): Spread {
  const mean = { ...estimateMean(reached), high: estimateMean(bound).high };
  const count = reached.length;
  // The rank of a quantile among the samples is binomial, whatever their distribution.
  const rankAt = (chance: number) => {
    let rank = 0;
    while (binomialAtMost(rank, count, 1 - requiredShare, requiredShare) < chance) rank++;
    return rank;
  };
  const ranked = (rates: number[], rank: number) =>
    rank < 1 ? 0 : quantile(rates, (Math.min(rank, count) - 0.5) / count);
  return {
    mean,
    deviation: Math.sqrt(sumOf(reached, (rate) => (rate - mean.value) ** 2) / (count - 1)),
    safe: {
      value: ranked(reached, floorWithMargin((1 - requiredShare) * count) + 1),
      low: ranked(reached, rankAt(TAIL)),
      high: ranked(bound, rankAt(1 - TAIL) + 1),
    },
  };
}

/** P(R1 ≥ target). */
export function shareReaching({ reached, bound }: Samples, target: number): Estimate {
  const share = (rates: number[]) => estimateShare(rates.filter((rate) => reaches(rate, target)).length, rates.length);
  return { ...share(reached), high: share(bound).high };
}

/** Equations 7.6, 7.7 and 7.15: the mean rate is `nominal` − a·σ, its deviation b·σ, and three of those are kept in hand. */
export function publishedGuardBand(nominal: number, a: number, b: number, deviation: number, target: number): number {
  return (target - nominal + (a + 3 * b) * deviation) / nominal;
}
