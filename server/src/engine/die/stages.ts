// The costly steps of an appraisal. Each reads only what it needs, so that the editor can cache it under that.
import { binShares, type Binning, type BinShares } from './bins/shares';
import { expectedPerformance, type Performance, type WeightedSource } from './performance/expectation';
import { PowerModel, type PoweredDie, type PowerResults } from './power/power-model';
import { speedYieldOf, type TimedChip } from './variation/timed-yield';
import { WorkMeter } from '../math/work';
import { dieCost, type DieCost } from './cost';
import type { ChipDesign, Die } from './design';

/** A pure function of plain data. Its output is undefined where it would take more work than its limit. */
export interface Stage<Input, Output> {
  name: string;
  run(input: Input, meter: WorkMeter): Output | undefined;
}

export const WORK_LIMITS = { cost: 2e9, performance: 1.2e9, bins: 1e9, speedYield: 2e9 };

export const costStage: Stage<ChipDesign, DieCost> = {
  name: 'chip cost',
  run: (design, meter) => meter.attempt(WORK_LIMITS.cost, () => dieCost(design, meter)),
};

export const performanceStage: Stage<{ die: Die; sources: WeightedSource[] }, Performance> = {
  name: 'chip performance',
  run: ({ die, sources }, meter) => expectedPerformance(die, sources, WORK_LIMITS.performance, meter),
};

export const binsStage: Stage<{ design: ChipDesign; binning: Binning }, BinShares> = {
  name: 'chip bins',
  run: ({ design, binning }, meter) => meter.attempt(WORK_LIMITS.bins, () => binShares(design, binning, meter)),
};

export const speedYieldStage: Stage<{ chip: TimedChip; period: number }, number> = {
  name: 'chip speed yield',
  run: ({ chip, period }, meter) => meter.attempt(WORK_LIMITS.speedYield, () => speedYieldOf(chip, meter)(period)),
};

export const STAGES = [costStage, performanceStage, binsStage, speedYieldStage];

/** How an appraisal gets the costly steps done: at once, or through a cache. */
export interface StageRunner {
  run<Input, Output>(stage: Stage<Input, Output>, input: Input): Output | undefined;
  /** Power, heat and life build on one another, so they are one step. */
  power(die: PoweredDie): PowerResults;
}

/** Runs each step at once, and power, heat and life only as far as they are read. */
export const directRunner = (meter: WorkMeter): StageRunner => ({
  run: (stage, input) => stage.run(input, meter),
  power: (die) => new PowerModel(die, meter),
});
