import { writeCsv } from '../../../formats/writers';
import type { Context, ExportedFiles } from '../../analysis';
import { platformOf } from '../platform/platform';
import { appScheduleOn, numberAtRouter } from './app-schedule';
import type { ScheduleBlock } from './properties';

export function exportSchedule(block: ScheduleBlock, context: Context): ExportedFiles | undefined {
  const outcome = platformOf(block, context);
  const schedule = outcome.done && outcome.value?.free.length && appScheduleOn(block, outcome.value, context);
  if (!schedule) return undefined;
  const { app, platform, problem, cores, starts, stable } = schedule;
  const rows = app.tasks.map((name, task) => [
    name,
    platform.noc.ids[problem.machine.cores[cores[task]]],
    numberAtRouter(schedule, cores[task]) ?? 0,
    starts[task],
    starts[task] + problem.graph.times[task],
  ]);
  return {
    files: { [`${block.name}.csv`]: writeCsv(['task', 'router', 'core', 'start (ns)', 'end (ns)'], rows) },
    remarks: stable ? [] : ['The background load is unstable, so these times are too short.'],
  };
}
