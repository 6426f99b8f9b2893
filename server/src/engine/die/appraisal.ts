// From a design to its figures. Lenses, searches, plots and explorations all get theirs here.
import { sum } from '../math/numbers';
import type { WorkMeter } from '../math/work';
import { dieArea } from './area';
import { enablesAny, type Bin } from './bins/binning';
import { revenuePerDie, type BinShares, type Sorting } from './bins/shares';
import { costAtYield, costOfSelection, marginPerWafer, type DieCost } from './cost';
import { dieOf, type ChipDesign } from './design';
import type { Holders } from './holders';
import { coreSetsOf } from './parts';
import {
  uniformPerformance,
  type Performance,
  type PerformanceQuestion,
  type WeightedSource,
} from './performance/expectation';
import { drawsAlike } from './power/operation';
import { poweredDie, type PowerPlan, type PowerResults, type SortedPowerResults } from './power/power-model';
import {
  binsStage,
  clockStage,
  costStage,
  directRunner,
  meanClocksStage,
  performanceStage,
  speedYieldStage,
  type StageRunner,
} from './stages';
import { meanCoreClock, withClocks, type Clocking } from './variation/clocked-performance';
import type { DiePaths } from './variation/timed-yield';
import { exposedWaferOf } from './wafer/reticle';

/** A design, with what its figures and those of its variants rest on. A figure whose input is absent is not known. */
export interface Study {
  design: ChipDesign;
  workloads?: WeightedSource[];
  bins?: Bin[];
  power?: PowerPlan;
  /** One for each `variation` that names the chip. */
  clocks?: Clock[];
}

export interface Clock {
  paths: DiePaths;
  /** That of the target, if there is one. */
  period?: number;
  /** The share of the working dies that should reach it. */
  requiredShare: number;
  clocking: Clocking;
}

export interface Sales extends BinShares {
  /** Both are for one wafer. */
  revenue: number;
  margin: number;
  /** The wafer's cost over the dies that some bin takes. Infinity if there are none. */
  costPerSoldDie: number;
}

/** Where only the dies that reach a clock count as good. */
export interface ClockYield {
  /** The share of the working dies that reach it. */
  speedYield: number;
  yield: number;
  cost: number;
}

export interface ClockedPerformance {
  /** Over the cores that must work. */
  meanClock: number;
  performance?: number;
}

/** How the dies are sorted, where that decides what runs on them. */
export const runningSortingOf = ({ bins, design }: Study): Sorting | undefined =>
  bins && enablesAny(bins) ? { bins, waferYield: exposedWaferOf(design).yield } : undefined;

export const appraise = (study: Study, meter: WorkMeter, holders?: Holders): Appraisal =>
  new Appraisal(study, directRunner(meter), holders);

/** The figures of one design, each worked out when first read. One that is not known is undefined, or NaN if a number. */
export class Appraisal {
  readonly design: ChipDesign;
  private readonly known = new Map<string, unknown>();

  constructor(
    readonly study: Study,
    private readonly runner: StageRunner,
    readonly holders?: Holders,
  ) {
    this.design = study.design;
  }

  /** Another design, judged in the same way. */
  variant(design: ChipDesign): Appraisal {
    return new Appraisal({ ...this.study, design }, this.runner, this.holders);
  }

  get area(): number {
    return dieArea(this.design);
  }

  get dieCost(): DieCost | undefined {
    return this.once('dieCost', () => this.runner.run(costStage, this.design));
  }

  /** Of one good die. Infinity if there is none. */
  get cost(): number {
    return this.dieCost?.cost ?? NaN;
  }

  /** Where no die works, it is known only if all dies would perform alike. */
  get performance(): Performance | undefined {
    return this.once('performance', () => this.performanceOf(this.questionWith(this.runningSorting)));
  }

  /** E[P]. It needs no classes where all dies perform alike. */
  get expectedPerformance(): number {
    return this.performanceSummary?.expected ?? NaN;
  }

  /** As `performance`, but without the classes where they make no difference. */
  get performanceSummary(): Performance | undefined {
    return this.once('performanceSummary', () => {
      const question = this.questionWith(this.runningSorting);
      return question && (uniformPerformance(question) ?? this.performance);
    });
  }

  /** The E[P] of each bin that has dies. */
  get binPerformance(): Performance['bins'] {
    const question = this.questionWith(this.sorting);
    return this.once(
      'binPerformance',
      () => question && (uniformPerformance(question) ?? this.performanceOf(question))?.bins,
    );
  }

  get performancePerCost(): number {
    return this.perCost(this.expectedPerformance);
  }

  /** What a dollar buys, where a good die gives this performance. */
  perCost(performance: number): number {
    return performance / this.cost;
  }

  get sales(): Sales | undefined {
    return this.once('sales', () => {
      const { design, sorting } = this;
      const shares = sorting && this.runner.run(binsStage, { die: dieOf(design), sorting });
      if (!sorting || !shares) return undefined;
      const dies = this.dieCost?.diesPerWafer ?? NaN;
      const revenue = dies * revenuePerDie(sorting.bins, shares);
      const wafer = exposedWaferOf(design);
      const costPerSoldDie = costAtYield(wafer, dies, sum(shares.shares));
      return { ...shares, revenue, margin: marginPerWafer(wafer, revenue), costPerSoldDie };
    });
  }

  get power(): PowerResults | undefined {
    return this.powerWith(this.runningSorting);
  }

  /** Undefined for a bin that has no dies. */
  powerInBin(bin: number): PowerResults | undefined {
    const alike = !this.runningSorting && drawsAlike({ die: this.design, sources: this.study.workloads ?? [] });
    return alike ? this.power : this.powerWith(this.sorting)?.inBin(bin);
  }

  /** `index` counts the study's clocks. Undefined for one that has no target. */
  atClock(index: number): ClockYield | undefined {
    return this.once(`atClock ${index}`, () => {
      const { paths, period } = this.study.clocks?.[index] ?? {};
      const { design, dieCost } = this;
      if (!paths || period === undefined || !dieCost || dieCost.cost === Infinity) return undefined;
      const speedYield = this.runner.run(speedYieldStage, { chip: { design, paths }, period });
      if (speedYield === undefined) return undefined;
      return { speedYield, yield: dieCost.yield * speedYield, cost: costOfSelection(dieCost.cost, speedYield) };
    });
  }

  /** The clock that a share of the working dies reach. Without a share, the one that is required. */
  clockReached(index: number, share?: number): number | undefined {
    const clock = this.study.clocks?.[index];
    if (!clock || !(this.cost < Infinity)) return undefined;
    const input = { chip: { design: this.design, paths: clock.paths }, share: share ?? clock.requiredShare };
    return this.once(`clock ${index} ${input.share}`, () => this.runner.run(clockStage, input));
  }

  /** The mean clock of a core, and the E[P] there. Bins are left out. */
  atMeanClocks(index: number): ClockedPerformance | undefined {
    return this.once(`atMeanClocks ${index}`, () => {
      const { design, workloads, clocks } = this.study;
      const clock = clocks?.[index];
      if (!clock || coreSetsOf(design).length === 0 || !(this.cost < Infinity)) return undefined;
      const { paths, clocking } = clock;
      const reached = this.runner.run(meanClocksStage, { chip: { design, paths }, clocking });
      if (!reached) return undefined;
      const clocked = withClocks(design, reached, clocking);
      const meanClock = meanCoreClock(clocked);
      const performance =
        meanClock > 0 ? new Appraisal({ design: clocked, workloads }, this.runner).expectedPerformance : NaN;
      return { meanClock, performance: Number.isFinite(performance) ? performance : undefined };
    });
  }

  private get runningSorting(): Sorting | undefined {
    return runningSortingOf(this.study);
  }

  private get sorting(): Sorting | undefined {
    const { bins, design } = this.study;
    return bins && { bins, waferYield: exposedWaferOf(design).yield };
  }

  private questionWith(sorting: Sorting | undefined): PerformanceQuestion | undefined {
    const { design, workloads: sources } = this.study;
    return sources && coreSetsOf(design).length > 0 ? { die: dieOf(design), sources, sorting } : undefined;
  }

  private performanceOf(question: PerformanceQuestion | undefined): Performance | undefined {
    return (
      question && (this.cost < Infinity ? this.runner.run(performanceStage, question) : uniformPerformance(question))
    );
  }

  private powerWith(sorting: Sorting | undefined): SortedPowerResults | undefined {
    return this.once(sorting ? 'sorted power' : 'power', () => {
      const { design, power, workloads = [] } = this.study;
      if (!power || !(this.cost < Infinity)) return undefined;
      return this.runner.power(poweredDie(design, power, workloads, sorting));
    });
  }

  private once<T>(key: string, compute: () => T): T {
    if (!this.known.has(key)) this.known.set(key, compute());
    return this.known.get(key) as T;
  }
}
