// An analytical model, not a simulation. docs/performance.md derives it.
import type { Core, CoreGroup } from '../chip/design';
import { sum, sumOf } from '../numbers';
import { CLASS_FIELDS, type DieClass } from './classes';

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
}

export interface Memory {
  latency: number;
  /** Infinity if it is no limit. */
  bandwidth: number;
}

/** Cores that run at one speed. */
interface Runners {
  count: number;
  lanes: number;
  clock: number;
  core: Core;
}

/** Operations per second. */
export function modelPerformance(workload: Workload, memory: Memory, groups: CoreGroup[], dieClass: DieClass): number {
  const runners = runnersOf(groups, dieClass).filter(runs);
  return runners.length === 0 ? 0 : pace(workload, memory, runners).performance;
}

/** Each as a share of what would switch if every cycle did an operation on every lane. */
interface Busy {
  lanes: number;
  skeleton: number;
}

export interface Activity {
  groups: { cores: Busy; helpers: Busy }[];
  /** Of all lanes that run. */
  overall: number;
  /** Lane operations per second. */
  operations: number;
  /** Bytes over the network for each of them. */
  traffic: number;
}

/** A lane switches for each operation, and a skeleton for each pass of a warp. Misses cross the network. */
export function modelActivity(workload: Workload, memory: Memory, groups: CoreGroup[], dieClass: DieClass): Activity {
  const all = runnersOf(groups, dieClass);
  const runners = all.filter(runs);
  const { performance, rates, total } = pace(workload, memory, runners);
  const [cores, { barrierShare }] = [sumOf(runners, ({ count }) => count), workload];
  // Work before a barrier is dealt in equal pieces, and the rest by speed.
  const done = all.map((runner) => {
    if (!runs(runner)) return 0;
    const share = ((1 - barrierShare) * rates[runners.indexOf(runner)]) / total + barrierShare / cores;
    return runner.count * share * performance;
  });
  const busy = (operations: number, count: number, lanes: number, clock: number): Busy => {
    const share = operations > 0 ? Math.min(1, operations / (count * lanes * clock)) : 0;
    return { lanes: share, skeleton: share > 0 ? Math.min(1, share * passesOf(workload, lanes)) : 0 };
  };
  const byGroup = groups.map(({ core }, index) => {
    const at = 3 * index;
    const [whole, repaired, helpers] = all.slice(at);
    return {
      cores: busy(done[at] + done[at + 1], whole.count + repaired.count, core.lanes, core.clock),
      helpers: busy(done[at + 2], helpers.count, helpers.lanes, core.clock),
    };
  });
  const peak = sumOf(
    all,
    ({ count, lanes }, index) => count && count * lanes * groups[Math.floor(index / 3)].core.clock,
  );
  const missed = sumOf(all, ({ core }, index) => done[index] * missesPerOperation(workload, core));
  const operations = sum(done);
  const traffic = operations > 0 ? (missed * workload.accessSize) / operations : 0;
  return { groups: byGroup, overall: Math.min(1, operations / peak), operations, traffic };
}

const runs = ({ count, clock }: Runners) => count > 0 && clock > 0;

/** With each core's own rate, and the sum of those. */
function pace(workload: Workload, memory: Memory, runners: Runners[]) {
  const filled = Math.min(1, workload.threads / sumOf(runners, ({ count, lanes, core }) => count * lanes * core.warps));
  const rates = runners.map((runner) => coreRate(workload, memory, runner, filled));
  const total = sumOf(runners, ({ count }, index) => count * rates[index]);
  const inStep = sumOf(runners, ({ count }) => count) * Math.min(...rates);
  const misses =
    sumOf(runners, ({ count, core }, index) => count * rates[index] * missesPerOperation(workload, core)) / total;
  const parallelTime = (1 - workload.barrierShare) / total + workload.barrierShare / inStep;
  return { performance: amdahl(workload, memory, runners, parallelTime, misses), rates, total };
}

/** At least the performance of every class that has no more cores and helper lanes than `largest`. */
export function modelCeiling(workload: Workload, memory: Memory, groups: CoreGroup[], largest: DieClass): number {
  // At best no core is slowed, and helpers are one lane wide, so that they never diverge.
  const runners = groups.flatMap(({ core, host }, index): Runners[] => {
    const [cores, , , helperLanes] = largest.slice(CLASS_FIELDS.length * index);
    const main = { count: cores, lanes: core.lanes, clock: core.clock, core };
    return host && helperLanes > 0 ? [main, { count: helperLanes, lanes: 1, clock: core.clock, core: host }] : [main];
  });
  const whenFull = sumOf(runners, (runner) => runner.count * coreRate(workload, memory, runner, 1));
  const total = Math.min(whenFull, workload.threads * threadRate(workload, memory, runners));
  const misses = Math.min(...runners.map(({ core }) => missesPerOperation(workload, core)));
  return amdahl(workload, memory, runners, 1 / total, misses);
}

/** For each group: its whole cores, its repaired ones and its helpers. */
function runnersOf(groups: CoreGroup[], dieClass: DieClass): Runners[] {
  const runners: Runners[] = [];
  groups.forEach(({ core, host, repairSlowdown }, index) => {
    const at = CLASS_FIELDS.length * index;
    const { lanes, clock } = core;
    runners.push(
      { count: dieClass[at] - dieClass[at + 1], lanes, clock, core },
      { count: dieClass[at + 1], lanes, clock: clock * (1 - repairSlowdown), core },
      { count: dieClass[at + 2], lanes: dieClass[at + 3] / dieClass[at + 2], clock, core: host ?? core },
    );
  });
  return runners;
}

/** Amdahl (1967), under the bandwidth roof of Williams, Waterman and Patterson (2009). Times are per operation. */
function amdahl(workload: Workload, memory: Memory, runners: Runners[], parallelTime: number, misses: number): number {
  const { serialFraction, accessSize } = workload;
  const transferTime = (misses * accessSize) / memory.bandwidth;
  const serialTime = Math.max(1 / threadRate(workload, memory, runners), transferTime);
  return 1 / (serialFraction * serialTime + (1 - serialFraction) * Math.max(parallelTime, transferTime));
}

/** One core's operations per second. Warps take turns while others wait for memory (Saavedra-Barrera et al. 1990). */
function coreRate(workload: Workload, memory: Memory, { lanes, clock, core }: Runners, filled: number): number {
  const passes = passesOf(workload, lanes);
  const stall = missesPerOperation(workload, core) * memory.latency * clock;
  return lanes * clock * Math.min(1 / passes, (filled * core.warps) / (passes + stall));
}

/** A warp runs both sides of a branch unless all its threads agree. */
const passesOf = ({ divergence }: Workload, lanes: number) => 2 - (1 - divergence) ** lanes - divergence ** lanes;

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
