// An analytical model, not a simulation. docs/performance.md derives it.
import { leastBy, sum, sumOf } from '../../math/numbers';
import type { ByPart, Core, CoreSet } from '../design';
import { activeIn, type DieClass } from './die-class';
import type { Memory } from './memory';

export interface Workload {
  serialFraction: number;
  /** Infinity if there are always enough. */
  threads: number;
  /** The chance that a thread takes the other side of a branch, per operation. */
  divergence: number;
  /** Memory accesses per operation. */
  memoryShare: number;
  /** Bytes that a miss fetches for each thread. */
  accessSize: number;
  /** Bytes that a core's threads keep returning to. */
  workingSet: number;
  /** The share of the parallel work that is dealt in equal pieces, one to a core, before a barrier. */
  barrierShare: number;
  /** The standard deviation of the time of such a piece, over its mean. 0 if absent. */
  imbalance?: number;
  /** Bytes over the network for each operation. Without it, those that miss. */
  networkTraffic?: number;
}

/** Cores that run at one speed. */
interface Runners {
  count: number;
  lanes: number;
  warpSize: number;
  clock: number;
  core: Core;
}

/** Operations per second. */
export function modelPerformance(workload: Workload, memory: Memory, coreSets: CoreSet[], dieClass: DieClass): number {
  const runners = allRunners(runnersOf(coreSets, dieClass)).filter(runs);
  return runners.length === 0 ? 0 : pace(workload, memory, runners).performance;
}

/** Each as a share of what would switch if every cycle did an operation on every lane. */
interface Busy {
  lanes: number;
  skeleton: number;
}

export interface Activity {
  coreSets: ByPart<{ cores: Busy; helpers: Busy }>;
  /** Of all lanes that run. */
  overall: number;
  /** Lane operations per second. */
  operations: number;
  /** Bytes over the network for each of them. */
  traffic: number;
}

/** A lane switches for each operation, and a skeleton for each pass of a warp. Misses cross the network. */
export function modelActivity(workload: Workload, memory: Memory, coreSets: CoreSet[], dieClass: DieClass): Activity {
  const byCoreSet = runnersOf(coreSets, dieClass);
  const all = allRunners(byCoreSet);
  const runners = all.filter(runs);
  const { performance, rates, total } = pace(workload, memory, runners);
  const cores = sumOf(runners, ({ count }) => count);
  const { barrierShare } = workload;
  // Work before a barrier is dealt in equal pieces, and the rest by speed.
  const done = (runner: Runners) => {
    if (!runs(runner)) return 0;
    const share = ((1 - barrierShare) * rates[runners.indexOf(runner)]) / total + barrierShare / cores;
    return runner.count * share * performance;
  };
  const busy = (operations: number, count: number, { lanes, warpSize }: Runners, clock: number): Busy => {
    const share = operations > 0 ? Math.min(1, operations / (count * lanes * clock)) : 0;
    return { lanes: share, skeleton: share > 0 ? Math.min(1, share * passesOf(workload, warpSize)) : 0 };
  };
  const activities = byCoreSet.map(({ coreSet: { id, core }, whole, repaired, helpers }) => {
    const cores = busy(done(whole) + done(repaired), whole.count + repaired.count, whole, core.clock);
    return [id, { cores, helpers: busy(done(helpers), helpers.count, helpers, core.clock) }] as const;
  });
  const peak = sum(
    byCoreSet.flatMap((own) =>
      allRunners([own]).map(({ count, lanes }) => count && count * lanes * own.coreSet.core.clock),
    ),
  );
  const missed = sumOf(all, (runner) => done(runner) * missesPerOperation(workload, runner.core));
  const operations = sumOf(all, done);
  const traffic = operations > 0 ? (missed * workload.accessSize) / operations : 0;
  return { coreSets: Object.fromEntries(activities), overall: Math.min(1, operations / peak), operations, traffic };
}

const runs = ({ count, clock }: Runners) => count > 0 && clock > 0;

/** With each core's own rate, and the sum of those. */
function pace(workload: Workload, memory: Memory, runners: Runners[]) {
  const filled = Math.min(
    1,
    workload.threads / sumOf(runners, ({ count, warpSize, core }) => count * warpSize * core.warps),
  );
  const rates = runners.map((runner) => coreRate(workload, memory, runner, filled));
  const total = sumOf(runners, ({ count }, index) => count * rates[index]);
  const cores = sumOf(runners, ({ count }) => count);
  // The slowest of n pieces with normal times takes about √(2 ln n) deviations more than their mean.
  const inStep = (cores * Math.min(...rates)) / (1 + (workload.imbalance ?? 0) * Math.sqrt(2 * Math.log(cores)));
  const misses =
    sumOf(runners, ({ count, core }, index) => count * rates[index] * missesPerOperation(workload, core)) / total;
  const parallelTime = (1 - workload.barrierShare) / total + workload.barrierShare / inStep;
  return { performance: amdahl(workload, memory, runners, parallelTime, misses), rates, total, parallelTime, misses };
}

export type Roof = 'lanes' | 'divergence' | 'latency' | 'barriers' | 'serial work' | 'memory bandwidth' | 'network';

/** The lanes bind unless something else slows the chip by more than this factor. */
const NOTICEABLE_SLOWDOWN = 1.05;

/** What slows a class the most, with the bytes that each operation fetches from memory. Some cores must run. */
export function modelRoof(workload: Workload, memory: Memory, coreSets: CoreSet[], dieClass: DieClass) {
  const runners = allRunners(runnersOf(coreSets, dieClass)).filter(runs);
  const { performance, total, parallelTime, misses } = pace(workload, memory, runners);
  const times = transferTimes(workload, memory, misses);
  const peak = sumOf(runners, ({ count, lanes, clock }) => count * lanes * clock);
  const diverged = sumOf(runners, (own) => (own.count * own.lanes * own.clock) / passesOf(workload, own.warpSize));
  const transfer = Math.max(times.memory, times.network);
  const serial = 1 / performance / Math.max(parallelTime, transfer);
  // A bandwidth that binds hides all that slows the cores.
  const slowdowns: [Roof, number][] =
    transfer >= parallelTime
      ? [[times.memory >= times.network ? 'memory bandwidth' : 'network', transfer * peak]]
      : [
          ['lanes', NOTICEABLE_SLOWDOWN],
          ['divergence', peak / diverged],
          ['latency', diverged / total],
          ['barriers', parallelTime * total],
        ];
  const [roof] = leastBy([...slowdowns, ['serial work', serial] as const], ([, factor]) => -factor);
  return { roof, traffic: misses * workload.accessSize };
}

/** At least the performance of every class that has no more cores and helper lanes than `largest`. */
export function modelCeiling(workload: Workload, memory: Memory, coreSets: CoreSet[], largest: DieClass): number {
  // At best no core is slowed, and helpers are one lane wide, so that they never diverge.
  const runners = coreSets.flatMap(({ core, host }, index): Runners[] => {
    const { cores, helperLanes } = activeIn(largest, index);
    const main = { count: cores, lanes: core.lanes, warpSize: warpSizeOf(core), clock: core.clock, core };
    return host && helperLanes > 0
      ? [main, { count: helperLanes, lanes: 1, warpSize: 1, clock: core.clock, core: host }]
      : [main];
  });
  const whenFull = sumOf(runners, (runner) => runner.count * coreRate(workload, memory, runner, 1));
  const total = Math.min(whenFull, workload.threads * threadRate(workload, memory, runners));
  const misses = Math.min(...runners.map(({ core }) => missesPerOperation(workload, core)));
  return amdahl(workload, memory, runners, 1 / total, misses);
}

/** What runs in one core set. */
interface CoreSetRunners {
  coreSet: CoreSet;
  whole: Runners;
  repaired: Runners;
  helpers: Runners;
}

function runnersOf(coreSets: CoreSet[], dieClass: DieClass): CoreSetRunners[] {
  return coreSets.map((coreSet, index) => {
    const { core, host, repairSlowdown } = coreSet;
    const { cores, repaired, helperCores, helperLanes } = activeIn(dieClass, index);
    const { lanes, clock } = core;
    const warpSize = warpSizeOf(core);
    const width = helperLanes / helperCores;
    return {
      coreSet,
      whole: { count: cores - repaired, lanes, warpSize, clock, core },
      repaired: { count: repaired, lanes, warpSize, clock: clock * (1 - repairSlowdown), core },
      helpers: {
        count: helperCores,
        lanes: width,
        warpSize: Math.min(width, host?.warpSize ?? width),
        clock,
        core: host ?? core,
      },
    };
  });
}

function allRunners(byCoreSet: CoreSetRunners[]): Runners[] {
  const runners: Runners[] = [];
  for (const { whole, repaired, helpers } of byCoreSet) runners.push(whole, repaired, helpers);
  return runners;
}

/** Amdahl (1967), under the bandwidth roof of Williams, Waterman and Patterson (2009). Times are per operation. */
function amdahl(workload: Workload, memory: Memory, runners: Runners[], parallelTime: number, misses: number): number {
  const { serialFraction } = workload;
  const times = transferTimes(workload, memory, misses);
  const transferTime = Math.max(times.memory, times.network);
  const serialTime = Math.max(1 / threadRate(workload, memory, runners), transferTime);
  return 1 / (serialFraction * serialTime + (1 - serialFraction) * Math.max(parallelTime, transferTime));
}

/** For each operation. */
function transferTimes(
  { accessSize, networkTraffic }: Workload,
  { bandwidth, network = Infinity }: Memory,
  misses: number,
) {
  return { memory: (misses * accessSize) / bandwidth, network: (networkTraffic ?? misses * accessSize) / network };
}

const warpSizeOf = ({ warpSize, lanes }: Core) => warpSize ?? lanes;

/** One core's operations per second. Warps take turns while others wait for memory (Saavedra-Barrera et al. 1990). */
function coreRate(
  workload: Workload,
  memory: Memory,
  { lanes, warpSize, clock, core }: Runners,
  filled: number,
): number {
  const passes = passesOf(workload, warpSize);
  // A warp that is wider than the lanes takes several cycles for a pass.
  const issue = passes * Math.max(1, warpSize / lanes);
  const stall = missesPerOperation(workload, core) * memory.latency * clock;
  return lanes * clock * Math.min(1 / passes, (filled * core.warps * (warpSize / lanes)) / (issue + stall));
}

/** A warp runs both sides of a branch unless all its threads agree. */
const passesOf = ({ divergence }: Workload, warpSize: number) =>
  2 - (1 - divergence) ** warpSize - divergence ** warpSize;

/** The speed of one thread alone on the best core. */
function threadRate(workload: Workload, memory: Memory, runners: Runners[]): number {
  return Math.max(
    ...runners.map(({ clock, core }) => 1 / (1 / clock + missesPerOperation(workload, core) * memory.latency)),
  );
}

/** Accesses fall evenly on the working set, and hit where it is cached. */
function missesPerOperation({ memoryShare, workingSet }: Workload, core: Core): number {
  return workingSet <= core.cache ? 0 : memoryShare * (1 - core.cache / workingSet);
}
