import { floorWithMargin } from '../../../engine/math/margins';
import { sumOf } from '../../../engine/math/numbers';
import type { Finding } from '../../../language/diagnostics';
import { showChange, showCount, showNumber, showPercent } from '../../../language/display';
import { setProperties } from '../../../language/edits';
import type { Analysis, Context, Lens, Report, Section } from '../../analysis';
import { INTERVALS, showEstimate, withInterval } from '../../estimates';
import { showLink } from '../../network/noc/model';
import { routerNames } from '../../network/noc/names';
import { foundBy, withGap } from '../../verdicts';
import { showSome } from '../../words';
import { reportOnPlatform, searching } from '../platform/platform';
import {
  appScheduleOn,
  compareMethods,
  numberAtRouter,
  replayTask,
  scheduleTask,
  showCore,
  showTime,
  type AppSchedule,
} from './app-schedule';
import { SCHEDULE_CODES } from './codes';
import { scheduleConditions } from './conditions';
import { exportSchedule } from './export';
import { scheduleFigures } from './figures';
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
      const schedule = appScheduleOn(block, platform, context);
      return schedule ? reportOn(schedule, context) : searching(block);
    }),
};

function reportOn(schedule: AppSchedule, context: Context): Report {
  const { block, app, starts, cores, makespan, utilisation, stable } = schedule;
  const length = `${stable ? '' : 'over '}${showTime(makespan)}`;
  const use = showPercent(utilisation);
  const headlines = [
    { label: 'makespan', value: makespan, shown: showTime(makespan) },
    { label: 'utilisation', value: utilisation, shown: use },
  ];
  const lenses: Lens[] = [
    { id: 'result', text: `makespan ${length} · utilisation ${use}`, headlines },
    { id: 'verdict', text: verdictOn(schedule), fixesAt: stable ? undefined : block.spanOf('background_load').start },
  ];
  return {
    result: resultOf(schedule),
    summary: {
      Makespan: length,
      Utilisation: use,
      'With time errors': showChangeOf(schedule, schedule.replayed.mean.value),
      Certainty: verdictOn(schedule),
    },
    findings: stable ? [] : [unstableLoad(schedule)],
    notes: [{ block, lenses, details: () => details(schedule, context) }],
    hints: () =>
      taskSpans(block, app).flatMap((span, task) =>
        span
          ? [
              {
                offset: span.end,
                text: `${showCore(schedule, cores[task])} at ${showTime(starts[task])}`,
              },
            ]
          : [],
      ),
    figures: () => scheduleFigures(schedule, context),
  };
}

function resultOf(schedule: AppSchedule): Report['result'] {
  const { app, platform, problem, cores, starts, replayed } = schedule;
  const { makespan, lowerBound, gap, optimal, utilisation, stable } = schedule;

  const runOf = (task: number) => ({
    router: platform.noc.ids[problem.machine.cores[cores[task]]],
    core: numberAtRouter(schedule, cores[task]),
    start: starts[task],
    end: starts[task] + problem.graph.times[task],
  });
  return {
    makespan,
    lowerBound,
    gap,
    utilisation,
    stable,
    optimal: optimal && stable,
    ...withInterval('meanMakespan', replayed.mean),
    worstMakespan: replayed.worst,
    methods: schedule.makespans,
    criticalPath: replayed.criticalPath.map(({ task }) => app.tasks[task]),
    tasks: Object.fromEntries(app.tasks.map((name, task) => [name, runOf(task)])),
  };
}

function verdictOn({ problem: { method }, optimal, stable, makespan, lowerBound }: AppSchedule): string {
  if (!stable) return 'unstable load';
  if (optimal) return 'proven optimal';
  return withGap(foundBy(method), makespan, lowerBound);
}

const showChangeOf = ({ makespan }: AppSchedule, other: number) => (makespan > 0 ? showChange(makespan, other) : '–');

function unstableLoad({ block, platform, problem, bottleneck }: AppSchedule): Finding {
  const { stableLoad, ...ends } = bottleneck as NonNullable<AppSchedule['bottleneck']>;
  const step = 10 ** (Math.floor(Math.log10(100 * stableLoad)) - 2);
  const most = `${Number((floorWithMargin((100 * stableLoad) / step) * step).toPrecision(3))} %`;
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

async function details(schedule: AppSchedule, context: Context): Promise<Section[]> {
  const { block, app, platform, problem, cores, delays, makespan, lowerBound, bottleneck, replayed } = schedule;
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
  const row = (label: string, time: number, shown = showTime(time)) => [label, shown, showChangeOf(schedule, time)];
  const errors = [
    row(`Mean of ${samples} samples`, mean.value, showEstimate(mean, showTime)),
    row('95th percentile', percentile95),
    row('Worst case, exact', worst),
  ];
  const methods = (await compareMethods(schedule, context)).map(([name, time]) => row(name, time));
  const off = `Task times off by up to ${showPercent(block.get('time_error'))}`;
  return [
    { title: `${showCount(app.tasks.length, 'task')} in ${showTime(makespan)} on the ${platform.title}`, lines },
    { table: { columns: ['Method', 'Makespan', 'Change'], rows: methods } },
    { table: { columns: [off, 'Makespan', 'Change'], rows: errors }, lines: [INTERVALS] },
  ];
}
