// The lane throughput of a hot core set is a sum over its clusters, so its mean needs no list of a whole die's classes.
import { builtCores, splitIntoClusters, type CoreSet, type Die } from '../design';
import { coreSetsOf } from '../parts';
import { sumOf } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { inCluster, likelyCases } from './classes';
import { nominalClass } from './die-class';
import { laneThroughput } from './sources';

/** A cold core set runs its unrepaired cores first, so what a repair costs it depends on all clusters at once. */
export const isAdditive = ({ mode, repairSlowdown }: CoreSet): boolean => mode === 'hot' || repairSlowdown === 0;

/**
 * Over the dies that work, whose core sets must be additive. Terms that hold less than `cutoff` of those dies are taken to
 * perform like the rest. NaN if that leaves out more than `mostDropped` of any case.
 */
export function meanThroughput(whole: Die, cutoff: number, mostDropped: number, meter: WorkMeter): number {
  const cases = likelyCases(whole, cutoff, meter);
  const total = sumOf(cases, ({ condition, die, share }) => {
    const accuracy = { cutoff: Math.min(cutoff / share, MOST_CUTOFF), mostDropped };
    return share * sumOf(coreSetsOf(die), (coreSet) => coreSetMean(coreSet, condition, accuracy, meter));
  });
  return total / sumOf(cases, ({ share }) => share);
}

interface Accuracy {
  cutoff: number;
  mostDropped: number;
}

/** Even the least likely case keeps its likelier outcomes, so that it has a mean. */
const MOST_CUTOFF = 1e-6;

/** Given that enough of its cores work. Each outcome of a cluster counts by the chance that the others make up for it. */
function coreSetMean(
  coreSet: CoreSet,
  condition: Condition,
  { cutoff, mostDropped }: Accuracy,
  meter: WorkMeter,
): number {
  const { spareCores, sharedLanes, sharedBy, host } = coreSet;
  if (coreSet.mode === 'cold') return laneThroughput([coreSet], nominalClass([coreSet]));
  const built = builtCores(coreSet);
  const losses = new CoreLosses(coreSet, condition, meter);
  const enough = losses.atMost(built, spareCores);

  const clusterMean = (size: number): number => {
    const othersMakeUp: number[] = [];
    let [kept, total] = [0, 0];
    const pruning = { cutoff: cutoff * enough, limit: spareCores, meter };
    inCluster(coreSet, size, condition, pruning).forEach(([lost, ...rest], chance) => {
      const joint = chance * (othersMakeUp[lost] ??= losses.atMost(built - size, spareCores - lost));
      kept += joint;
      total += joint * laneThroughput([coreSet], [size - lost, ...rest]);
    });
    return kept < (1 - mostDropped) * enough ? NaN : total / kept;
  };
  const { size, full, rest } = splitIntoClusters(built, sharedLanes > 0 || host ? sharedBy : 1);
  return full * clusterMean(size) + (rest > 0 ? clusterMean(rest) : 0);
}
