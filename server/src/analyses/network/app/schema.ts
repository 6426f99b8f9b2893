import { readFlows } from '../../../formats/flows';
import { BANDWIDTH, DATA, PLAIN, sameDimension, TIME } from '../../../language/dimension';
import { dataFile, quantity, truth, wholeNumber, type Range } from '../../../language/property-types';
import {
  defaulted,
  defineSchema,
  optional,
  type BlockOf,
  type PropertyType,
  type Schema,
} from '../../../language/schema';
import { describeValue } from '../../../language/values';
import { quote } from '../../../syntax/text';
import { appOf } from './app';

export const flowSchema = defineSchema({
  kind: 'flow',
  description: 'The block after an edge of an app.',
  properties: {
    max_hops: optional(wholeNumber(0, 9999), 'The most links that it may pass.'),
    priority: defaulted(truth, 'false', 'Marks a real-time flow. Warnings name such flows first.'),
  },
});

const TIME_UNITS = ['ns', 'us', 'ms', 's'];
const taskTime = quantity(TIME, { example: '80 ns', units: TIME_UNITS });

export const taskSchema = defineSchema({
  kind: 'task',
  description: 'Declares a task, which need have no flow.',
  properties: { time: optional(taskTime, 'How long one run of it takes on a core.') },
});

/** What a flow carries: bytes a second, or bytes in each period. */
export interface Traffic {
  amount: number;
  measure: 'bandwidth' | 'size';
}

function traffic(range: Range = {}): PropertyType<Traffic> {
  const [bandwidth, size] = [quantity(BANDWIDTH, range), quantity(DATA, range)];
  return {
    ...bandwidth,
    label: bandwidth.label.replace('a bandwidth', 'a bandwidth or a size'),
    units: [...(bandwidth.units ?? []), ...(size.units ?? [])],
    read(reading) {
      const { value, subject } = reading;
      if (value.type !== 'number') return reading.wrongType('a bandwidth or a size');
      if (sameDimension(value.dimension, DATA)) return { amount: size.read(reading), measure: 'size' };
      if (!sameDimension(value.dimension, BANDWIDTH) && !sameDimension(value.dimension, PLAIN)) {
        const found = `${quote(reading.written)} is ${describeValue(value)}`;
        reading.fail('wrong-unit', `${subject} takes a bandwidth (MB/s or GB/s) or a size (B or KiB), but ${found}.`);
      }
      return { amount: bandwidth.read(reading), measure: 'bandwidth' };
    },
  };
}

const anyTraffic = traffic();

/** A bare number is judged later, when the app's `unit` is known. */
const flowValue: PropertyType<Traffic | number> = {
  ...anyTraffic,
  read(reading) {
    const bare = reading.value.type === 'number' && sameDimension(reading.value.dimension, PLAIN);
    return (bare ? quantity(PLAIN) : anyTraffic).read(reading);
  },
};

const text = (example: string): PropertyType<string> => ({
  label: 'a name, in quotes',
  example: `"${example}"`,
  read: (reading) => (reading.value.type === 'string' ? reading.value.text : reading.wrongType('a name, in quotes')),
});

const properties = {
  flows: optional(
    dataFile('flows.csv', readFlows),
    'A file of more flows: a table, TGFF, a Noxim traffic table or a QAPLIB matrix.',
  ),
  unit: optional(traffic({ positive: true, example: '1 MB/s' }), 'What a bare number in a flow stands for.'),
  default_flow: optional(anyTraffic, 'The bandwidth or size of a flow for which the file gives none.'),
  period: defaulted(
    quantity(TIME, { positive: true, example: '1 us', units: TIME_UNITS }),
    '1 us',
    'How often the tasks run. A flow with a size has that size over the period as its bandwidth. A TGFF graph with a time_unit has its own PERIOD as the default.',
  ),
  time_unit: optional(
    quantity(TIME, { positive: true, example: '1 ns', units: TIME_UNITS }),
    "What 1 stands for in a TGFF file's task times and periods. Without it they are not read.",
  ),
  time_table: optional(
    text('CORE 0'),
    'The TGFF table that holds the task times. Without it, the first that has a time for every task.',
  ),
  time_column: optional(text('exec_time'), 'Its column of times, where that has no usual name such as exec_time.'),
  default_time: optional(taskTime, 'The time of a task that has none of its own.'),
};

export const appSchema: Schema<typeof properties> = defineSchema({
  kind: 'app',
  description:
    'An application: tasks, and flows between them as edges, such as a -> b: 70 MB/s or a -> b: 512 B. With <->, one flow goes each way.',
  properties,
  children: [taskSchema],
  edges: { value: flowValue, options: flowSchema },
  validate: (app) => void appOf(app),
  mentions(app) {
    const declared = app.children(taskSchema).flatMap(({ local, node }) => (local && node.name ? [node.name] : []));
    const inData = app.sets('flows');
    return [...declared, ...app.edgeEnds].map((span) => ({ name: span.text, span, of: app, inData }));
  },
});

export type AppBlock = BlockOf<typeof appSchema>;
