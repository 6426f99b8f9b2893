import type { Interval } from '../../math/formula/intervals';
import { sumOf } from '../../math/numbers';
import type { Outcome } from '../../math/probability/tally';
import type { WorkMeter } from '../../math/work';
import { enablesAny } from '../bins/binning';
import type { Sorting } from '../bins/shares';
import type { CoreSet, Die } from '../design';
import { flatCoreSets, flatten, type FlatDie } from '../flat-die';
import { coreSetsOf } from '../parts';
import type { Population } from './classes';
import { coreFields, type DieClass } from './die-class';
import { coreClassesOf, type Grade } from './grades';
import { isAdditive, meanThroughput } from './mean-throughput';
import { CUTOFFS, hasCoresInGroups, MOST_DROPPED, overGrades } from './populations';
import {
  laneThroughput,
  performanceOf,
  performanceRange,
  readsBlocks,
  sourceOn,
  workPerClass,
  type Measurement,
  type Source,
} from './sources';

export interface WeightedSource {
  source: Source;
  weight: number;
}

interface Expectation {
  /** E[P]. With measurements, the mean over the dies that they cover; absent if they cover none. */
  expected?: number;
  /** Where E[P] lies, given the dies that are not measured. */
  interval?: Interval;
  /** Ê_s: the performance of the likeliest class. */
  single?: number;
  /** Ê_m: the sum over the likeliest classes, with the rest as 0. */
  partial?: number;
}

interface WorkloadExpectation extends Expectation {
  /** The share of working dies whose performance is known. */
  coverage: number;
  /** The likeliest classes that have no measurement. */
  unmeasured: Outcome[];
  /** A class for which a formula is negative or not finite. Nothing else is then given. */
  invalidAt?: DieClass;
}

/** Over several workloads, each figure is the weighted geometric mean of theirs. */
export interface Performance extends Expectation {
  workloads: WorkloadExpectation[];
  /** For dies that are sorted: the E[P] of those in each bin that has some. */
  bins?: (number | undefined)[];
  /** Absent if there were too many classes, but all perform alike. */
  population?: {
    size: number;
    dropped: number;
    /** How many classes Ê_m takes, and their share of the working dies. */
    partial: { size: number; share: number };
    likeliest: (Outcome & { performance?: number })[];
  };
}

/** The share of working dies that Ê_m covers (Mozafari 2018, section 5.2.1). */
export const COVERAGE_THRESHOLD = 0.95;
/** How many unmeasured classes are kept to choose from. */
const MOST_PLANNED = 100;

const LISTED_CLASSES = 6;

export interface PerformanceQuestion {
  die: Die;
  sources: WeightedSource[];
  sorting?: Sorting;
}

/** Undefined if the classes are too many for `workLimit`. Some dies must work. */
export function expectedPerformance(
  question: PerformanceQuestion,
  workLimit: number,
  meter: WorkMeter,
  cutoffs = CUTOFFS,
): Performance | undefined {
  const { die, sources, sorting } = question;
  const coreSets = flatCoreSets(die);
  const over = (grades: Grade[], dropped: number) => {
    const isMerged = sorting !== undefined || hasCoresInGroups(die);
    const byBandwidth = sorting && sources.some(({ source }) => readsBlocks(source));
    const classes = byBandwidth
      ? classesByBandwidth(question, grades)
      : isMerged
        ? coreClassesOf(grades, coreSets.length)
        : grades[0].classes;
    meter.spend(classes.length * sumOf(sources, ({ source }) => workPerClass(source, coreSets)));
    return overPopulation({ classes, dropped }, coreSets, sources);
  };
  const performance = overGrades(
    question,
    workLimit,
    meter,
    ({ grades, dropped }) => {
      const inBin = (bin: number) =>
        grades.filter((grade) => grade.bin === bin).map((grade) => over([grade], dropped).expected);
      return { ...over(grades, dropped), bins: sorting?.bins.map((_, bin) => inBin(bin).at(0)) };
    },
    cutoffs,
  );
  return performance ?? uniformPerformance(question);
}

/** A class, with the die that its bin makes of it where that decides the bandwidth. */
interface FedClass extends Outcome {
  running?: FlatDie;
}

/** The classes of each grade apart, since bins may run different numbers of memory stacks. */
function classesByBandwidth({ die }: PerformanceQuestion, grades: Grade[]): FedClass[] {
  const total = sumOf(grades, ({ share }) => share);
  const classes = grades.flatMap((grade) => {
    const running = flatten(die, grade.enabled);
    const own = coreClassesOf([grade], coreSetsOf(running).length);
    return own.map(({ key, chance }) => ({ key, chance: (chance * grade.share) / total, running }));
  });
  return classes.sort((a, b) => b.chance - a.chance);
}

/** E[P] where every working die performs alike, whatever its bin; else undefined. */
export function uniformPerformance({ die, sources, sorting }: PerformanceQuestion): Performance | undefined {
  const performance = enablesAny(sorting?.bins) ? undefined : constantPerformance(flatCoreSets(die), sources);
  return performance && { ...performance, bins: sorting?.bins.map(() => performance.expected) };
}

/** For three digits. One cluster has far fewer outcomes to drop than a whole die. */
export const ROUGH = { cutoffs: [1e-9, 1e-12], clusterCutoff: 1e-6 };

/** E[P] alone, which may be had sooner. Undefined where it takes too much work, or too few dies are measured. */
export function meanPerformance(
  question: PerformanceQuestion,
  workLimit: number,
  meter: WorkMeter,
  { cutoffs, clusterCutoff } = { cutoffs: CUTOFFS, clusterCutoff: CUTOFFS[0] },
): number | undefined {
  const { die, sources, sorting } = question;
  const uniform = uniformPerformance(question);
  if (uniform) return uniform.expected;
  const isSum = sources.every(({ source }) => source.type === 'throughput') && flatCoreSets(die).every(isAdditive);
  if (isSum && !sorting && !hasCoresInGroups(die)) {
    const mean = meter.attempt(workLimit / cutoffs.length, () =>
      meanThroughput(die, clusterCutoff, MOST_DROPPED, meter),
    );
    if (!Number.isNaN(mean)) return mean;
  }
  const performance = expectedPerformance(question, workLimit, meter, cutoffs);
  return performance?.workloads.every(({ coverage }) => coverage >= COVERAGE_THRESHOLD)
    ? performance.expected
    : undefined;
}

/** E[P] for core sets on which every class performs alike; else undefined. */
function constantPerformance(coreSets: CoreSet[], sources: WeightedSource[]): Performance | undefined {
  const workloads: WorkloadExpectation[] = [];
  for (const { source } of sources) {
    const [low, high] = source.type === 'measured' ? [0, Infinity] : performanceRange(source, coreSets);
    if (low !== high || !isValid(low)) return undefined;
    workloads.push({ expected: low, interval: [low, low], single: low, coverage: 1, unmeasured: [] });
  }
  return { ...combined(workloads, sources), workloads };
}

/** At least the E[P] of these core sets, and of the same core sets with fewer spares. */
export function performanceCeiling(coreSets: CoreSet[], sources: WeightedSource[]): number {
  const ceilings = sources.map(({ source }) =>
    source.type === 'measured' ? Infinity : performanceRange(source, coreSets)[1],
  );
  return (
    geometricMean(
      ceilings.map((ceiling) => Math.max(0, ceiling)),
      sources,
    ) ?? Infinity
  );
}

function overPopulation(
  { classes: shares, dropped }: Population,
  coreSets: CoreSet[],
  sources: WeightedSource[],
): Performance {
  const partial = { size: 0, share: 0 };
  while (partial.share < COVERAGE_THRESHOLD) partial.share += shares[partial.size++].chance;

  const values = sources.map(({ source }) => valuesOf(source, coreSets, shares));
  const workloads = sources.map(({ source }, index) =>
    forWorkload(source, coreSets, shares, values[index], partial.size),
  );
  const likeliest = shares.slice(0, LISTED_CLASSES).map((outcome, rank) => {
    return {
      key: outcome.key,
      chance: outcome.chance,
      performance: geometricMean(
        values.map((byClass) => byClass[rank]),
        sources,
      ),
    };
  });
  return {
    ...combined(workloads, sources),
    workloads,
    population: { size: shares.length, dropped, partial, likeliest },
  };
}

/** Each class's performance, where it is known. */
export function valuesOf(source: Source, coreSets: CoreSet[], classes: FedClass[]): (number | undefined)[] {
  if (source.type !== 'measured')
    return classes.map(({ key, running }) =>
      performanceOf(running ? sourceOn(source, running) : source, coreSets, key),
    );
  const measured = new Map(source.rows.map(({ dieClass, performance }) => [dieClass.join(), performance]));
  return classes.map(({ key }) => measured.get(coreFields(key, coreSets.length).join()));
}

function forWorkload(
  source: Source,
  coreSets: CoreSet[],
  classes: Outcome[],
  values: (number | undefined)[],
  partialSize: number,
): WorkloadExpectation {
  const invalid = values.findIndex((value) => value !== undefined && !isValid(value));
  if (invalid >= 0) return { coverage: 0, unmeasured: [], invalidAt: classes[invalid].key };
  const unmeasured = classes.filter((_, rank) => values[rank] === undefined);
  const coverage =
    unmeasured.length === 0 ? 1 : sumOf(classes, ({ chance }, rank) => (values[rank] === undefined ? 0 : chance));
  const known = { coverage, unmeasured: unmeasured.slice(0, MOST_PLANNED) };
  if (coverage === 0) return known;

  const sumOver = (some: Outcome[]) => sumOf(some, ({ chance }, rank) => chance * (values[rank] ?? 0));
  const low = sumOver(classes);
  const open =
    source.type === 'measured'
      ? sumOf(unmeasured, ({ key, chance }) => chance * atBest(source.rows, coreSets, key))
      : 0;
  const partial = values.slice(0, partialSize).includes(undefined) ? undefined : sumOver(classes.slice(0, partialSize));
  return { ...known, expected: low / coverage, interval: [low, low + open], single: values[0], partial };
}

/** Assumes that a class beats a measured one by no more than its lane throughput does. */
function atBest(rows: Measurement[], coreSets: CoreSet[], dieClass: DieClass): number {
  const throughput = laneThroughput(coreSets, dieClass);
  return rows.reduce((best, row) => {
    const measured = laneThroughput(coreSets, row.dieClass);
    return Math.max(best, row.performance * (measured > 0 ? Math.max(1, throughput / measured) : 1));
  }, 0);
}

function combined(workloads: WorkloadExpectation[], sources: WeightedSource[]): Expectation {
  const mean = (figure: (workload: Expectation) => number | undefined) => geometricMean(workloads.map(figure), sources);
  const [low, high] = [0, 1].map((end) => mean(({ interval }) => interval?.[end]));
  return {
    expected: mean(({ expected }) => expected),
    interval: low === undefined || high === undefined ? undefined : [low, high],
    single: mean(({ single }) => single),
    partial: mean(({ partial }) => partial),
  };
}

/** Weighted as the sources are. Undefined if any value is. */
export function geometricMean(values: (number | undefined)[], sources: WeightedSource[]): number | undefined {
  if (values.length === 1) return values[0];
  const total = sumOf(sources, ({ weight }) => weight);
  const mean = values.reduce<number>(
    (product, value, index) => product * (value ?? NaN) ** (sources[index].weight / total),
    1,
  );
  return Number.isNaN(mean) ? undefined : mean;
}

/** The upper limit keeps E[P]/C and its ratios finite. */
export const isValid = (performance: number) => performance >= 0 && performance < 1e100;
