import { readFlows, type FileFlow } from '../../formats/flows';
import type { Edge } from '../../language/block';
import { BANDWIDTH, PLAIN, sameDimension } from '../../language/dimension';
import { showCount, showNumber, showQuantity } from '../../language/display';
import { setProperties } from '../../language/edits';
import { dataFile, quantity, truth, wholeNumber } from '../../language/property-types';
import { defaulted, defineSchema, optional, type BlockOf, type PropertyType, type Schema } from '../../language/schema';
import { readUnit } from '../../language/units';
import { sumOf } from '../../engine/numbers';
import { insert, quote } from '../../syntax/text';
import type { Analysis } from '../analysis';
import { endsSpan } from '../../syntax/tree';

export const APP_LIMITS = { tasks: 4096, flows: 200_000 };

export const flowSchema = defineSchema({
  kind: 'flow',
  description: 'The block after an edge of an app.',
  properties: {
    max_hops: optional(wholeNumber(0, 9999), 'The most links that it may pass.'),
    priority: defaulted(truth, 'false', 'Marks a real-time flow. Warnings name such flows first.'),
  },
});

const taskSchema = defineSchema({
  kind: 'task',
  description: 'Declares a task that may have no flow.',
  properties: {},
});

const bandwidth = quantity(BANDWIDTH);

/** A bare number is judged later, when the app's `unit` is known. */
const flowValue: PropertyType<{ amount: number; bare: boolean }> = {
  ...bandwidth,
  read(reading) {
    const bare = reading.value.type === 'number' && sameDimension(reading.value.dimension, PLAIN);
    return { amount: (bare ? quantity(PLAIN) : bandwidth).read(reading), bare };
  },
};

const properties = {
  flows: optional(
    dataFile('flows.csv', readFlows),
    'A file of more flows: a table, TGFF, a Noxim traffic table or a QAPLIB matrix.',
  ),
  unit: optional(
    quantity(BANDWIDTH, { positive: true, example: '1 MB/s' }),
    'What a bare number in a flow stands for.',
  ),
  default_flow: optional(bandwidth, 'The bandwidth of a flow for which the file gives none.'),
};

export const appSchema: Schema<typeof properties> = defineSchema({
  kind: 'app',
  description:
    'An application: tasks, and flows between them as edges, such as a -> b: 70 MB/s. With <->, one flow goes each way.',
  properties,
  children: [taskSchema],
  edges: { value: flowValue, options: flowSchema },
  validate: (app) => void appOf(app),
  mentions(app) {
    const declared = app.children(taskSchema).flatMap(({ local, node }) => (local && node.name ? [node.name] : []));
    return [...declared, ...app.edgeEnds].map((span) => ({
      name: span.text,
      span,
      of: app,
      inData: app.sets('flows'),
    }));
  },
});

export type AppBlock = BlockOf<typeof appSchema>;

export interface App {
  block: AppBlock;
  tasks: string[];
  flows: AppFlow[];
}

export interface AppFlow {
  from: number;
  to: number;
  /** In bytes a second. */
  rate: number;
  maxHops?: number;
  priority: boolean;
  /** Absent for one from a file. */
  edge?: Edge;
}

export const appAnalysis: Analysis<typeof properties> = {
  schema: appSchema,
  report(block) {
    const { tasks, flows } = appOf(block);
    const total = showQuantity(
      sumOf(flows, ({ rate }) => rate),
      BANDWIDTH,
      4,
    );
    const text = `${showCount(tasks.length, 'task')} · ${showCount(flows.length, 'flow')} · ${total} in all`;
    return { findings: [], notes: [{ block, lenses: [{ id: 'size', text }] }] };
  },
};

const known = new WeakMap<AppBlock, App>();

/** The first call is the schema's `validate`. Tasks are numbered as they first appear, or by their numbers. */
export function appOf(block: AppBlock): App {
  const cached = known.get(block);
  if (cached) return cached;
  const file = block.get('flows')?.content;
  const names = [
    ...block.children(taskSchema).map(({ name }) => name),
    ...block.edges.flatMap(({ node }) => [node.from.text, node.to.text]),
    ...(file?.tasks ?? []),
  ];
  const tasks = [...new Set(names)];
  if (tasks.every((name) => /^\d+$/.test(name))) tasks.sort((a, b) => Number(a) - Number(b));
  if (tasks.length > APP_LIMITS.tasks || block.edges.length + (file?.flows.length ?? 0) > APP_LIMITS.flows) {
    block.refuse(
      undefined,
      'limit-exceeded',
      `An app may have at most ${APP_LIMITS.tasks} tasks and ${showNumber(APP_LIMITS.flows)} flows.`,
    );
  }

  const indexOf = new Map(tasks.map((name, index) => [name, index]));
  const ends = (from: string, to: string) => ({ from: indexOf.get(from) as number, to: indexOf.get(to) as number });
  const inline = block.edges.flatMap((edge): AppFlow[] => {
    const options = edge.options as BlockOf<typeof flowSchema> | undefined;
    const { from, to, twoWay } = edge.node;
    const flow = {
      rate: edgeRate(block, edge),
      maxHops: options?.get('max_hops'),
      priority: options?.get('priority') ?? false,
      edge,
    };
    return [{ ...ends(from.text, to.text), ...flow }, ...(twoWay ? [{ ...ends(to.text, from.text), ...flow }] : [])];
  });
  const filed = (file?.flows ?? []).map((flow) => ({
    ...ends(flow.from, flow.to),
    rate: fileRate(block, flow),
    maxHops: flow.maxHops,
    priority: false,
  }));
  const app = { block, tasks, flows: [...inline, ...filed] };
  known.set(block, app);
  return app;
}

export const showFlow = ({ tasks }: App, { from, to }: AppFlow): string => `${tasks[from]} → ${tasks[to]}`;

function edgeRate(block: AppBlock, { node, own, value }: Edge): number {
  const given = value as { amount: number; bare: boolean } | undefined;
  if (!given) {
    const fixes = own ? [{ title: 'Add a bandwidth', edits: [insert(node.to.end, ': 100 MB/s')] }] : [];
    return block.refuse(
      own ? endsSpan(node) : undefined,
      'missing-property',
      'A flow needs a bandwidth, as in a -> b: 70 MB/s.',
      fixes,
    );
  }
  return (
    given.amount *
    (given.bare
      ? unitOf(block, own ? node.value : undefined, "This flow has no unit. Give it one, or give the app a 'unit'.")
      : 1)
  );
}

function fileRate(block: AppBlock, { line, amount, unit }: FileFlow): number {
  const path = () => quote(block.get('flows')?.path ?? '');
  if (amount === undefined) {
    const fix = () => ({
      title: 'Give such flows one bandwidth',
      edits: setProperties(block, [[block, { default_flow: '100 MB/s' }]]),
    });
    return (
      block.get('default_flow') ??
      block.refuse(
        'flows',
        'missing-property',
        `In ${path()}, line ${line}: the flow has no bandwidth. Give the app a 'default_flow'.`,
        [fix()],
      )
    );
  }
  if (amount > 1e30) block.refuse('flows', 'out-of-range', `In ${path()}, line ${line}: the bandwidth is too large.`);
  if (unit === undefined)
    return (
      amount *
      (block.get('unit') ?? unitOf(block, 'flows', `The bandwidths in ${path()} have no unit. Give the app a 'unit'.`))
    );
  const read = readUnit(unit.replace(/Bps$/, 'B/s'));
  if (read && sameDimension(read.dimension, BANDWIDTH)) return amount * read.factor;
  return block.refuse('flows', 'wrong-unit', `In ${path()}, line ${line}: ${quote(unit)} is not a unit of bandwidth.`);
}

function unitOf(block: AppBlock, at: Parameters<AppBlock['refuse']>[0], message: string): number {
  const fixes = () =>
    ['MB/s', 'GB/s', 'Mbit/s'].map((unit) => ({
      title: `Add unit: 1 ${unit}`,
      edits: setProperties(block, [[block, { unit: `1 ${unit}` }]]),
    }));
  return block.get('unit') ?? block.refuse(at, 'missing-unit', message, fixes());
}
