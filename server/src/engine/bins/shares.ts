import { builtCores, type ChipDesign, type Die } from '../chip/design';
import { evaluate, sizeOf, variablesOf, type Formula } from '../formula/formula';
import { casesOf } from '../network-yield/cases';
import { sumOf } from '../numbers';
import { binomialDistribution } from '../probability/binomial';
import { addCombinations } from '../probability/joint';
import { Tally } from '../probability/tally';
import type { WorkMeter } from '../work';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { partSurvivals } from '../yield/die-yield';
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

  const total = new Tally(counted.length);
  for (const { condition, die } of casesOf(design, meter)) {
    const weight = partSurvivals(die, condition, meter).reduce(
      (product, survival, part) => (counted.includes(part) ? product : product * survival),
      condition.weight * design.wafer.yield,
    );
    if (weight < CUTOFF) continue;
    addCombinations(
      total,
      counted.map((part) => workingUnits(die, part, condition, meter)),
      weight,
      CUTOFF,
      meter,
    );
  }

  meter.spend(5 * total.size * sumOf(conditions, sizeOf));
  const dearestFirst = [...bins.keys()].sort((a, b) => bins[b].price - bins[a].price);
  const result: BinShares = { shares: bins.map(() => 0), outbidBy: bins.map(() => undefined), unsold: 0 };
  total.forEach((units, chance) => {
    const met = dearestFirst.filter((bin) => meets(bins[bin].conditions, (name) => units[names.indexOf(name)]));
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

/** The chance of each number of working units with which the part works. */
function workingUnits(die: Die, part: number, condition: Condition, meter: WorkMeter): Tally {
  const built = builtUnits(die)[part];
  const tally = new Tally(1);
  const addLosses = (losses: number[], factor: number) => {
    meter.spend(4 * losses.length);
    losses.forEach((chance, lost) => chance >= CUTOFF && tally.add([built - lost], factor * chance));
  };
  const group = die.groups.at(part);
  if (group) {
    addLosses(
      new CoreLosses(group, condition, meter).distribution(built, group.spareCores),
      fatalHostSurvival(group, condition),
    );
  } else {
    const block = die.blocks[part - die.groups.length];
    const { good, dead } = unitChance(block, condition);
    addLosses(binomialDistribution(built, dead, good, block.spares), 1);
  }
  return tally;
}
