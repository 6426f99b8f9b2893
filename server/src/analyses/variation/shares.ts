// What `variation` and `throughput` have in common.
import { showNumber } from '../../language/display';
import { fraction } from '../../language/property-types';
import { defaulted, type PropertyType } from '../../language/schema';

export function shareWithin(from: number, to: number, example?: string): PropertyType<number> {
  const percent = (share: number) => `${showNumber(100 * share, 6)} %`;
  const label = `a share from ${percent(from)} to ${percent(to)}`;
  return {
    ...fraction(),
    label,
    example,
    read(reading) {
      const share = fraction().read(reading);
      if (share >= from && share <= to + 1e-12) return share;
      return reading.fail('out-of-range', `${reading.subject} takes ${label}, not ${percent(share)}.`);
    },
  };
}

export const requiredShare = defaulted(
  shareWithin(0.5, 0.99999),
  '95 %',
  'The share of the sound dies that should reach the target.',
);

/** To three digits, towards the side that is safe. */
export function rounded(value: number, way: 'down' | 'up'): number {
  const step = 10 ** (Math.floor(Math.log10(value)) - 2);
  const steps = way === 'down' ? Math.floor(value / step + 1e-9) : Math.ceil(value / step - 1e-9);
  return Number((steps * step).toPrecision(4));
}
