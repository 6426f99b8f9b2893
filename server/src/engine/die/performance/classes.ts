import { builtCores, helperOf, splitIntoClusters, type CoreSet, type Die } from '../design';
import { coreSetsOf, uncoreOf } from '../parts';
import { casesOf } from '../network-yield/cases';
import { product, sum, sumOf } from '../../math/numbers';
import { addCombinations, addOutcomes, repeatOutcome, type Pruning } from '../../math/probability/joint';
import { Tally, type Outcome } from '../../math/probability/tally';
import type { WorkMeter } from '../../math/work';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { partSurvival } from '../yield/die-yield';
import { bodyHazard, chanceOf, fatalHostSurvival, laneChance, toleratedHost } from '../yield/unit-chances';
import { clusterOutcomes } from './cluster';
import { CLASS_FIELDS, nominalClass } from './die-class';

export interface Population {
  /** The likeliest first. Chances are shares of the dies that work. */
  classes: Outcome[];
  /** The share of working dies that is in no class, because its terms were too unlikely to follow. */
  dropped: number;
}

/** Terms are dropped that hold less than `cutoff` of the working dies. Some dies must work. */
export function populationOf(whole: Die, cutoff: number, meter: WorkMeter): Population {
  const total = new Tally(CLASS_FIELDS.length * coreSetsOf(whole).length);
  for (const { condition, die, weight } of likelyCases(whole, cutoff, meter)) {
    const tallies = coreSetsOf(die).map((coreSet) => coreSetClasses(coreSet, condition, cutoff / weight, meter));
    addCombinations(total, tallies, weight, cutoff, meter);
  }
  meter.spend(100 * total.size);
  return { classes: total.ranked(), dropped: Math.max(0, 1 - sum(total.chances)) };
}

/**
 * The cases that hold at least `cutoff` of the working dies. `share` is what each holds, and `weight` what it would hold
 * if enough cores worked on every die.
 */
export function likelyCases(whole: Die, cutoff: number, meter: WorkMeter) {
  const cases = casesOf(whole, meter).map(({ condition, die }) => {
    const cores = coreSetsOf(die).map((coreSet) => partSurvival(coreSet, condition, meter));
    const hosts = coreSetsOf(die).map((coreSet) => fatalHostSurvival(coreSet, condition));
    const uncore = uncoreOf(die).map((part) => partSurvival(part, condition, meter));
    const share = product([...cores, ...uncore], condition.weight);
    return { condition, die, share, weight: product([...hosts, ...uncore], condition.weight) };
  });
  // This comes from the yield's own formulas, so what is dropped is measured, not estimated.
  const working = sumOf(cases, ({ share }) => share);
  return cases
    .filter(({ share }) => !(share < cutoff * working))
    .map(({ condition, die, share, weight }) => ({ condition, die, share: share / working, weight: weight / working }));
}

/** The chances of a core set's classes, given that no fatal host is dead. */
function coreSetClasses(coreSet: CoreSet, condition: Condition, cutoff: number, meter: WorkMeter): Tally {
  const built = builtCores(coreSet);
  if (coreSet.mode === 'cold' && coreSet.spareLanes + coreSet.sharedLanes === 0)
    return Tally.of(
      nominalClass([coreSet]),
      new CoreLosses(coreSet, condition, meter).atMost(built, coreSet.spareCores),
    );
  const pruning = { cutoff, limit: coreSet.spareCores, meter };
  // Cores that share nothing are independent, and can be dealt all at once.
  const { size, full, rest } = splitIntoClusters(
    built,
    coreSet.sharedLanes > 0 || coreSet.host ? coreSet.sharedBy : built,
  );
  const single = inCluster(coreSet, size, condition, { ...pruning, cutoff: cutoff / full });
  let outcomes = repeatOutcome(single, full, pruning);
  if (rest > 0) outcomes = addOutcomes(outcomes, inCluster(coreSet, rest, condition, pruning).ranked(), pruning);

  const classes = new Tally(CLASS_FIELDS.length);
  const key = nominalClass([coreSet]);
  outcomes.forEach((outcome, chance) => {
    if (coreSet.mode === 'hot') {
      outcome[0] = built - outcome[0];
      return classes.add(outcome, chance);
    }
    // Cold: exactly `count` cores run, the unrepaired ones first. An outcome starts with those lost and those repaired.
    key[1] = Math.max(0, outcome[0] + outcome[1] - coreSet.spareCores);
    classes.add(key, chance);
  });
  meter.spend(20 * outcomes.size);
  return classes;
}

/** The chances of [cores lost, cores repaired, helper cores, helper lanes] for a cluster, whose host may be dead. */
export function inCluster(coreSet: CoreSet, size: number, condition: Condition, pruning: Pruning): Tally {
  const { core } = coreSet;
  const lanes = { main: core.lanes, spare: coreSet.spareLanes, shared: coreSet.sharedLanes };
  if (lanes.spare + lanes.shared === 0 && !helperOf(coreSet)) return withoutRepair(coreSet, size, condition, pruning);
  const body = chanceOf(bodyHazard(core, condition));
  const cluster = { size, lanes, body, lane: laneChance(core, condition), helper: helperOf(coreSet) !== undefined };
  const withHost = clusterOutcomes(cluster, pruning);
  const host = toleratedHost(coreSet);
  if (!host) return withHost;
  const { good, dead } = chanceOf(bodyHazard(host, condition));
  const mixed = new Tally(withHost.width);
  mixed.addAll(withHost, good);
  mixed.addAll(clusterOutcomes({ ...cluster, lanes: { ...lanes, spare: 0, shared: 0 }, helper: false }, pruning), dead);
  return mixed;
}

/** With no lane to repair them, cores are only lost, each by itself. */
function withoutRepair(coreSet: CoreSet, size: number, condition: Condition, pruning: Pruning): Tally {
  const [keys, chances]: number[][] = [[], []];
  const losses = new CoreLosses(coreSet, condition, pruning.meter).distribution(size, pruning.limit);
  pruning.meter.spend(10 * losses.length);
  losses.forEach((chance, lost) => {
    if (chance < pruning.cutoff || chance === 0) return;
    keys.push(lost, 0, 0, 0);
    chances.push(chance);
  });
  return Tally.ofDistinct(CLASS_FIELDS.length, keys, chances);
}
