import { builtCores, type ByPart, type ChipDesign, type Die, type Part } from '../design';
import { builtUnits, byPart, spareUnits } from '../parts';
import { evaluate, sizeOf, variablesOf, type Formula } from '../../math/formula/formula';
import { casesOf } from '../network-yield/cases';
import { sumOf } from '../../math/numbers';
import { binomialDistribution } from '../../math/probability/binomial';
import { Mixture } from '../../math/probability/mixture';
import type { Tally } from '../../math/probability/tally';
import type { WorkMeter } from '../../math/work';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { survivalOfAll } from '../yield/die-yield';
import { fatalHostSurvival, unitChance } from '../yield/unit-chances';

export interface Binning {
  /** What conditions call each part. A name stands for the part's working units. */
  partNames: ByPart<string>;
  bins: { price: number; conditions: Formula[] }[];
}

export interface BinShares {
  /** For each bin, its share of all dies made. */
  shares: number[];
  /** For each bin, a more expensive one that takes dies which meet it. */
  outbidBy: (number | undefined)[];
  /** The share of all dies that work but meet no bin. */
  unsold: number;
}

/** Combinations that hold less than this share of the dies are dropped. */
const CUTOFF = 1e-18;

/** Each working die goes to the most expensive bin that it meets; at one price, to the first. */
export function binShares(design: ChipDesign, binning: Binning, meter: WorkMeter): BinShares {
  const { bins } = binning;
  const conditions = bins.flatMap((bin) => bin.conditions);
  const names = [...new Set(conditions.flatMap(variablesOf))];
  const counted = names.map((name) => partCalled(name, design, binning));

  const total = missingUnits(design, counted, meter);
  meter.spend(5 * total.size * sumOf(conditions, sizeOf));
  const byFallingPrice = [...bins.keys()].sort((a, b) => bins[b].price - bins[a].price);
  const result: BinShares = { shares: bins.map(() => 0), outbidBy: bins.map(() => undefined), unsold: 0 };
  total.forEach((missing, chance) => {
    const working = (name: string) => builtUnits(counted[names.indexOf(name)]) - missing[names.indexOf(name)];
    const met = byFallingPrice.filter((bin) => meets(bins[bin].conditions, working));
    if (met.length === 0) result.unsold += chance;
    else result.shares[met[0]] += chance;
    for (const bin of met.slice(1)) result.outbidBy[bin] ??= met[0];
  });
  return result;
}

/** The part that a variable of a bin's condition counts. Throws if there is none. */
export function partCalled(name: string, { parts }: Die, { partNames }: Binning): Part {
  const part = parts.find(({ id }) => partNames[id] === name);
  if (!part) throw new Error(`The die has no part called ${name}.`);
  return part;
}

export function meets(conditions: Formula[], valueOf: (variable: string) => number): boolean {
  return conditions.every((condition) => evaluate(condition, valueOf) === 1);
}

export function revenuePerDie({ bins }: Binning, { shares }: BinShares): number {
  return sumOf(bins, ({ price }, index) => price * shares[index]);
}

/** The shares of all dies that work, by how many units each of the `counted` parts lacks. */
function missingUnits(design: ChipDesign, counted: Part[], meter: WorkMeter): Tally {
  const mixture = new Mixture(counted.map(spareUnits), CUTOFF, meter);
  const countedIds = new Set(counted.map(({ id }) => id));
  for (const { condition, die } of casesOf(design, meter)) {
    const others = die.parts.filter(({ id }) => !countedIds.has(id));
    const weight = survivalOfAll(others, condition, meter, condition.weight * design.wafer.yield);
    if (weight < CUTOFF) continue;
    const reached = byPart(die.parts, (part) => part);
    mixture.add(
      counted.map((part) => lossesOf(reached[part.id], spareUnits(part), condition, meter)),
      weight,
    );
  }
  return mixture.outcomes();
}

/** The chance of each number of missing units with which a part works. Of its `spares`, the network may have cut some off. */
function lossesOf(part: Part, spares: number, condition: Condition, meter: WorkMeter): number[] {
  if (part.kind !== 'cores') {
    const { good, dead } = unitChance(part, condition);
    meter.spend(100);
    return binomialDistribution(part.count + spares, dead, good, spares);
  }
  const hosts = fatalHostSurvival(part, condition);
  const losses = new CoreLosses(part, condition, meter).distribution(builtCores(part), part.spareCores);
  if (hosts === 1 && spares === part.spareCores) return losses;
  const cutOff = new Array<number>(spares - part.spareCores).fill(0);
  return cutOff.concat(losses.map((chance) => chance * hosts));
}
