// A workload from one profiled run.
import type { Profile } from '../../../engine/die/performance/profile';
import { sumOf } from '../../../engine/math/numbers';
import { readProfile } from '../../../formats/profiles';
import type { Finding } from '../../../language/diagnostics';
import { BANDWIDTH, DATA, FREQUENCY, TIME } from '../../../language/dimension';
import { showCount, showPercent, showQuantity, showScaled } from '../../../language/display';
import type { Property } from '../../../language/model';
import { dataFile, quantity, wholeNumber } from '../../../language/property-types';
import { defineSchema, optional, required, type BlockOf } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import type { Section } from '../../analysis';
import { UNIT_LIMIT } from '../block';
import { LANE_LIMIT } from '../core';

const needed = <T>(property: Property<T>): Property<T> => ({ ...property, required: true, unless: 'file' });

export const profileSchema = defineSchema({
  kind: 'profile',
  description: 'One measured run, and the chip that it ran on. Performance is then runs a second.',
  properties: {
    time: needed(
      optional(quantity(TIME, { positive: true, example: '1 ms', units: ['ms', 'us', 's'] }), 'How long the run took.'),
    ),
    memory_traffic: needed(
      optional(quantity(DATA, { example: '500 MB', units: ['MB', 'GB'] }), 'What it read from and wrote to memory.'),
    ),
    file: optional(
      dataFile('profile.csv', readProfile),
      'In place of those two: the CSV of Nsight Compute or nvprof. The times of its kernels add.',
    ),
    cores: required(wholeNumber(1, UNIT_LIMIT, '80'), 'The cores of the chip that it ran on.'),
    lanes: required(wholeNumber(1, LANE_LIMIT, '128'), 'The lanes of each of those cores.'),
    clock: required(quantity(FREQUENCY, { positive: true, example: '1.4 GHz' }), 'Their clock during the run.'),
    memory_bandwidth: required(
      quantity(BANDWIDTH, { positive: true, example: '900 GB/s', units: ['GB/s', 'TB/s'] }),
      "The peak bandwidth of that chip's memory.",
    ),
  },
  validate(profile) {
    const twice = (['time', 'memory_traffic'] as const).find((key) => profile.sets(key) && profile.sets('file'));
    if (twice)
      profile.refuse(twice, 'unknown-property', `The 'file' gives the run, which leaves no use for ${quote(twice)}.`);
  },
});

export type ProfileBlock = BlockOf<typeof profileSchema>;

export function profileOf(block: ProfileBlock): Profile {
  const written = { time: block.get('time') ?? 0, traffic: block.get('memory_traffic') ?? 0 };
  return {
    kernels: (block.get('file')?.content.kernels ?? [written]).map(({ time, traffic }) => ({ time, traffic })),
    throughput: block.get('cores') * block.get('lanes') * block.get('clock'),
    bandwidth: block.get('memory_bandwidth'),
  };
}

const totalsOf = ({ kernels }: Profile) => ({
  time: sumOf(kernels, ({ time }) => time),
  traffic: sumOf(kernels, ({ traffic }) => traffic),
});

/** Counters and clocks are not exact, so a run may seem to pass its peak by a little. */
const PEAK_MARGIN = 1.1;

export function profileFindings(block: ProfileBlock): Finding[] {
  const profile = profileOf(block);
  const { time, traffic } = totalsOf(profile);
  if (traffic / time <= PEAK_MARGIN * profile.bandwidth) return [];
  const [moved, peak] = [traffic / time, profile.bandwidth].map((rate) => showQuantity(rate, BANDWIDTH, 3));
  const message = `The run moved ${moved}, which is more than the ${peak} of its memory. Check the units, and that the traffic is that of the memory and not of a cache.`;
  return [{ code: 'unusual-value', message, span: block.spanOf('memory_bandwidth') }];
}

export function profileDetails(block: ProfileBlock): Section[] {
  const profile = profileOf(block);
  const { time, traffic } = totalsOf(profile);
  const file = block.get('file');
  const source = file
    ? [
        `${quote(file.path)} is read as the CSV of ${file.content.tool}, with ${showCount(profile.kernels.length, 'kernel')}.`,
      ]
    : [];
  const run = `The run takes ${showQuantity(time, TIME, 4)} and moves ${showScaled(traffic, ['B', 'kB', 'MB', 'GB'])}, which is ${showPercent(traffic / time / profile.bandwidth)} of its peak bandwidth.`;
  return [{ lines: [...source, run] }];
}
