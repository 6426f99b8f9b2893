import type { FileFlow } from '../../formats/flows';
import type { Edge } from '../../language/block';
import { BANDWIDTH, DATA, sameDimension } from '../../language/dimension';
import { showNumber } from '../../language/display';
import { setProperties } from '../../language/edits';
import type { BlockOf } from '../../language/schema';
import { readUnit } from '../../language/units';
import { insert, quote } from '../../syntax/text';
import { endsSpan } from '../../syntax/tree';
import { taskSchema, type AppBlock, type flowSchema, type Traffic } from './schema';

export const APP_LIMITS = { tasks: 65_536, flows: 200_000 };

export interface App {
  block: AppBlock;
  tasks: string[];
  /** In seconds, by task; undefined where none is given. */
  times: (number | undefined)[];
  flows: AppFlow[];
}

export interface AppFlow {
  from: number;
  to: number;
  /** In bytes a second. For a flow with a size, that is its size over the app's `period`. */
  rate: number;
  /** In bytes. Absent for a flow that is given as a bandwidth. */
  size?: number;
  maxHops?: number;
  priority: boolean;
  /** Absent for one from a file. */
  edge?: Edge;
}

const known = new WeakMap<AppBlock, App>();

/** The first call is the schema's `validate`. Tasks are numbered as they first appear, or by their numbers. */
export function appOf(block: AppBlock): App {
  const cached = known.get(block);
  if (cached) return cached;
  const file = block.get('flows')?.content;
  const declared = block.children(taskSchema);
  const names = [
    ...declared.map(({ name }) => name),
    ...block.edges.flatMap(({ node }) => [node.from.text, node.to.text]),
    ...(file?.tasks ?? []),
  ];
  const tasks = [...new Set(names)];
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
  const between = (from: string, to: string, { amount, measure }: Traffic): AppFlow => ({
    from: indexOf.get(from) as number,
    to: indexOf.get(to) as number,
    rate: measure === 'size' ? amount / period : amount,
    size: measure === 'size' ? amount : undefined,
    priority: false,
  });
  const inline = block.edges.flatMap((edge): AppFlow[] => {
    const options = edge.options as BlockOf<typeof flowSchema> | undefined;
    const { from, to, twoWay } = edge.node;
    const flow = between(from.text, to.text, edgeTraffic(block, edge));
    Object.assign(flow, { maxHops: options?.get('max_hops'), priority: options?.get('priority') ?? false, edge });
    return twoWay ? [flow, { ...flow, from: flow.to, to: flow.from }] : [flow];
  });
  const filed = (file?.flows ?? []).map((flow) =>
    Object.assign(between(flow.from, flow.to, fileTraffic(block, flow)), { maxHops: flow.maxHops }),
  );

  const written = new Map(declared.map((task) => [task.name, task.get('time')]));
  const usual = block.get('default_time');
  const times = tasks.map((name) => written.get(name) ?? usual);
  const app = { block, tasks, times, flows: [...inline, ...filed] };
  known.set(block, app);
  return app;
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

function fileTraffic(block: AppBlock, { line, amount, unit }: FileFlow): Traffic {
  const path = () => quote(block.get('flows')?.path ?? '');
  if (amount === undefined) {
    const fix = (measure: string, value: string) => ({
      title: `Give such flows one ${measure}`,
      edits: setProperties(block, [[block, { default_flow: value }]]),
    });
    return (
      block.get('default_flow') ??
      block.refuse(
        'flows',
        'missing-property',
        `In ${path()}, line ${line}: the flow has no bandwidth or size. Give the app a 'default_flow'.`,
        [fix('bandwidth', '100 MB/s'), fix('size', '64 B')],
      )
    );
  }
  if (amount > 1e30) block.refuse('flows', 'out-of-range', `In ${path()}, line ${line}: the bandwidth is too large.`);
  if (unit === undefined) {
    const bare =
      block.get('unit') ?? refuseBare(block, 'flows', `The flows in ${path()} have no unit. Give the app a 'unit'.`);
    return { amount: amount * bare.amount, measure: bare.measure };
  }
  const read = readUnit(unit.replace(/Bps$/, 'B/s'));
  if (read && sameDimension(read.dimension, BANDWIDTH)) return { amount: amount * read.factor, measure: 'bandwidth' };
  if (read && sameDimension(read.dimension, DATA)) return { amount: amount * read.factor, measure: 'size' };
  return block.refuse(
    'flows',
    'wrong-unit',
    `In ${path()}, line ${line}: ${quote(unit)} is not a unit of bandwidth or size.`,
  );
}

function refuseBare(block: AppBlock, at: Parameters<AppBlock['refuse']>[0], message: string): never {
  const fixes = ['MB/s', 'GB/s', 'Mbit/s', 'B', 'bit'].map((unit) => ({
    title: `Add unit: 1 ${unit}`,
    edits: setProperties(block, [[block, { unit: `1 ${unit}` }]]),
  }));
  return block.refuse(at, 'missing-unit', message, fixes);
}
