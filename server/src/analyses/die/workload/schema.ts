import { readLayout } from '../../../formats/measurements';
import type { Block } from '../../../language/block';
import { DATA, FREQUENCY, PLAIN, sameDimension, TIME } from '../../../language/dimension';
import { dataFile, formula, fraction, orWord, quantity, wholeNumber } from '../../../language/property-types';
import {
  defaulted,
  defineSchema,
  optional,
  type BlockOf,
  type PropertyType,
  type Variables,
} from '../../../language/schema';
import { checkMeasurements } from './measured';
import { profileSchema, type ProfileBlock } from './profile';

const MODEL = {
  serial_share: defaulted(fraction(), '0 %', 'The share of operations that one thread does alone.'),
  threads: defaulted(
    orWord(wholeNumber(1, 1e15), 'unlimited', Infinity),
    'unlimited',
    'How many threads can run at once.',
  ),
  divergence: defaulted(fraction(), '0 %', 'The chance that a thread takes the other side of a branch, per operation.'),
  memory_share: defaulted(fraction(), '0 %', 'The share of operations that access memory.'),
  access_size: defaulted(quantity(DATA, { positive: true }), '4 B', 'What a miss fetches for each thread.'),
  working_set: defaulted(
    orWord(quantity(DATA), 'unlimited', Infinity),
    'unlimited',
    "The data that one core's threads keep returning to. With unlimited, every access misses.",
  ),
  barrier_share: defaulted(
    fraction(),
    '0 %',
    'The share of the parallel work after which all cores wait for the slowest.',
  ),
  imbalance: defaulted(
    fraction(),
    '0 %',
    "How much the cores' pieces of that work differ in time: their standard deviation over their mean.",
  ),
};

export const MODEL_KEYS = Object.keys(MODEL);

const heading = (example: string): PropertyType<string> => ({
  label: 'the heading of a column, in quotes',
  example: `"${example}"`,
  read(reading) {
    return reading.value.type === 'string' ? reading.value.text : reading.wrongType(this.label);
  },
});

export const HOP_STRETCH = 'hop_stretch';

const CLASS_VARIABLES: Variables = {
  cores: { dimension: PLAIN, description: 'The cores that run.' },
  repaired: { dimension: PLAIN, description: 'Those of them that run with a dead main lane.' },
  helper_cores: { dimension: PLAIN, description: 'The hosts that run spare lanes.' },
  helper_lanes: { dimension: PLAIN, description: 'The lanes that those hosts run, in all.' },
  lanes: { dimension: PLAIN, description: 'The lanes of a core.' },
  clock: { dimension: FREQUENCY, description: 'The clock of a core.' },
  [HOP_STRETCH]: {
    dimension: PLAIN,
    description: "The mean hops between virtual neighbours, from the chip's reconfiguration.",
  },
};

export const workloadSchema = defineSchema({
  kind: 'workload',
  description:
    "How fast a die runs: a profiled run, a formula, your own measurements, or the built-in analytical model's parameters.",
  properties: {
    performance: optional(
      formula('cores * lanes * clock'),
      `A formula over ${Object.keys(CLASS_VARIABLES).join(', ')}. Higher is better.`,
    ),
    measured: optional(
      dataFile('runs.csv', readLayout),
      "A table of your simulator's results, a row for each class of die, with its performance and perhaps its power.",
    ),
    column: optional(
      heading('ipc'),
      "The column of that table that holds the performance, if it is not called 'performance'.",
    ),
    power_column: optional(heading('avg_power'), "The column that holds the power, if it is not called 'power'."),
    ...MODEL,
    activity: optional(
      fraction(),
      "The share of their dynamic power that running parts draw. Without it, the built-in model's own; else 100 %.",
    ),
    traffic_per_operation: optional(
      quantity(DATA, { example: '0.5 B' }),
      "What crosses the network for each lane operation, for its power and the built-in model's network roof. Without it, the built-in model's misses; else nothing.",
    ),
  },
  children: [profileSchema],
  variables: () => CLASS_VARIABLES,
  validate(workload) {
    const [profile, second] = workload.children(profileSchema) as (Block | undefined)[];
    second?.refuse(undefined, 'duplicate-name', "A workload has one 'profile'. For several kernels, give it a 'file'.");
    const rival = (['performance', 'measured'] as const).find((key) => profile && workload.sets(key));
    if (rival)
      workload.refuse(
        rival,
        'unknown-property',
        `A workload has one source of performance: 'profile' leaves no use for '${rival}'.`,
      );
    if (workload.sets('performance') && workload.sets('measured')) {
      const message = "A workload has one source of performance: 'performance' leaves no use for 'measured'.";
      workload.refuse('measured', 'unknown-property', message);
    }
    if (sameDimension(workload.get('performance')?.dimension ?? PLAIN, TIME)) {
      workload.refuse(
        'performance',
        'wrong-unit',
        'This performance is a time. Higher must be better, so give its inverse.',
      );
    }
    checkMeasurements(workload);
    if (workload.requirements.some(({ condition }) => typeof condition !== 'number')) {
      workload.refuse(undefined, 'unknown-property', "A 'require' on performance belongs in the chip.");
    }
  },
});

export type WorkloadBlock = BlockOf<typeof workloadSchema>;

export const profileIn = (workload: WorkloadBlock): ProfileBlock | undefined => workload.children(profileSchema).at(0);
