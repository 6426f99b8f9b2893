import { NOISE_MARGIN } from '../../math/margins';
import { largest, sum } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { earliestStarts } from './bounds';
import type { SchedulePlan } from './list-scheduler';
import { reversed, type Dag } from './task-graph';
import { transferTime, type Transfers } from './transfers';

/**
 * Tries every schedule that could beat `start`, until `work` is spent. Each is built once, in the order of its starts, with
 * every task as early as its core and inputs allow. It is `optimal` if none was left untried.
 */
export function shortestPlan(
  dag: Dag,
  transfers: Transfers,
  start: SchedulePlan,
  work: number,
  meter: WorkMeter,
): { plan: SchedulePlan; optimal: boolean } {
  const { times, from, sizes, edgesIn, order } = dag;
  const { cores: count, perByte, least } = transfers;
  const tails = earliestStarts(reversed(dag), least);
  const cores = new Int32Array(times.length).fill(-1);
  const starts = new Float64Array(times.length);
  const freeAt = new Float64Array(count);
  let plan = start;
  const couldGain = (makespan: number) => makespan < plan.makespan * (1 - NOISE_MARGIN);

  function startOn(core: number, task: number): number {
    let time = freeAt[core];
    for (const edge of edgesIn[task]) {
      const delay = transferTime(sizes[edge], perByte[cores[from[edge]] * count + core]);
      time = Math.max(time, starts[from[edge]] + times[from[edge]] + delay);
    }
    return time;
  }

  function extend(placed: number, last: number, workLeft: number): void {
    meter.spend(100 + 10 * (times.length + count));
    if (placed === times.length) {
      if (couldGain(largest(freeAt)))
        plan = { cores: cores.slice(), starts: starts.slice(), makespan: largest(freeAt) };
      return;
    }
    const now = last < 0 ? 0 : starts[last];
    if (!couldGain(freeAt.reduce((total, free) => total + Math.max(free, now), workLeft) / count)) return;

    const moves: { task: number; core: number; time: number }[] = [];
    for (const task of order) {
      if (cores[task] >= 0 || edgesIn[task].some((edge) => cores[from[edge]] < 0)) continue;
      meter.spend(count * (10 + 6 * edgesIn[task].length));
      // Tasks that start together may go in any order, unless one takes no time.
      const followsLast = last < task || times[last] === 0 || times[task] === 0;
      let hopeful = false;
      for (let core = 0; core < count; core++) {
        const time = startOn(core, task);
        if (!couldGain(Math.max(time, now) + times[task] + tails[task])) continue;
        hopeful = true;
        if (time > now || (time === now && followsLast)) moves.push({ task, core, time });
      }
      if (!hopeful) return;
    }
    for (const { task, core, time } of moves) {
      if (!couldGain(time + times[task] + tails[task])) continue;
      const free = freeAt[core];
      cores[task] = core;
      starts[task] = time;
      freeAt[core] = time + times[task];
      extend(placed + 1, task, workLeft - times[task]);
      cores[task] = -1;
      freeAt[core] = free;
    }
  }

  const ended = meter.attempt(work, () => [extend(0, -1, sum(times))]);
  return { plan, optimal: ended !== undefined };
}
