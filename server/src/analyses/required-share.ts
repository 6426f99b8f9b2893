// The share of dies that must reach a target, which `variation` and `throughput` both take.
import { floorWithMargin, NOISE_MARGIN } from '../engine/math/margins';
import { showNumber } from '../language/display';
import { fraction } from '../language/property-types';
import { defaulted, type PropertyType } from '../language/schema';

export function shareWithin(from: number, to: number, example?: string): PropertyType<number> {
  const percent = (share: number) => `${showNumber(100 * share, 6)} %`;
  const label = `a share from ${percent(from)} to ${percent(to)}`;
  return {
    ...fraction(),
    label,
    example,
    read(reading) {
      const share = fraction().read(reading);
      if (share >= from && share <= to + NOISE_MARGIN) return share;
      return reading.fail('out-of-range', `${reading.subject} takes ${label}, not ${percent(share)}.`);
    },
  };
}

export const requiredShare = defaulted(
  shareWithin(0.5, 0.99999),
  '95 %',
  'The share of the working dies that should reach the target.',
);

/** To three digits, for a target that must still be met. */
export function roundedDown(value: number): number {
  const step = 10 ** (Math.floor(Math.log10(value)) - 2);
  return Number((floorWithMargin(value / step) * step).toPrecision(3));
}
