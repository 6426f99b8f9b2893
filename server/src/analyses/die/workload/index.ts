import { variablesOf } from '../../../engine/math/formula/formula';
import type { Workload } from '../../../engine/die/performance/simt-model';
import { readMeasurements } from '../../../formats/measurements';
import { DATA, FREQUENCY, PLAIN, POWER, sameDimension, TIME } from '../../../language/dimension';
import { dataFile, formula, fraction, orWord, quantity, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, optional, type BlockOf, type Variables } from '../../../language/schema';
import { readUnit } from '../../../language/units';
import { quote } from '../../../syntax/text';
import type { Analysis } from '../../analysis';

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
};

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
  description: "How fast a die runs: a formula, your own measurements, or the built-in analytical model's parameters.",
  properties: {
    performance: optional(
      formula('cores * lanes * clock'),
      `A formula over ${Object.keys(CLASS_VARIABLES).join(', ')}. Higher is better.`,
    ),
    measured: optional(
      dataFile('runs.csv', readMeasurements),
      "A table of your simulator's results, a row for each class of die, with its performance and perhaps its power.",
    ),
    ...MODEL,
    activity: optional(
      fraction(),
      "The share of their dynamic power that running parts draw. Without it, the built-in model's own; else 100 %.",
    ),
    traffic_per_operation: optional(
      quantity(DATA, { example: '0.5 B' }),
      "What crosses the network for each lane operation, for its power. Without it, the built-in model's misses; else nothing.",
    ),
  },
  variables: () => CLASS_VARIABLES,
  validate(workload) {
    const parameter = (Object.keys(MODEL) as (keyof typeof MODEL)[]).find((key) => workload.sets(key));
    const [first, second] = [...(['performance', 'measured'] as const).filter((key) => workload.sets(key)), parameter];
    if (first && second) {
      workload.refuse(
        second,
        'unknown-property',
        `A workload has one source of performance: ${quote(first)} leaves no use for ${quote(second)}.`,
      );
    }
    const unit = workload.get('measured')?.content.unit;
    const dimension = workload.get('performance')?.dimension ?? (unit ? readUnit(unit)?.dimension : undefined);
    if (dimension && sameDimension(dimension, TIME)) {
      workload.refuse(first, 'wrong-unit', 'This performance is a time. Higher must be better, so give its inverse.');
    }
    const powerUnit = workload.get('measured')?.content.powerUnit;
    if (powerUnit && !sameDimension(readUnit(powerUnit)?.dimension ?? PLAIN, POWER)) {
      workload.refuse('measured', 'wrong-unit', `The table's power is in ${quote(powerUnit)}. Give it in W or mW.`);
    }
    if (workload.requirements.some(({ condition }) => typeof condition !== 'number')) {
      workload.refuse(undefined, 'unknown-property', "A 'require' on performance belongs in the chip.");
    }
  },
});

export const workloadAnalysis: Analysis = { schema: workloadSchema };

export type WorkloadBlock = BlockOf<typeof workloadSchema>;

export const usesHopStretch = (workload: WorkloadBlock): boolean =>
  variablesOf(workload.get('performance')?.formula ?? 0).includes(HOP_STRETCH);

export function modelOf(workload: WorkloadBlock): Workload {
  return {
    serialFraction: workload.get('serial_share'),
    threads: workload.get('threads'),
    divergence: workload.get('divergence'),
    memoryShare: workload.get('memory_share'),
    accessSize: workload.get('access_size'),
    workingSet: workload.get('working_set'),
    barrierShare: workload.get('barrier_share'),
  };
}
