// The tasks and flows inside an app.
import { BANDWIDTH, DATA, PLAIN, sameDimension, TIME } from '../../../language/dimension';
import { quantity, truth, wholeNumber, type Range } from '../../../language/property-types';
import { defaulted, defineSchema, optional, type PropertyType } from '../../../language/schema';
import { describeValue } from '../../../language/values';
import { quote } from '../../../syntax/text';

export const flowSchema = defineSchema({
  kind: 'flow',
  description: 'The block after an edge of an app.',
  properties: {
    max_hops: optional(wholeNumber(0, 9999), 'The most links that it may pass.'),
    priority: defaulted(truth, 'false', 'Marks a real-time flow. Warnings name such flows first.'),
  },
});

export const TIME_UNITS = ['ns', 'us', 'ms', 's'];
export const taskTime = quantity(TIME, { example: '80 ns', units: TIME_UNITS });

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

export function traffic(range: Range = {}): PropertyType<Traffic> {
  const bandwidth = quantity(BANDWIDTH, range);
  const size = quantity(DATA, range);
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

export const anyTraffic = traffic();

/** A bare number is judged later, when the app's `unit` is known. */
export const flowValue: PropertyType<Traffic | number> = {
  ...anyTraffic,
  read(reading) {
    const bare = reading.value.type === 'number' && sameDimension(reading.value.dimension, PLAIN);
    return (bare ? quantity(PLAIN) : anyTraffic).read(reading);
  },
};
