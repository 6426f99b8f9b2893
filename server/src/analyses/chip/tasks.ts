// The figures of one design. Each is undefined where it would take more work than its limit.
import { binShares, type Binning, type BinShares } from '../../engine/bins/shares';
import { dieCost, type DieCost } from '../../engine/chip/cost';
import type { ChipDesign, Die } from '../../engine/chip/design';
import { expectedPerformance, type Performance, type WeightedSource } from '../../engine/performance/expectation';
import type { Task } from '../analysis';

export const WORK_LIMITS = { cost: 2e9, performance: 1.2e9, bins: 1e9 };

export const costTask: Task<ChipDesign, DieCost | undefined> = {
  name: 'chip cost',
  run: (design, meter) => meter.attempt(WORK_LIMITS.cost, () => dieCost(design, meter)),
};

export const performanceTask: Task<{ die: Die; sources: WeightedSource[] }, Performance | undefined> = {
  name: 'chip performance',
  run: ({ die, sources }, meter) => expectedPerformance(die, sources, WORK_LIMITS.performance, meter),
};

export const binsTask: Task<{ design: ChipDesign; binning: Binning }, BinShares | undefined> = {
  name: 'chip bins',
  run: ({ design, binning }, meter) => meter.attempt(WORK_LIMITS.bins, () => binShares(design, binning, meter)),
};
