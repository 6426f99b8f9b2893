// What becomes of a set's cores. An outcome is [cores lost, cores repaired, helper cores, helper lanes].
import {
  builtCores,
  clustersOf,
  hasLaneSpares,
  helperOf,
  sharesInClusters,
  type Clusters,
  type CoreSet,
} from '../design';
import { addOutcomes, repeatOutcome, type Pruning } from '../../math/probability/joint';
import { Tally } from '../../math/probability/tally';
import type { WorkMeter } from '../../math/work';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { bodyHazard, chanceOf, coreHazard, laneChance, toleratedHost } from '../yield/unit-chances';
import { clusterOutcomes } from './cluster';

const OUTCOME_WIDTH = 4;

/** Those that the spare cores cover, given that no fatal host is dead. */
export function coreSetOutcomes(coreSet: CoreSet, condition: Condition, cutoff: number, meter: WorkMeter): Tally {
  const pruning = { cutoff, limit: coreSet.spareCores, meter };
  // Cores that share nothing are independent, and can be dealt all at once.
  const clusters = sharesInClusters(coreSet) ? clustersOf(coreSet) : [{ count: 1, size: builtCores(coreSet) }];
  return clusters
    .filter(({ size }) => size > 0)
    .map((like) => {
      const single = inCluster(coreSet, like, condition, { ...pruning, cutoff: cutoff / like.count });
      return repeatOutcome(single, like.count, pruning);
    })
    .reduce((all, own) => addOutcomes(all, own.ranked(), pruning));
}

/** Those of one of some like clusters, whose host may be dead. */
export function inCluster(
  coreSet: CoreSet,
  { size, cutOff = 0 }: Clusters,
  condition: Condition,
  pruning: Pruning,
): Tally {
  const { core } = coreSet;
  const helper = helperOf(coreSet) !== undefined;
  if (!hasLaneSpares(coreSet) && !helper) return withoutRepair(coreSet, size, condition, pruning);
  const lanes = { main: core.lanes, spare: coreSet.spareLanes, shared: coreSet.sharedLanes };
  const body = chanceOf(coreHazard(coreSet, condition));
  const cluster = { size, cutOff, lanes, body, lane: laneChance(core, condition), helper };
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
  const keys: number[] = [];
  const chances: number[] = [];
  const losses = new CoreLosses(coreSet, condition, pruning.meter).distribution(size, pruning.limit);
  pruning.meter.spend(10 * losses.length);
  losses.forEach((chance, lost) => {
    if (chance < pruning.cutoff || chance === 0) return;
    keys.push(lost, 0, 0, 0);
    chances.push(chance);
  });
  return Tally.ofDistinct(OUTCOME_WIDTH, keys, chances);
}
