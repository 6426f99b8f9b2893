import { evaluate, sizeOf, type Formula } from '../../math/formula/formula';
import { rangeOf, type Interval } from '../../math/formula/intervals';
import { sumOf } from '../../math/numbers';
import { builtCores, clusterCount, clustersOf, helperOf, type CoreSet } from '../design';
import type { FlatDie } from '../flat-die';
import { helperWidth } from './cluster';
import { activeIn, classOf, nominalClass, type ActiveCores, type DieClass } from './die-class';
import { memoryOn, type Memory } from './memory';
import { profileTime, type Profile } from './profile';
import { modelCeiling, modelPerformance, type Workload } from './simt-model';

/** Where the performance of a class comes from. */
export type Source = ComputedSource | { type: 'measured'; rows: Measurement[] };

type ComputedSource =
  | { type: 'throughput' }
  | { type: 'formula'; formula: Formula }
  | { type: 'model'; workload: Workload; memory: Memory }
  | { type: 'profile'; profile: Profile; memory: Memory };

/** With the bandwidth of the blocks that run on this die. */
export const sourceOn = <S extends Source>(source: S, die: FlatDie): S =>
  'memory' in source ? { ...source, memory: memoryOn(source.memory, die) } : source;

export const readsBlocks = (source: Source): boolean => 'memory' in source && source.memory.byBlock !== undefined;

export interface Measurement {
  dieClass: DieClass;
  performance: number;
  /** In W. */
  power?: number;
}

export function performanceOf(source: ComputedSource, coreSets: CoreSet[], dieClass: DieClass): number {
  if (source.type === 'throughput') return laneThroughput(coreSets, dieClass);
  if (source.type === 'model') return modelPerformance(source.workload, source.memory, coreSets, dieClass);
  if (source.type === 'profile')
    return 1 / profileTime(source.profile, source.memory, laneThroughput(coreSets, dieClass)).time;
  return evaluate(source.formula, (variable) => formulaVariable(variable, coreSets, dieClass));
}

/** Work units for one `performanceOf`. */
export function workPerClass(source: Source, coreSets: CoreSet[]): number {
  if (source.type === 'measured') return 100 + source.rows.length;
  if (source.type === 'profile') return 20 * (coreSets.length + source.profile.kernels.length);
  return (
    coreSets.length * (source.type === 'formula' ? 10 * sizeOf(source.formula) : source.type === 'model' ? 400 : 20)
  );
}

/** Lane operations per second. */
export function laneThroughput(coreSets: CoreSet[], dieClass: DieClass): number {
  return sumOf(coreSets, ({ core, repairSlowdown }, index) => {
    const { cores, repaired, helperLanes } = activeIn(dieClass, index);
    return ((cores - repaired * repairSlowdown) * core.lanes + helperLanes) * core.clock;
  });
}

/** An interval that holds the performance of every class of these core sets, and of the same core sets with fewer spares. */
export function performanceRange(source: ComputedSource, coreSets: CoreSet[]): Interval {
  const least = nominalClass(coreSets);
  const largest = coreSets.map(mostActive);
  const most = classOf(largest);
  if (source.type === 'model') {
    const constant = coreSets.every(({ count, repairSlowdown }, index) => {
      const { cores, repaired, helperCores } = largest[index];
      return cores === count && helperCores === 0 && !(repairSlowdown * repaired > 0);
    });
    const only = constant ? performanceOf(source, coreSets, least) : undefined;
    return [only ?? 0, only ?? modelCeiling(source.workload, source.memory, coreSets, most)];
  }
  if (source.type === 'throughput' || source.type === 'profile') {
    const slowest = classOf(
      coreSets.map(({ count }, index) => ({ cores: count, repaired: Math.min(largest[index].repaired, count) })),
    );
    const fastest = classOf(largest.map((active) => ({ ...active, repaired: 0 })));
    return [performanceOf(source, coreSets, slowest), performanceOf(source, coreSets, fastest)];
  }
  return rangeOf(source.formula, (variable): Interval => {
    const mean = variable === 'lanes' || variable === 'clock';
    // A mean over core sets lies between the core sets' own values, and is fixed while their sizes are.
    if (!mean || coreSets.every(({ mode }) => mode === 'cold')) {
      return [formulaVariable(variable, coreSets, least), formulaVariable(variable, coreSets, most)];
    }
    const values = coreSets.map(({ core }) => core[variable]);
    return [Math.min(...values), Math.max(...values)];
  });
}

function mostActive(coreSet: CoreSet): ActiveCores {
  const built = builtCores(coreSet);
  const cores = coreSet.mode === 'hot' ? built : coreSet.count;
  const perCluster = clustersOf(coreSet)[0].size * coreSet.spareLanes + coreSet.sharedLanes;
  const helpers = helperOf(coreSet) && perCluster > 0 ? clusterCount(coreSet) : 0;
  return {
    cores,
    repaired: perCluster > 0 ? cores : 0,
    helperCores: helpers,
    helperLanes: helpers * helperWidth(perCluster),
  };
}

const COUNTS: Record<string, keyof ActiveCores> = {
  cores: 'cores',
  repaired: 'repaired',
  helper_cores: 'helperCores',
  helper_lanes: 'helperLanes',
};

/** Counts are totals over the core sets. `lanes` and `clock` are the means that keep cores × lanes × clock right. */
function formulaVariable(variable: string, coreSets: CoreSet[], dieClass: DieClass): number {
  const total = (field: keyof ActiveCores, factor: (coreSet: CoreSet) => number = () => 1) =>
    sumOf(coreSets, (coreSet, index) => activeIn(dieClass, index)[field] * factor(coreSet));
  // A variable that is still to be filled in, such as a hop stretch, has no value.
  if (variable !== 'lanes' && variable !== 'clock') return variable in COUNTS ? total(COUNTS[variable]) : NaN;
  if (coreSets.length === 1) return coreSets[0].core[variable];
  const lanes = total('cores', ({ core }) => core.lanes);
  return variable === 'lanes' ? lanes / total('cores') : total('cores', ({ core }) => core.lanes * core.clock) / lanes;
}
