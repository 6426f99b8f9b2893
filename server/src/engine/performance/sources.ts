import { builtCores, clusterCount, helperOf, type CoreGroup } from '../chip/design';
import { evaluate, sizeOf, type Formula } from '../formula/formula';
import { rangeOf, type Interval } from '../formula/intervals';
import { sumOf } from '../numbers';
import { CLASS_FIELDS, type DieClass } from './classes';
import { helperWidth } from './cluster';
import { modelCeiling, modelPerformance, type Memory, type Workload } from './simt-model';

/** Where the performance of a class comes from. */
export type Source = ComputedSource | { type: 'measured'; rows: Measurement[] };

type ComputedSource =
  | { type: 'throughput' }
  | { type: 'formula'; formula: Formula }
  | { type: 'model'; workload: Workload; memory: Memory };

export interface Measurement {
  dieClass: DieClass;
  performance: number;
  /** In W. */
  power?: number;
}

export function performanceOf(source: ComputedSource, groups: CoreGroup[], dieClass: DieClass): number {
  if (source.type === 'throughput') return laneThroughput(groups, dieClass);
  if (source.type === 'model') return modelPerformance(source.workload, source.memory, groups, dieClass);
  return evaluate(source.formula, (variable) => formulaVariable(variable, groups, dieClass));
}

/** Work units for one `performanceOf`. */
export function workPerClass(source: Source, groups: CoreGroup[]): number {
  if (source.type === 'measured') return 100 + source.rows.length;
  return groups.length * (source.type === 'formula' ? 10 * sizeOf(source.formula) : source.type === 'model' ? 400 : 20);
}

/** Lane operations per second. */
export function laneThroughput(groups: CoreGroup[], dieClass: DieClass): number {
  return sumOf(groups, ({ core, repairSlowdown }, index) => {
    const at = CLASS_FIELDS.length * index;
    return ((dieClass[at] - dieClass[at + 1] * repairSlowdown) * core.lanes + dieClass[at + 3]) * core.clock;
  });
}

/** An interval that holds the performance of every class of these groups, and of the same groups with fewer spares. */
export function performanceRange(source: ComputedSource, groups: CoreGroup[]): Interval {
  const least = groups.flatMap(({ count }) => [count, 0, 0, 0]);
  const most = groups.flatMap(largestClass);
  const isRepaired = (index: number) => index % CLASS_FIELDS.length === 1;
  if (source.type === 'model') {
    const slowed = groups.some((group, index) => group.repairSlowdown * most[CLASS_FIELDS.length * index + 1] > 0);
    const constant = !slowed && most.every((value, index) => isRepaired(index) || value === least[index]);
    const only = constant ? performanceOf(source, groups, least) : undefined;
    return [only ?? 0, only ?? modelCeiling(source.workload, source.memory, groups, most)];
  }
  if (source.type === 'throughput') {
    const slowest = least.map((value, index) => (isRepaired(index) ? Math.min(most[index], least[index - 1]) : value));
    const fastest = most.map((value, index) => (isRepaired(index) ? 0 : value));
    return [laneThroughput(groups, slowest), laneThroughput(groups, fastest)];
  }
  return rangeOf(source.formula, (variable): Interval => {
    const mean = variable === 'lanes' || variable === 'clock';
    // A mean over groups lies between the groups' own values, and is fixed while their sizes are.
    if (!mean || groups.every(({ mode }) => mode === 'cold')) {
      return [formulaVariable(variable, groups, least), formulaVariable(variable, groups, most)];
    }
    const values = groups.map(({ core }) => core[variable]);
    return [Math.min(...values), Math.max(...values)];
  });
}

function largestClass(group: CoreGroup): number[] {
  const built = builtCores(group);
  const cores = group.mode === 'hot' ? built : group.count;
  const perCluster = Math.min(group.sharedBy, built) * group.spareLanes + group.sharedLanes;
  const helpers = helperOf(group) && perCluster > 0 ? clusterCount(group) : 0;
  return [cores, perCluster > 0 ? cores : 0, helpers, helpers * helperWidth(perCluster)];
}

/** Counts are totals over the groups. `lanes` and `clock` are the means that keep cores × lanes × clock right. */
function formulaVariable(variable: string, groups: CoreGroup[], dieClass: DieClass): number {
  const total = (field: number, factor: (group: CoreGroup) => number = () => 1) =>
    sumOf(groups, (group, index) => dieClass[CLASS_FIELDS.length * index + field] * factor(group));
  if (variable !== 'lanes' && variable !== 'clock') return total(CLASS_FIELDS.findIndex((field) => field === variable));
  if (groups.length === 1) return groups[0].core[variable];
  const lanes = total(0, ({ core }) => core.lanes);
  return variable === 'lanes' ? lanes / total(0) : total(0, ({ core }) => core.lanes * core.clock) / lanes;
}
