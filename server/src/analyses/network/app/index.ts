import { sumOf } from '../../../engine/math/numbers';
import { BANDWIDTH, TIME } from '../../../language/dimension';
import { showCount, showQuantity } from '../../../language/display';
import type { Analysis } from '../../analysis';
import { appOf, type App } from './app';
import { appSchema } from './schema';

export { appOf, flowSpan, showFlow, type App, type AppFlow } from './app';
export { appSchema, taskSchema } from './schema';

export const appAnalysis: Analysis<typeof appSchema.properties> = {
  schema: appSchema,
  report: (block) => ({ findings: [], notes: [{ block, lenses: [{ id: 'size', text: describe(appOf(block)) }] }] }),
};

function describe(app: App): string {
  const { tasks, times, timeTable, flows } = app;
  const [rate, work] = [sumOf(flows, (flow) => flow.rate), sumOf(times, (time) => time ?? 0)];
  return [
    showCount(tasks.length, 'task'),
    showCount(flows.length, 'flow'),
    `${showQuantity(rate, BANDWIDTH, 4)} in all${showPeriod(app)}`,
    ...(work > 0 ? [`${showQuantity(work, TIME, 4)} of work${timeTable ? ` on ${timeTable}` : ''}`] : []),
  ].join(' · ');
}

/** The bandwidth of a sized flow rests on its period, so the lens names that. */
function showPeriod({ block, flows }: App): string {
  const sized = flows.filter(({ size }) => size !== undefined);
  if (sized.length === 0) return '';
  const show = (period: number) => `period of ${showQuantity(period, TIME, 4)}`;
  if (sized.some(({ defaultPeriod }) => defaultPeriod)) return ` at the default ${show(block.get('period'))}`;
  return sized.every(({ period }) => period === sized[0].period) ? ` at a ${show(sized[0].period)}` : '';
}
