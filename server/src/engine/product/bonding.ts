// The chance that a unit is joined to its carrier without a fault.
import { binomialAtMost } from '../math/probability/binomial';
import type { Carrier, DieSet } from './design';

export function bondYieldOf(carrier: Carrier, dieSet: DieSet, area: number): number {
  return (carrier.bondYield * pinYieldOf(carrier, dieSet)) / (1 + carrier.bondDefectDensity * area);
}

/** The chance that the spare pins of every group cover its failed ones. The last group may be smaller. */
export function pinYieldOf({ pinYield }: Carrier, { pins, pinGroup, sparePins }: DieSet): number {
  if (pins === 0) return 1;
  const size = Math.min(pins, pinGroup);
  const works = (own: number) => (own === 0 ? 1 : binomialAtMost(sparePins, own + sparePins, 1 - pinYield, pinYield));
  return Math.min(1, works(size) ** Math.floor(pins / size) * works(pins % size));
}

/** The chance that `count` of the units work, where each does with the chance `unit`. A dead spare does no harm. */
export const enoughDies = ({ count, spares }: DieSet, unit: number): number =>
  Math.min(1, binomialAtMost(spares, count + spares, Math.max(0, 1 - unit), Math.min(1, unit)));
