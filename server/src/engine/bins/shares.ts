import { builtCores, type ChipDesign, type Die } from '../chip/design';
import { evaluate, sizeOf, variablesOf, type Formula } from '../formula/formula';
import { casesOf } from '../network-yield/cases';
import { sumOf } from '../numbers';
import { binomialDistribution } from '../probability/binomial';
import { Mixture } from '../probability/mixture';
import type { Tally } from '../probability/tally';
import type { WorkMeter } from '../work';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { partSurvival } from '../yield/die-yield';
import { fatalHostSurvival, unitChance } from '../yield/parts';

export interface Binning {
  /** What conditions call each group and then each block. A name stands for the part's working units. */
  partNames: string[];
  bins: { price: number; conditions: Formula[] }[];
}

export interface BinShares {
  /** For each bin, its share of all dies made. */
  shares: number[];
  /** For each bin, a dearer one that takes dies which meet it. */
  outbidBy: (number | undefined)[];
  /** The share of all dies that work but meet no bin. */
  unsold: number;
}

/** Combinations that hold less than this share of the dies are dropped. */
const CUTOFF = 1e-18;

/** Each working die goes to the dearest bin that it meets; at one price, to the first. */
export function binShares(design: ChipDesign, binning: Binning, meter: WorkMeter): BinShares {
  const { partNames, bins } = binning;
  const conditions = bins.flatMap((bin) => bin.conditions);
  const names = [...new Set(conditions.flatMap(variablesOf))];
  const counted = names.map((name) => partNames.indexOf(name));

  const total = missingUnits(design, counted, meter);
  const built = builtUnits(design);
  meter.spend(5 * total.size * sumOf(conditions, sizeOf));
  const dearestFirst = [...bins.keys()].sort((a, b) => bins[b].price - bins[a].price);
  const result: BinShares = { shares: bins.map(() => 0), outbidBy: bins.map(() => undefined), unsold: 0 };
  total.forEach((missing, chance) => {
    const working = (name: string) => built[counted[names.indexOf(name)]] - missing[names.indexOf(name)];
    const met = dearestFirst.filter((bin) => meets(bins[bin].conditions, working));
    if (met.length === 0) result.unsold += chance;
    else result.shares[met[0]] += chance;
    for (const bin of met.slice(1)) result.outbidBy[bin] ??= met[0];
  });
  return result;
}

/** For each group and then each block, the units built. */
export function builtUnits({ groups, blocks }: Die): number[] {
  return [...groups.map(builtCores), ...blocks.map(({ count, spares }) => count + spares)];
}

export function meets(conditions: Formula[], valueOf: (variable: string) => number): boolean {
  return conditions.every((condition) => evaluate(condition, valueOf) === 1);
}

export function revenuePerDie({ bins }: Binning, { shares }: BinShares): number {
  return sumOf(bins, ({ price }, index) => price * shares[index]);
}

/** The shares of all dies that work, by how many units each of the `counted` parts lacks. */
function missingUnits(design: ChipDesign, counted: number[], meter: WorkMeter): Tally {
  const spares = [...design.groups.map(({ spareCores }) => spareCores), ...design.blocks.map(({ spares }) => spares)];
  const mixture = new Mixture(
    counted.map((part) => spares[part]),
    CUTOFF,
    meter,
  );
  const others = [...spares.keys()].filter((part) => !counted.includes(part));
  for (const { condition, die } of casesOf(design, meter)) {
    let weight = condition.weight * design.wafer.yield;
    for (const part of others) weight *= partSurvival(die, part, condition, meter);
    if (weight < CUTOFF) continue;
    mixture.add(
      counted.map((part) => lossesOf(die, part, spares[part], condition, meter)),
      weight,
    );
  }
  return mixture.outcomes();
}

/** The chance of each number of missing units with which a part works. Of its `spares`, the network may have cut some off. */
function lossesOf(die: Die, part: number, spares: number, condition: Condition, meter: WorkMeter): number[] {
  const group = die.groups.at(part);
  if (!group) {
    const block = die.blocks[part - die.groups.length];
    const { good, dead } = unitChance(block, condition);
    meter.spend(100);
    return binomialDistribution(block.count + spares, dead, good, spares);
  }
  const hosts = fatalHostSurvival(group, condition);
  const losses = new CoreLosses(group, condition, meter).distribution(builtCores(group), group.spareCores);
  if (hosts === 1 && spares === group.spareCores) return losses;
  const cutOff = new Array<number>(spares - group.spareCores).fill(0);
  return cutOff.concat(losses.map((chance) => chance * hosts));
}
