import { writeCsv } from '../../../formats/writers';
import type { Context, Exported } from '../../analysis';

import { platformOf } from '../platform/platform';
import { numberAtRouter, scheduledOn } from './scheduled';
import type { ScheduleBlock } from './properties';

export function exportSchedule(format: string, block: ScheduleBlock, context: Context): Exported | undefined {
  const outcome = format === 'csv' ? platformOf(block, context) : undefined;
  const scheduled = outcome?.done && outcome.value?.free.length && scheduledOn(block, outcome.value, context);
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
