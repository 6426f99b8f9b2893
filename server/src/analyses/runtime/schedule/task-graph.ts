// An app as a task graph, and what keeps it from being one.
import { edgesOfCycle, type TaskGraph } from '../../../engine/runtime/schedule/task-graph';
import { showNumber } from '../../../language/display';
import type { PropertyTexts } from '../../../language/edits';
import { quote, type Fix, type Span } from '../../../syntax/text';
import { settingFix } from '../../fixes';
import { appOf, flowSpan, showFlow, taskSchema, type App, type AppFlow } from '../../network/app';
import { timeUnitFixes } from '../../network/app/file-times';
import { NANOSECOND } from '../../results';
import { showSome } from '../../words';
import type { ScheduleBlock } from './properties';

const LONGEST_CYCLE_SHOWN = 24;

/** The first call is the schema's `validate`. Flows between the same two tasks add up to one edge. */
export const taskGraphOf = (block: ScheduleBlock): TaskGraph => block.once(readTaskGraph);

function readTaskGraph(block: ScheduleBlock): TaskGraph {
  const app = appOf(block.get('app'));
  const graph: TaskGraph = { times: timesOf(block, app), from: [], to: [], sizes: [] };
  const edges = new Map<number, number>();
  const firstFlows: AppFlow[] = [];
  for (const flow of app.flows) {
    const key = flow.from * app.tasks.length + flow.to;
    if (!edges.has(key)) {
      edges.set(key, firstFlows.push(flow) - 1);
      graph.from.push(flow.from);
      graph.to.push(flow.to);
      graph.sizes.push(0);
    }
    graph.sizes[edges.get(key) as number] += sizeOf(block, app, flow);
  }
  const cycle = edgesOfCycle(graph).map((edge) => firstFlows[edge]);
  if (cycle.length > 0) refuseCycle(block, app, cycle);
  return graph;
}

/** By task, where the schedule's own file first names it, if it does. */
export function taskSpans(block: ScheduleBlock, app: App): (Span | undefined)[] {
  if (app.block.file !== block.file) return [];
  const declared = app.block.children(taskSchema).flatMap(({ local, node }) => (local && node.name ? [node.name] : []));
  const spans = new Map([...declared, ...app.block.edgeEnds].reverse().map((name) => [name.text, name]));
  return app.tasks.map((name) => spans.get(name));
}

function timesOf(block: ScheduleBlock, app: App): number[] {
  const untimed = app.tasks.filter((_, task) => app.times[task] === undefined);
  // Rounding takes out what the change of unit put in, so that 80 ns is 80.
  if (untimed.length === 0) return app.times.map((time = 0) => Number((time / NANOSECOND).toPrecision(15)));

  const unread = !app.block.sets('time_unit') && app.file?.taskTypes?.tables.length;
  const advice = unread
    ? "Give the app a 'time_unit', so that the times in its file are read."
    : "Write task NAME { time: 80 ns }, or give the app a 'default_time'.";
  const names = showSome(untimed.slice(0, 6).map(quote), untimed.length);
  return block.refuse(
    (!unread && taskSpans(block, app)[app.times.indexOf(undefined)]) || 'app',
    'missing-property',
    `${quote(block.name)} needs a time for every task, but ${names} ${untimed.length === 1 ? 'has' : 'have'} none. ${advice}`,
    app.block.file === block.file
      ? [...(unread ? timeUnitFixes(app.block) : []), addition(app, { default_time: '100 ns' })]
      : [],
  );
}

function sizeOf(block: ScheduleBlock, app: App, flow: AppFlow): number {
  if (flow.size !== undefined) return flow.size;
  if (!flow.defaultPeriod) return flow.rate * flow.period;
  return block.refuse(
    flowSpan(block, app, flow) ?? 'app',
    'missing-property',
    `${quote(block.name)} needs the size of ${showFlow(app, flow)}, which has a bandwidth. Give it a size such as 512 B, or give the app a 'period'.`,
    app.block.file === block.file ? [addition(app, { period: '1 us' })] : [],
  );
}

function refuseCycle(block: ScheduleBlock, app: App, cycle: AppFlow[]): never {
  const names = cycle.map(({ from }) => app.tasks[from]);
  const left = names.length - LONGEST_CYCLE_SHOWN;
  if (left > 1) names.splice(LONGEST_CYCLE_SHOWN / 2, left, `(${showNumber(left)} more)`);
  const closing = cycle.findLast(({ edge }) => edge?.own) ?? cycle[0];
  return block.refuse(
    flowSpan(block, app, closing) ?? 'app',
    'circular-reference',
    `${quote(block.name)} cannot start tasks that wait for themselves: ${[...names, names[0]].join(' → ')}.`,
  );
}

const addition = ({ block }: App, settings: PropertyTexts): Fix =>
  settingFix(block, `Add ${Object.entries(settings)[0].join(': ')}`, settings);
