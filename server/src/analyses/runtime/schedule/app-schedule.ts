import { fits } from '../../../engine/math/margins';
import { sum } from '../../../engine/math/numbers';
import { replay, type ReplayInput, type ReplayResult } from '../../../engine/runtime/schedule/replay';
import { findSchedule, type Schedule, type ScheduleProblem } from '../../../engine/runtime/schedule/search';
import { TIME } from '../../../language/dimension';
import { showQuantity } from '../../../language/display';
import type { Context, Effort, Task } from '../../analysis';
import { appOf, type App } from '../../network/app';
import { showRouter } from '../../network/noc/model';
import { NANOSECOND } from '../../results';
import { bandwidthsOf, type Platform } from '../platform/platform';
import type { ScheduleBlock } from './properties';
import { taskGraphOf } from './task-graph';

const SEARCH_WORK: Record<Effort, number> = { live: 8e7, thorough: 2e9 };

export const scheduleTask: Task<ScheduleProblem & { effort: Effort }, Schedule> = {
  name: 'schedule search',
  run: (problem, meter) => findSchedule(problem, SEARCH_WORK[problem.effort], meter),
};

export const replayTask: Task<ReplayInput, ReplayResult> = { name: 'schedule replay', run: replay };

/** A schedule with all that follows from it. Times are in nanoseconds. */
export interface AppSchedule extends Schedule {
  block: ScheduleBlock;
  app: App;
  platform: Platform;
  problem: ScheduleProblem;
  replayed: ReplayResult;
  utilisation: number;
  gap: number;
  optimal: boolean;
  stable: boolean;
}

/** Undefined while it is computed. */
export function appScheduleOn(block: ScheduleBlock, platform: Platform, context: Context): AppSchedule | undefined {
  const { noc, network, free } = platform;
  const graph = taskGraphOf(block);
  const load = block.get('background_load');
  const problem: ScheduleProblem = {
    graph,
    machine: {
      network,
      cores: free.flatMap((router) => new Array<number>(noc.places[router]).fill(router)),
      // A noc may lack a bandwidth only if no edge carries data.
      bandwidths: bandwidthsOf(noc, 1e9) ?? { usual: 1, own: {} },
      load,
    },
    method: block.get('method'),
    stepSize: block.get('step_size'),
    seed: block.get('seed'),
  };
  const found = context.compute(scheduleTask, { ...problem, effort: context.effort });
  if (!found.done) return undefined;
  const { cores, starts, delays, makespan, lowerBound, bottleneck } = found.value;
  const timeError = block.get('time_error');
  const replayed = context.compute(replayTask, { graph, schedule: { cores, starts, delays }, timeError });
  if (!replayed.done) return undefined;

  const optimal = fits(makespan, lowerBound);
  return {
    ...found.value,
    block,
    app: appOf(block.get('app')),
    platform,
    problem,
    replayed: replayed.value,
    optimal,
    utilisation: makespan > 0 ? Math.min(1, sum(graph.times) / (problem.machine.cores.length * makespan)) : 0,
    gap: optimal ? 0 : makespan / lowerBound - 1,
    stable: fits(load, bottleneck?.stableLoad ?? Infinity),
  };
}

/** The makespan of every method, the shortest first. `best` runs them all. */
export async function compareMethods({ problem }: AppSchedule, context: Context): Promise<[string, number][]> {
  const { makespans } = await context.wait(scheduleTask, { ...problem, method: 'best', effort: context.effort });
  return Object.entries(makespans)
    .reverse()
    .sort(([, a], [, b]) => a - b);
}

export const showTime = (nanoseconds: number): string =>
  nanoseconds === 0 ? '0 ns' : showQuantity(nanoseconds * NANOSECOND, TIME, 4);

/** Its number among the cores of its router, if that has several. */
export function numberAtRouter({ platform, problem }: AppSchedule, core: number): number | undefined {
  const { cores } = problem.machine;
  return platform.noc.places[cores[core]] > 1 ? core - cores.indexOf(cores[core]) : undefined;
}

export function showCore(schedule: AppSchedule, core: number): string {
  const number = numberAtRouter(schedule, core);
  return `${showRouter(schedule.platform.noc, schedule.problem.machine.cores[core])}${number === undefined ? '' : ` #${number}`}`;
}
