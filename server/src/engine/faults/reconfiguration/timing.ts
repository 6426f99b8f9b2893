// The timing similarity χ of Yue et al. (2011).
import { sum, sumOf } from '../../math/numbers';
import type { PhysicalNetwork } from './physical-network';

/** What is sent from one virtual position to another. Each ordered pair stands once, and its rate is above 0. */
export interface VirtualFlow {
  from: number;
  to: number;
  rate: number;
}

export interface TimingTarget {
  traffic: VirtualFlow[];
  /** The weight in χ of the changes' standard deviation. Their mean has the rest. */
  deviationWeight: number;
}

/** How far `map` is from the timing of `home`; 0 if no flow changes its length. */
export function chiOf(
  physical: PhysicalNetwork,
  { traffic, deviationWeight }: TimingTarget,
  home: number[],
  map: number[],
): number {
  if (traffic.length === 0) return 0;
  physical.meter.spend(40 * traffic.length);
  const loadOn = (routers: number[]) =>
    traffic.map(({ from, to, rate }) => rate * physical.hopsBetween(routers[from], routers[to]));
  const before = loadOn(home);
  const usual = sum(before) / traffic.length;
  const changes = loadOn(map).map((load, flow) => Math.abs(load - before[flow]) / usual);
  const mean = sum(changes) / traffic.length;
  const variance = sumOf(changes, (change) => (change - mean) ** 2) / traffic.length;
  return (1 - deviationWeight) * mean + deviationWeight * Math.sqrt(variance);
}
