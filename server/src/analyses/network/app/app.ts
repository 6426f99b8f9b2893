import type { FileFlow, FlowFile } from '../../../formats/flows';
import type { Block, Edge } from '../../../language/block';
import type { Code } from '../../../language/diagnostics';
import { BANDWIDTH, DATA, sameDimension } from '../../../language/dimension';
import { showNumber } from '../../../language/display';
import type { BlockOf } from '../../../language/schema';
import { readUnit } from '../../../language/units';
import { insert, quote, type Fix, type Span } from '../../../syntax/text';
import { endsSpan } from '../../../syntax/tree';
import { settingFix } from '../../fixes';
import { fileTimesOf } from './file-times';
import { flowFileOf, placeIn, symbolOf } from './flow-source';
import { taskSchema, type flowSchema, type Traffic } from './parts';
import type { AppBlock } from './properties';

const APP_LIMITS = { tasks: 65_536, flows: 200_000 };

export interface App {
  block: AppBlock;
  tasks: string[];
  /** In seconds, by task; undefined where none is given. */
  times: (number | undefined)[];
  /** The TGFF table that gave times, if one did. */
  timeTable?: string;
  /** Whether some task has the app's `default_time`. */
  usesDefaultTime: boolean;
  /** Those of its edges, and then those of its file. */
  flows: AppFlow[];
  file?: FlowFile;
}

export interface AppFlow {
  from: number;
  to: number;
  /** In bytes a second. For a flow with a size, that is its size over its `period`. */
  rate: number;
  /** In bytes. Absent for a flow that is given as a bandwidth. */
  size?: number;
  /** In seconds: the app's `period` if that is set, else its TGFF graph's, else the default. */
  period: number;
  /** Whether `period` is only the default. */
  defaultPeriod: boolean;
  maxHops?: number;
  priority: boolean;
  /** Absent for one from a file. */
  edge?: Edge;
}

/** The first call is the schema's `validate`. Tasks are numbered as they first appear, or by their numbers. */
export const appOf = (block: AppBlock): App => block.once(readApp);

function readApp(block: AppBlock): App {
  const file = flowFileOf(block);
  const declared = block.children(taskSchema);
  const names = new Set(declared.map(({ name }) => name));
  for (const { node } of block.edges) names.add(node.from.text).add(node.to.text);
  for (const name of file?.tasks ?? []) names.add(name);
  const tasks = [...names];
  if (tasks.every((name) => /^\d+$/.test(name))) tasks.sort((a, b) => Number(a) - Number(b));
  if (tasks.length > APP_LIMITS.tasks || block.edges.length + (file?.flows.length ?? 0) > APP_LIMITS.flows) {
    block.refuse(
      undefined,
      'limit-exceeded',
      `An app may have at most ${showNumber(APP_LIMITS.tasks)} tasks and ${showNumber(APP_LIMITS.flows)} flows.`,
    );
  }

  const indexOf = new Map(tasks.map((name, index) => [name, index]));
  const period = block.get('period');
  const periodSet = block.sets('period');
  const timeUnit = block.get('time_unit');
  const between = (from: string, to: string, { amount, measure }: Traffic, ownPeriod?: number): AppFlow => ({
    from: indexOf.get(from) as number,
    to: indexOf.get(to) as number,
    rate: measure === 'size' ? amount / (ownPeriod ?? period) : amount,
    size: measure === 'size' ? amount : undefined,
    period: ownPeriod ?? period,
    defaultPeriod: !periodSet && ownPeriod === undefined,
    maxHops: undefined,
    priority: false,
    edge: undefined,
  });
  const inline: AppFlow[] = [];
  for (const edge of block.edges) {
    const options = edge.options as BlockOf<typeof flowSchema> | undefined;
    const { from, to, twoWay } = edge.node;
    const flow = between(from.text, to.text, edgeTraffic(block, edge));
    flow.maxHops = options?.get('max_hops');
    flow.priority = options?.get('priority') ?? false;
    flow.edge = edge;
    inline.push(flow);
    if (twoWay) inline.push({ ...flow, from: flow.to, to: flow.from });
  }
  const filed = (file?.flows ?? []).map((flow) => {
    const ownPeriod = periodSet || !flow.period || !timeUnit ? undefined : flow.period * timeUnit;
    const read = between(flow.from, flow.to, fileTraffic(block, flow), ownPeriod);
    if (!(read.rate <= 1e60)) refuseLine(block, flow, 'out-of-range', 'the bandwidth is too large.');
    return Object.assign(read, { maxHops: flow.maxHops });
  });

  const written = new Map(declared.map((task) => [task.name, task.get('time')]));
  const fromFile = fileTimesOf(block, file);
  const ownTimes = tasks.map((name) => written.get(name) ?? fromFile?.byTask.get(name));
  const defaultTime = block.get('default_time');
  return {
    block,
    tasks,
    times: ownTimes.map((time) => time ?? defaultTime),
    timeTable: fromFile?.table,
    usesDefaultTime: ownTimes.includes(undefined),
    flows: [...inline, ...filed],
    file,
  };
}

export const showFlow = ({ tasks }: App, { from, to }: AppFlow): string => `${tasks[from]} → ${tasks[to]}`;

function edgeTraffic(block: AppBlock, { node, own, value }: Edge): Traffic {
  const given = value as Traffic | number | undefined;
  if (given === undefined) {
    const fixes = [
      { title: 'Add a bandwidth', edits: [insert(node.to.end, ': 100 MB/s')] },
      { title: 'Add a size', edits: [insert(node.to.end, ': 64 B')] },
    ];
    return block.refuse(
      own ? endsSpan(node) : undefined,
      'missing-property',
      'A flow needs a bandwidth or a size, as in a -> b: 70 MB/s or a -> b: 512 B.',
      own ? fixes : [],
    );
  }
  if (typeof given !== 'number') return given;
  const { amount, measure } =
    block.get('unit') ??
    refuseBare(block, own ? node.value : undefined, "This flow has no unit. Give it one, or give the app a 'unit'.");
  return { amount: given * amount, measure };
}

function fileTraffic(block: AppBlock, flow: FileFlow): Traffic {
  const { amount, quantity, unit } = flow;
  const given = amount ?? quantity;
  if (given === undefined) {
    const fix = (measure: string, value: string) =>
      settingFix(block, `Give such flows one ${measure}`, { default_flow: value });
    const message = "the flow has no bandwidth or size. Give the app a 'default_flow'.";
    return (
      block.get('default_flow') ??
      refuseLine(block, flow, 'missing-property', message, [fix('bandwidth', '100 MB/s'), fix('size', '64 B')])
    );
  }
  if (given > 1e30) refuseLine(block, flow, 'out-of-range', 'the bandwidth is too large.');
  if (unit === undefined) {
    const bare =
      block.get('unit') ??
      refuseBare(block, 'flows', `The flows in ${placeIn(block)} have no unit. Give the app a 'unit'.`);
    const number =
      (bare.measure === 'size' ? (quantity ?? amount) : amount) ??
      refuseLine(block, flow, 'missing-property', 'the arc has no bandwidth, since its graph has no PERIOD above 0.');
    return { amount: number * bare.amount, measure: bare.measure };
  }
  const read = readUnit(symbolOf(block, unit));
  if (read && sameDimension(read.dimension, BANDWIDTH)) return { amount: given * read.factor, measure: 'bandwidth' };
  if (read && sameDimension(read.dimension, DATA)) return { amount: given * read.factor, measure: 'size' };
  return refuseLine(block, flow, 'wrong-unit', `${quote(unit.written)} is not a unit of bandwidth or size.`);
}

function refuseLine(block: AppBlock, { line }: FileFlow, code: Code, message: string, fixes?: Fix[]): never {
  return block.refuse('flows', code, `In ${placeIn(block, line)}: ${message}`, fixes);
}

function refuseBare(block: AppBlock, at: Parameters<AppBlock['refuse']>[0], message: string): never {
  const fixes = ['MB/s', 'GB/s', 'Mbit/s', 'B', 'bit'].map((unit) =>
    settingFix(block, `Add unit: 1 ${unit}`, { unit: `1 ${unit}` }),
  );
  return block.refuse(at, 'missing-unit', message, fixes);
}

/** The flow's own text, if that is in the block's file. */
export const flowSpan = (block: Pick<Block, 'file'>, app: App, { edge }: AppFlow): Span | undefined =>
  edge?.own && app.block.file === block.file ? endsSpan(edge.node) : undefined;
