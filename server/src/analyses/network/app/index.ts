import { sumOf } from '../../../engine/math/numbers';
import { BANDWIDTH, TIME } from '../../../language/dimension';
import { showCount, showNumber, showQuantity } from '../../../language/display';
import { quote } from '../../../syntax/text';
import type { Analysis } from '../../analysis';
import { MEGABYTE } from '../../results';
import { appOf, type App } from './app';
import { appConditions } from './conditions';
import { appFindings } from './findings';
import { APP_NAMES } from './names';
import { readAs, readingSections } from './reading';
import { appSchema } from './schema';
import { APP_STARTERS } from './starters';

export { appOf, flowSpan, showFlow, type App, type AppFlow } from './app';
export { appSchema, taskSchema } from './schema';

export const appAnalysis: Analysis<typeof appSchema.properties> = {
  schema: appSchema,
  conditions: [appConditions],
  synonyms: { app: ['application', 'task_graph'] },
  starters: APP_STARTERS,
  names: APP_NAMES,
  report(block) {
    const app = appOf(block);
    const { tasks, flows, file } = app;
    const rate = sumOf(flows, (flow) => flow.rate);
    const text = describe(app, rate);
    return {
      result: {
        tasks: tasks.length,
        flows: flows.length,
        bandwidth: rate / MEGABYTE,
        ...(file && { readAs: readAs(block, file) }),
      },
      summary: {
        Tasks: showNumber(tasks.length),
        Flows: showNumber(flows.length),
        Bandwidth: showQuantity(rate, BANDWIDTH, 4),
        ...(file && { 'Read as': [file.format, ...(file.column ? [quote(file.column)] : [])].join(', ') }),
      },
      findings: appFindings(app),
      notes: [
        {
          block,
          lenses: [{ id: 'size', text }],
          details: file && (() => [{ title: `app ${block.name}`, lines: [text] }, ...readingSections(block, file)]),
        },
      ],
    };
  },
};

function describe(app: App, rate: number): string {
  const { tasks, times, timeTable, flows } = app;
  const work = sumOf(times, (time) => time ?? 0);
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
