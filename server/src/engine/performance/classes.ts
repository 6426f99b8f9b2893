import { builtCores, helperOf, splitIntoClusters, type CoreGroup, type Die } from '../chip/design';
import { casesOf } from '../network-yield/cases';
import { product, sum, sumOf } from '../numbers';
import { addCombinations, addOutcomes, repeatOutcome, type Pruning } from '../probability/joint';
import { Tally, type Outcome } from '../probability/tally';
import type { WorkMeter } from '../work';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { partSurvivals } from '../yield/die-yield';
import { bodyHazard, chanceOf, fatalHostSurvival, laneChance, toleratedHost } from '../yield/parts';
import { clusterOutcomes } from './cluster';

/** What runs on a working die: these four numbers for each group in turn. */
export const CLASS_FIELDS = ['cores', 'repaired', 'helper_cores', 'helper_lanes'] as const;
export type DieClass = readonly number[];

export interface Population {
  /** The likeliest first. Chances are shares of the dies that work. */
  classes: Outcome[];
  /** The share of working dies that is in no class, because its terms were too unlikely to follow. */
  dropped: number;
}

/** Terms are dropped that hold less than `cutoff` of the working dies. Some dies must work. */
export function populationOf(whole: Die, cutoff: number, meter: WorkMeter): Population {
  const total = new Tally(CLASS_FIELDS.length * whole.groups.length);
  for (const { condition, die, weight } of likelyCases(whole, cutoff, meter)) {
    const groups = die.groups.map((group) => groupClasses(group, condition, cutoff / weight, meter));
    addCombinations(total, groups, weight, cutoff, meter);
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
    const survivals = partSurvivals(die, condition, meter);
    const hosts = die.groups.map((group) => fatalHostSurvival(group, condition));
    const weight = product([...hosts, ...survivals.slice(die.groups.length)], condition.weight);
    return { condition, die, share: product(survivals, condition.weight), weight };
  });
  // This comes from the yield's own formulas, so what is dropped is measured, not estimated.
  const working = sumOf(cases, ({ share }) => share);
  return cases
    .filter(({ share }) => !(share < cutoff * working))
    .map(({ condition, die, share, weight }) => ({ condition, die, share: share / working, weight: weight / working }));
}

/** The chances of a group's classes, given that no fatal host is dead. */
function groupClasses(group: CoreGroup, condition: Condition, cutoff: number, meter: WorkMeter): Tally {
  const built = builtCores(group);
  if (group.mode === 'cold' && group.spareLanes + group.sharedLanes === 0)
    return Tally.of([group.count, 0, 0, 0], new CoreLosses(group, condition, meter).atMost(built, group.spareCores));
  const pruning = { cutoff, limit: group.spareCores, meter };
  // Cores that share nothing are independent, and can be dealt all at once.
  const { size, full, rest } = splitIntoClusters(built, group.sharedLanes > 0 || group.host ? group.sharedBy : built);
  const single = inCluster(group, size, condition, { ...pruning, cutoff: cutoff / full });
  let outcomes = repeatOutcome(single, full, pruning);
  if (rest > 0) outcomes = addOutcomes(outcomes, inCluster(group, rest, condition, pruning).ranked(), pruning);

  const classes = new Tally(CLASS_FIELDS.length);
  const key = [group.count, 0, 0, 0];
  outcomes.forEach((outcome, chance) => {
    if (group.mode === 'hot') {
      outcome[0] = built - outcome[0];
      return classes.add(outcome, chance);
    }
    // Cold: exactly `count` cores run, the unrepaired ones first. An outcome starts with those lost and those repaired.
    key[1] = Math.max(0, outcome[0] + outcome[1] - group.spareCores);
    classes.add(key, chance);
  });
  meter.spend(20 * outcomes.size);
  return classes;
}

/** The chances of [cores lost, cores repaired, helper cores, helper lanes] for a cluster, whose host may be dead. */
export function inCluster(group: CoreGroup, size: number, condition: Condition, pruning: Pruning): Tally {
  const { core } = group;
  const lanes = { main: core.lanes, spare: group.spareLanes, shared: group.sharedLanes };
  if (lanes.spare + lanes.shared === 0 && !helperOf(group)) return withoutRepair(group, size, condition, pruning);
  const body = chanceOf(bodyHazard(core, condition));
  const cluster = { size, lanes, body, lane: laneChance(core, condition), helper: helperOf(group) !== undefined };
  const withHost = clusterOutcomes(cluster, pruning);
  const host = toleratedHost(group);
  if (!host) return withHost;
  const { good, dead } = chanceOf(bodyHazard(host, condition));
  const mixed = new Tally(withHost.width);
  mixed.addAll(withHost, good);
  mixed.addAll(clusterOutcomes({ ...cluster, lanes: { ...lanes, spare: 0, shared: 0 }, helper: false }, pruning), dead);
  return mixed;
}

/** With no lane to repair them, cores are only lost, each by itself. */
function withoutRepair(group: CoreGroup, size: number, condition: Condition, pruning: Pruning): Tally {
  const [keys, chances]: number[][] = [[], []];
  const losses = new CoreLosses(group, condition, pruning.meter).distribution(size, pruning.limit);
  pruning.meter.spend(10 * losses.length);
  losses.forEach((chance, lost) => {
    if (chance < pruning.cutoff || chance === 0) return;
    keys.push(lost, 0, 0, 0);
    chances.push(chance);
  });
  return Tally.ofDistinct(CLASS_FIELDS.length, keys, chances);
}
