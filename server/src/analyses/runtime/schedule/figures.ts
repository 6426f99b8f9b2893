import { upTo } from '../../../engine/math/numbers';
import { showCount, showNumber, showPercent } from '../../../language/display';
import { spanOf } from '../../../syntax/text';
import type { Context } from '../../analysis';
import type { Figure, Timeline } from '../../figure';
import { compareMethods, replayTask, showCore, showTime, type AppSchedule } from './app-schedule';
import { taskSpans } from './task-graph';

type Bar = Timeline['bars'][0];

const TASK = 'task';
const CRITICAL = 'critical task';
const TRANSFER = 'critical transfer';
const MOST = { rows: 64, bars: 3000 };
/** About the width of the chart. */
const PIXELS = 500;
const UNITS = ['ns', 'µs', 'ms', 's'];

export async function scheduleFigures(schedule: AppSchedule, context: Context): Promise<Figure[]> {
  if (schedule.makespan === 0) return [];
  const power = Math.min(UNITS.length - 1, Math.max(0, Math.floor(Math.log10(schedule.makespan) / 3)));
  const axis = { unit: UNITS[power], scale: 1000 ** power };
  const methods: Figure = {
    type: 'bars',
    title: 'Makespan by method',
    caption: `No schedule is shorter than ${showTime(schedule.lowerBound)}.`,
    bars: (await compareMethods(schedule, context)).map(([label, value]) => ({
      label,
      value,
      text: showTime(value),
      tip: `${label}: ${showTime(value)}`,
    })),
  };
  return [ganttChart(schedule, axis), methods, await sensitivity(schedule, axis, context)];
}

interface TimeAxis {
  unit: string;
  /** Nanoseconds in the unit. */
  scale: number;
}

function ganttChart(schedule: AppSchedule, { unit, scale }: TimeAxis): Figure {
  const { block, app, platform, problem, cores, starts, delays, makespan, lowerBound, replayed } = schedule;
  const { times, from } = problem.graph;
  const spans = taskSpans(block, app);
  const critical = new Set(replayed.criticalPath.map(({ task }) => task));
  const barOf = (task: number, row: number): Bar => {
    const span = spans[task];
    const end = starts[task] + times[task];
    return {
      row,
      start: starts[task],
      end,
      label: app.tasks[task],
      group: critical.has(task) ? CRITICAL : TASK,
      tip: `${app.tasks[task]} on ${showCore(schedule, cores[task])}, ${showTime(starts[task])} to ${showTime(end)}`,
      action: span && { reveal: spanOf(span) },
    };
  };
  const path = replayed.criticalPath.flatMap(({ task, edge }): Bar[] => {
    if (edge === undefined || delays[edge] === 0) return [barOf(task, 0)];
    const tip = `${app.tasks[from[edge]]} → ${app.tasks[task]}: ${showTime(delays[edge])}`;
    return [{ row: 0, start: starts[task] - delays[edge], end: starts[task], group: TRANSFER, tip }, barOf(task, 0)];
  });

  const weights = new Map<number, number>();
  cores.forEach((core, task) =>
    weights.set(core, (weights.get(core) ?? 0) + times[task] + (critical.has(task) ? makespan : 0)),
  );
  const weightiest = [...weights].sort(([, a], [, b]) => b - a).slice(0, MOST.rows);
  const shown = weightiest.map(([core]) => core).sort((a, b) => a - b);
  const rowOf = new Map(shown.map((core, index) => [core, index + 1]));
  const onCores = cores.flatMap((core, task) => (rowOf.has(core) ? [barOf(task, rowOf.get(core) as number)] : []));
  const crowded = onCores.length > MOST.bars;
  const bars = crowded ? joined([...path, ...onCores], makespan / PIXELS) : [...path, ...onCores];

  const captions = [
    `${app.block.name} on the ${platform.title}. The top row is the chain that sets the makespan.`,
    weights.size > shown.length &&
      `Of ${showNumber(weights.size)} cores in use, the critical and the busiest are shown.`,
    crowded && 'Tasks too small to see are joined.',
  ];
  return {
    type: 'timeline',
    title: 'Schedule',
    caption: captions.filter(Boolean).join(' '),
    x: { label: `Time (${unit})` },
    rows: ['critical path', ...shown.map((core) => showCore(schedule, core))],
    groups: [TASK, CRITICAL, TRANSFER],
    marked: [CRITICAL],
    bars: bars.map((bar) => ({ ...bar, start: bar.start / scale, end: bar.end / scale })),
    rule: { at: lowerBound / scale, label: 'lower bound' },
  };
}

/** Bars of one row and group that are less than `gap` apart become one. */
function joined(bars: Bar[], gap: number): Bar[] {
  const runs: (Bar & { count: number })[] = [];
  for (const bar of bars.toSorted((a, b) => a.row - b.row || a.group.localeCompare(b.group) || a.start - b.start)) {
    const last = runs.at(-1);
    if (last?.row !== bar.row || last.group !== bar.group || bar.start - last.end > gap) {
      runs.push({ ...bar, count: 1 });
      continue;
    }
    const tip = `${showCount(++last.count, bar.group)}, ${showTime(last.start)} to ${showTime(bar.end)}`;
    Object.assign(last, { end: bar.end, tip, label: undefined, action: undefined });
  }
  return runs;
}

async function sensitivity(schedule: AppSchedule, { unit, scale }: TimeAxis, context: Context): Promise<Figure> {
  const { problem, cores, starts, delays } = schedule;
  const errors = upTo(5).map((step) => step / 4);
  const replays = await Promise.all(
    errors.map((timeError) =>
      context.wait(replayTask, { graph: problem.graph, schedule: { cores, starts, delays }, timeError }),
    ),
  );
  const series = (name: string, values: number[]) => ({
    name,
    points: values.map((time, step) => ({
      x: 100 * errors[step],
      y: time / scale,
      tip: `${name} at ±${showPercent(errors[step])}: ${showTime(time)}`,
    })),
  });
  return {
    type: 'lines',
    title: 'Sensitivity to task times',
    caption: `Each core keeps its tasks and their order. ${replays[0].samples} samples a point; the worst case is exact.`,
    x: { label: "Greatest error in a task's time (± %)" },
    y: { label: `Makespan (${unit})` },
    series: [
      series(
        'mean',
        replays.map(({ mean }) => mean.value),
      ),
      series(
        '95th percentile',
        replays.map(({ percentile95 }) => percentile95),
      ),
      series(
        'worst case',
        replays.map(({ worst }) => worst),
      ),
    ],
  };
}
