import { sumOf } from '../../math/numbers';
import type { Tally } from '../../math/probability/tally';
import type { WorkMeter } from '../../math/work';
import type { Counter } from '../census/counts';
import { censusOf } from '../census/die-census';
import type { Die } from '../design';
import { conditionOf, type Bin } from './binning';
import { sell, type Lot, type LotSales } from './market';

/** How working dies are sorted into bins. */
export interface Sorting {
  bins: Bin[];
  /** A market's share is of all dies made, those lost to other causes than defects included. */
  waferYield: number;
}

export interface BinShares {
  /** For each bin, its share of all dies made. */
  shares: number[];
  /** For each bin, another that takes dies which meet it. */
  outbidBy: (number | undefined)[];
  /** The share of all dies that work but that no bin takes. */
  unsold: number;
}

/** A bin with less than this share of the dies is empty. */
export const EMPTY_SHARE = 1e-9;

/** Combinations that hold less than this share of the dies are dropped. */
const CUTOFF = 1e-14;

export function binShares(die: Die, sorting: Sorting, meter: WorkMeter): BinShares {
  const { lots } = sortDies(die, sorting, [], CUTOFF, meter);
  const bins = [...sorting.bins.keys()];
  const takerOf = ({ sold }: LotSales, bin: number) =>
    [...sold].find(([other, share]) => other !== bin && share > 0)?.[0];
  return {
    shares: bins.map((bin) => sumOf(lots, ({ sold }) => sold.get(bin) ?? 0)),
    outbidBy: bins.map((bin) =>
      lots.map((lot) => (lot.bins.includes(bin) ? takerOf(lot, bin) : undefined)).find((other) => other !== undefined),
    ),
    unsold: sumOf(lots, ({ unsold }) => unsold),
  };
}

export interface SortedDies {
  /** Shares are of all dies made. */
  lots: (Lot & LotSales)[];
  /** An outcome is the number of a lot, and then the kept counters. Chances are before wafer yield. */
  outcomes: Tally;
}

/** `kept` are counters whose values are wanted within each lot. */
export function sortDies(
  die: Die,
  { bins, waferYield }: Sorting,
  kept: Counter[],
  cutoff: number,
  meter: WorkMeter,
): SortedDies {
  const conditions = bins.map((bin) => conditionOf(die, bin));
  const { verdicts, outcomes } = censusOf(die, conditions, kept, cutoff, meter);
  const lots = verdicts.map((met) => ({ bins: met, share: 0 }));
  outcomes.forEach(([lot], chance) => (lots[lot].share += waferYield * chance));
  const demands = bins.map(({ price, maxShare }) => ({ price, most: maxShare < 1 ? maxShare : Infinity }));
  const sales = sell(lots, demands, meter);
  return { lots: lots.map((lot, index) => ({ ...lot, ...sales[index] })), outcomes };
}

export function revenuePerDie(bins: Bin[], { shares }: BinShares): number {
  return sumOf(bins, ({ price }, index) => price * shares[index]);
}
