import { sumOf } from '../../../engine/math/numbers';
import type { Finding } from '../../../language/diagnostics';
import { showChange, showCount, showNumber, showPercent } from '../../../language/display';
import { setProperties } from '../../../language/edits';
import type { Analysis, Context, Lens, Report, Section } from '../../analysis';
import { INTERVALS, showEstimate, withInterval } from '../../estimates';
import { routerNames } from '../../network/noc/names';
import { showLink } from '../../network/noc/noc';
import { reportOnPlatform, searching } from '../platform/platform';
import { foundBy, withGap } from '../../verdicts';
import { showSome } from '../../words';
import { SCHEDULE_CODES } from './codes';
import { scheduleConditions } from './conditions';
import { exportSchedule } from './export';
import { scheduleFigures } from './figures';
import {
  compareMethods,
  numberAtRouter,
  replayTask,
  scheduledOn,
  scheduleTask,
  showCore,
  showTime,
  type Scheduled,
} from './scheduled';
import { scheduleSchema } from './schema';
import { taskSpans } from './task-graph';

export const scheduleAnalysis: Analysis<typeof scheduleSchema.properties> = {
  schema: scheduleSchema,
  codes: SCHEDULE_CODES,
  names: { values: routerNames },
  conditions: [scheduleConditions],
  tasks: [scheduleTask, replayTask],
  exports: { csv: exportSchedule },
  report: (block, context) =>
    reportOnPlatform(block, context, (platform) => {
      const scheduled = scheduledOn(block, platform, context);
      return scheduled ? reportOn(scheduled, context) : searching(block);
    }),
};

function reportOn(scheduled: Scheduled, context: Context): Report {
  const { block, app, starts, cores, makespan, utilisation, stable } = scheduled;
  const length = `${stable ? '' : 'over '}${showTime(makespan)}`;
  const use = showPercent(utilisation);
  const headlines = [
    { label: 'makespan', value: makespan, shown: showTime(makespan) },
    { label: 'utilisation', value: utilisation, shown: use },
  ];
  const lenses: Lens[] = [
    { id: 'result', text: `makespan ${length} · utilisation ${use}`, headlines },
    { id: 'verdict', text: verdictOn(scheduled), fixesAt: stable ? undefined : block.spanOf('background_load').start },
  ];
  return {
    result: resultOf(scheduled),
    summary: {
      Makespan: length,
      Utilisation: use,
      'With time errors': showChangeOf(scheduled, scheduled.replayed.mean.value),
      Certainty: verdictOn(scheduled),
    },
    findings: stable ? [] : [unstableLoad(scheduled)],
    notes: [{ block, lenses, details: () => details(scheduled, context) }],
    hints: () =>
      taskSpans(block, app).flatMap((span, task) =>
        span
          ? [
              {
                offset: span.end,
                text: `${showCore(scheduled, cores[task])} at ${showTime(starts[task])}`,
              },
            ]
          : [],
      ),
    figures: () => scheduleFigures(scheduled, context),
  };
}

function resultOf(scheduled: Scheduled): Report['result'] {
  const { app, platform, problem, cores, starts, replayed } = scheduled;
  const { makespan, lowerBound, gap, optimal, utilisation, stable } = scheduled;

  const runOf = (task: number) => ({
    router: platform.noc.ids[problem.machine.cores[cores[task]]],
    core: numberAtRouter(scheduled, cores[task]),
    start: starts[task],
    end: starts[task] + problem.graph.times[task],
  });
  return {
    ...{ makespan, lowerBound, gap, utilisation, stable },
    optimal: optimal && stable,
    ...withInterval('meanMakespan', replayed.mean),
    worstMakespan: replayed.worst,
    methods: scheduled.makespans,
    criticalPath: replayed.criticalPath.map(({ task }) => app.tasks[task]),
    tasks: Object.fromEntries(app.tasks.map((name, task) => [name, runOf(task)])),
  };
}

function verdictOn({ problem: { method }, optimal, stable, makespan, lowerBound }: Scheduled): string {
  if (!stable) return 'unstable load';
  if (optimal) return 'proven optimal';
  return withGap(foundBy(method), makespan, lowerBound);
}

const showChangeOf = ({ makespan }: Scheduled, other: number) => (makespan > 0 ? showChange(makespan, other) : '–');

function unstableLoad({ block, platform, problem, bottleneck }: Scheduled): Finding {
  const { stableLoad, ...ends } = bottleneck as NonNullable<Scheduled['bottleneck']>;
  const step = 10 ** (Math.floor(Math.log10(100 * stableLoad)) - 2);
  const most = `${Number((Math.floor((100 * stableLoad) / step + 1e-9) * step).toPrecision(3))} %`;
  const link = showLink(platform.noc, { ...ends, twoWay: false });
  const fix = {
    title: `Lower background_load to ${most}, the most that is stable`,
    edits: setProperties(block, [[block, { background_load: most }]]),
    preferred: true,
  };
  return {
    code: 'unstable-load',
    message: `This load needs ${showPercent(problem.machine.load / stableLoad)} of link ${link}, so its queue grows without end. The makespan takes such links as just full, and is too short.`,
    span: block.spanOf('background_load'),
    fixes: [fix],
  };
}

async function details(scheduled: Scheduled, context: Context): Promise<Section[]> {
  const { block, app, platform, problem, cores, delays, makespan, lowerBound, bottleneck, replayed } = scheduled;
  const { criticalPath, mean, percentile95, worst, samples } = replayed;
  const inTransfers = sumOf(criticalPath, ({ edge }) => (edge === undefined ? 0 : delays[edge]));
  const path = showSome(
    criticalPath.slice(0, 6).map(({ task }) => app.tasks[task]),
    criticalPath.length,
  );
  const lines = [
    `No schedule is shorter than ${showTime(lowerBound)}.`,
    `It uses ${showNumber(new Set(cores).size)} of ${showCount(problem.machine.cores.length, 'free core')}.`,
    ...(makespan > 0 ? [`Critical path: ${path}, with ${showTime(inTransfers)} in transfers.`] : []),
    bottleneck
      ? `Transfers are modelled at a background load of ${showPercent(problem.machine.load)}; ${showPercent(bottleneck.stableLoad)} fills a link.`
      : 'Transfers are modelled with no other traffic.',
  ];
  const row = (label: string, time: number, shown = showTime(time)) => [label, shown, showChangeOf(scheduled, time)];
  const errors = [
    row(`Mean of ${samples} samples`, mean.value, showEstimate(mean, showTime)),
    row('95th percentile', percentile95),
    row('Worst case, exact', worst),
  ];
  const methods = (await compareMethods(scheduled, context)).map(([name, time]) => row(name, time));
  const off = `Task times off by up to ${showPercent(block.get('time_error'))}`;
  return [
    { title: `${showCount(app.tasks.length, 'task')} in ${showTime(makespan)} on the ${platform.title}`, lines },
    { table: { columns: ['Method', 'Makespan', 'Change'], rows: methods } },
    { table: { columns: [off, 'Makespan', 'Change'], rows: errors }, lines: [INTERVALS] },
  ];
}
