import { writeCsv } from '../../../formats/writers';
import type { Context, Exported } from '../../analysis';

import { platformOf } from '../platform/platform';
import { numberAtRouter, scheduledOn } from './scheduled';
import type { ScheduleBlock } from './schema';

export function exportSchedule(block: ScheduleBlock, context: Context): Exported | undefined {
  const outcome = platformOf(block, context);
  const scheduled = outcome.done && outcome.value?.free.length && scheduledOn(block, outcome.value, context);
  if (!scheduled) return undefined;
  const { app, platform, problem, cores, starts, stable } = scheduled;
  const rows = app.tasks.map((name, task) => [
    name,
    platform.noc.ids[problem.machine.cores[cores[task]]],
    numberAtRouter(scheduled, cores[task]) ?? 0,
    starts[task],
    starts[task] + problem.graph.times[task],
  ]);
  return {
    files: { [`${block.name}.csv`]: writeCsv(['task', 'router', 'core', 'start (ns)', 'end (ns)'], rows) },
    remarks: stable ? [] : ['The background load is unstable, so these times are too short.'],
  };
}
