// The costly steps of an appraisal. Each reads only what it needs, so that the editor can cache it under that.
import { binShares, type BinShares, type Sorting } from './bins/shares';
import { expectedPerformance, type Performance, type PerformanceQuestion } from './performance/expectation';
import { PowerModel, type PoweredDie, type SortedPowerResults } from './power/power-model';
import { periodFor } from './variation/delay';
import { speedYieldOf, timedPeriodRange, type TimedChip } from './variation/timed-yield';
import { WorkMeter } from '../math/work';
import { dieCost, type DieCost } from './cost';
import { meanClocks, type Clocking } from './variation/clocked-performance';
import type { ByPart, ChipDesign, Die } from './design';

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

export const performanceStage: Stage<PerformanceQuestion, Performance> = {
  name: 'chip performance',
  run: (question, meter) => expectedPerformance(question, WORK_LIMITS.performance, meter),
};

export const binsStage: Stage<{ die: Die; sorting: Sorting }, BinShares> = {
  name: 'chip bins',
  run: ({ die, sorting }, meter) => meter.attempt(WORK_LIMITS.bins, () => binShares(die, sorting, meter)),
};

export const speedYieldStage: Stage<{ chip: TimedChip; period: number }, number> = {
  name: 'chip speed yield',
  run: ({ chip, period }, meter) => meter.attempt(WORK_LIMITS.speedYield, () => speedYieldOf(chip, meter)(period)),
};

/** The clock that a share of the working dies reach; 0 if there is none. */
export const clockStage: Stage<{ chip: TimedChip; share: number }, number> = {
  name: 'chip clock',
  run: ({ chip, share }, meter) =>
    meter.attempt(
      WORK_LIMITS.speedYield,
      () => 1 / periodFor(speedYieldOf(chip, meter), share, timedPeriodRange(chip)),
    ),
};

export const meanClocksStage: Stage<{ chip: TimedChip; clocking: Clocking }, ByPart<number>> = {
  name: 'chip mean clocks',
  run: ({ chip, clocking }, meter) => meter.attempt(WORK_LIMITS.speedYield, () => meanClocks(chip, clocking, meter)),
};

export const STAGES = [costStage, performanceStage, binsStage, speedYieldStage, clockStage, meanClocksStage];

/** How an appraisal gets the costly steps done: at once, or through a cache. */
export interface StageRunner {
  run<Input, Output>(stage: Stage<Input, Output>, input: Input): Output | undefined;
  /** Power, heat and life build on one another, so they are one step. */
  power(die: PoweredDie): SortedPowerResults;
}

/** Runs each step at once, and power, heat and life only as far as they are read. */
export const directRunner = (meter: WorkMeter): StageRunner => ({
  run: (stage, input) => stage.run(input, meter),
  power: (die) => new PowerModel(die, meter),
});
