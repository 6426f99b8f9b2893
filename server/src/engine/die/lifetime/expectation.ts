// The mean life of a design's working dies, and E[LCP] (Mozafari 2018, equation 7.1).
import { dieArea } from '../area';
import { builtCores, clusterCount, type Die } from '../design';
import { coreSetsOf, withoutSpares, withPart } from '../parts';
import { casesOf } from '../network-yield/cases';
import { sum, sumOf } from '../../math/numbers';
import { activeIn, type DieClass } from '../performance/die-class';
import { geometricMean } from '../performance/expectation';
import type { Component } from '../power/components';
import { meanOf, type Operation } from '../power/operation';
import type { Heat, HeatedClass, Stratum } from '../heat/heat';
import type { WorkMeter } from '../../math/work';
import { byUnitOf, meanLife, survivalOf, workingAt, type Batch, type ByUnit } from './survival';
import { MECHANISMS, wearRates, type Rating } from './wear';

/** In seconds. Over several workloads, each figure is the weighted geometric mean of theirs. */
export interface LifeFigures {
  /** The mean time to failure of a working die. */
  lifetime: number;
  /** E[LCP]. */
  lifetimePerformance?: number;
  /** Ê_s[LCP]: that of the likeliest class. */
  singleLifetimePerformance?: number;
}

export interface Life extends LifeFigures {
  /** For each workload, the share of working dies that still work at an age. */
  survivals: ((age: number) => number)[];
  /** The share of the hottest die's wear that each of `MECHANISMS` causes. */
  causes: number[];
}

/** Keeps sums of rates finite, however absurd the temperature. It stands for a life of 10⁻¹⁰⁰ s. */
const FASTEST = 1e200;

export function lifeOf(operation: Operation, heat: Heat, rating: Rating, meter: WorkMeter): Life {
  const { die, components, runs, sources } = operation;
  const batches = casesOf(die, meter).map(({ condition, die: left }) => ({
    weight: condition.weight,
    die: left,
    hazards: byUnitOf(left, (area) => condition.hazard(area)),
  }));
  const scales = wearScales(operation, rating);
  /** By component and then by mechanism, for one unit: the mean over the tiles that it lies in. */
  const ratesOf = ({ temperatures }: HeatedClass) => {
    const rates = components.map(() => MECHANISMS.map(() => 0));
    heat.tiles.forEach(({ contents }, tile) => {
      meter.spend(200 + 20 * contents.length);
      wearRates(rating, temperatures.means[tile]).forEach((rate, mechanism) => {
        for (const { component, share } of contents)
          rates[component][mechanism] += share * Math.min(FASTEST, scales[component] * Math.min(FASTEST, rate));
      });
    });
    return rates;
  };
  const lifeAt = (rates: number[], some: Batch[]) => {
    const survival = survivalOf(some, wearByUnit(die, components, rates), meter);
    // Without spares, this is about the mean life.
    const guess = 0.7 / Math.sqrt(sumOf(components, ({ units }, index) => units * rates[index]));
    return { survival, mean: meanLife(survival, guess) };
  };

  const byRun = heat.strata.map((strata, run) => {
    const own = strata.map((stratum) => ({ ...stratum, rates: ratesOf(stratum).map(sum) }));
    const mean = (value: (stratum: (typeof own)[number]) => number) =>
      sumOf(own, (stratum) => stratum.chance * value(stratum)) / sumOf(own, ({ chance }) => chance);
    const usual = components.map((_, index) => mean(({ rates }) => rates[index]));
    const all = lifeAt(usual, batches);

    // A class does not tell which of its idle spares are dead. So its life is found from what it does tell, and all
    // are scaled so that, at equal temperatures, they average to the exact life.
    const told = new Map<Stratum, { usual: number; own: number }>();
    for (const stratum of own.length > 1 ? own : []) {
      const left = [sparesLeft(die, stratum.running.key, wearByUnit(die, components, usual), meter)];
      told.set(stratum, { usual: lifeAt(usual, left).mean, own: lifeAt(stratum.rates, left).mean });
    }
    const scale = all.mean / mean((stratum) => told.get(stratum)?.usual ?? 1);
    const classes = own.flatMap((stratum) =>
      stratum.members.map((member) => ({ ...member, member, life: scale * (told.get(stratum)?.own ?? 1) })),
    );
    const product = (one?: (typeof classes)[number]) =>
      one?.performance === undefined ? undefined : one.performance * one.life;
    const lifetime = meanOf(classes, ({ life }) => life) ?? NaN;
    return {
      lifetime,
      lifetimePerformance: meanOf(classes, product),
      singleLifetimePerformance: product(classes.find(({ member }) => member === runs[run].likeliest)),
      survival: (age: number) => all.survival((age * all.mean) / lifetime),
    };
  });

  const combined = (figure: keyof LifeFigures) =>
    geometricMean(
      byRun.map((one) => one[figure]),
      sources,
    );
  const hottest = ratesOf(heat.hottest);
  const causes = MECHANISMS.map((_, mechanism) =>
    sumOf(components, ({ units }, index) => units * hottest[index][mechanism]),
  );
  return {
    lifetime: combined('lifetime') ?? NaN,
    lifetimePerformance: combined('lifetimePerformance'),
    singleLifetimePerformance: combined('singleLifetimePerformance'),
    survivals: byRun.map(({ survival }) => survival),
    causes: causes.map((rate) => rate / sum(causes)),
  };
}

/** By component, the share of the rated wear that falls on one of its units. */
function wearScales({ die, components }: Operation, { scope }: Rating): number[] {
  const filler = sumOf(components, ({ kind, role, area }) => (kind === 'filler' && role === 'main' ? area : 0));
  const rated = scope === 'die' ? dieArea(withoutSpares(die)) - filler : scope;
  return components.map(({ kind, area, units }) =>
    kind === 'filler' ? 0 : rated === 'part' ? Math.sign(area) : area / units / rated,
  );
}

/** Spares age as fast as the units that they stand in for. */
function wearByUnit(die: Die, components: Component[], rates: number[]): ByUnit {
  const wear = byUnitOf(die, () => 0);
  components.forEach(({ part, role, kind, block }, index) => {
    if (role === 'spare' || kind === 'spare lanes') return;
    if (kind === 'lanes') wear.coreSets[part].lane = rates[index];
    else if (kind === 'skeleton') wear.coreSets[part][role === 'host' ? 'hostSkeleton' : 'skeleton'] = rates[index];
    else wear.units[block?.id ?? part] = rates[index];
  });
  return wear;
}

/** A share of working dies below this cannot be divided by. */
const VANISHING_SHARE = 1e-200;

/** A die without the cores that a class has lost, and with about as many dead lanes as it has repairs. */
function sparesLeft(die: Die, dieClass: DieClass, wear: ByUnit, meter: WorkMeter): Batch {
  const hazards = byUnitOf(die, () => 0);
  let remainder = die;
  coreSetsOf(die).forEach((coreSet, index) => {
    const { cores, repaired } = activeIn(dieClass, index);
    const left = coreSet.mode === 'hot' ? { ...coreSet, spareCores: cores - coreSet.count } : coreSet;
    // Cold cores run repaired only once every spare core is used.
    const repairs = coreSet.mode === 'cold' && repaired > 0 ? repaired + coreSet.spareCores : repaired;
    const lanes =
      builtCores(left) * (coreSet.core.lanes + coreSet.spareLanes) + clusterCount(left) * coreSet.sharedLanes;
    hazards.coreSets[coreSet.id].lane = repairs / lanes;
    remainder = withPart(remainder, left);
  });
  const repaired = { weight: 1, die: remainder, hazards };
  return workingAt(0, repaired, wear, meter) > VANISHING_SHARE
    ? repaired
    : { ...repaired, hazards: byUnitOf(die, () => 0) };
}
