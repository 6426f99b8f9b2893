// From a design to its figures. Lenses, searches, plots and explorations all get theirs here.
import { meets, partCalled, revenuePerDie, type Binning, type BinShares } from './bins/shares';
import type { Formula } from '../math/formula/formula';
import { constantPerformance, type Performance, type WeightedSource } from './performance/expectation';
import { poweredDie, type PowerPlan, type PowerResults } from './power/power-model';
import type { DiePaths } from './variation/timed-yield';
import { WorkMeter } from '../math/work';
import { dieArea } from './area';
import { costOfSelection, marginPerWafer, type DieCost } from './cost';
import { dieOf, type ChipDesign } from './design';
import { builtUnits, coreSetsOf } from './parts';
import { binsStage, costStage, directRunner, performanceStage, speedYieldStage, type StageRunner } from './stages';

/** A design, with what its figures and those of its variants rest on. A figure whose input is absent is not known. */
export interface Study {
  design: ChipDesign;
  workloads?: WeightedSource[];
  binning?: Binning;
  power?: PowerPlan;
  clock?: { paths: DiePaths; period: number };
  /** Conditions on the figures, by their names. */
  requirements?: Formula[];
}

/** The conditions that hold for a design, and so must hold for any that is suggested in its place. */
export interface Commitments {
  requirements: Formula[];
  /** Those of the bins that a flawless die meets. */
  bins: Formula[];
}

export interface Sales extends BinShares {
  /** Both are for one wafer. */
  revenue: number;
  margin: number;
}

/** Where only the dies that reach the study's clock count as good. */
export interface ClockYield {
  /** The share of the working dies that reach it. */
  speedYield: number;
  yield: number;
  cost: number;
}

export const appraise = (study: Study, meter: WorkMeter): Appraisal => new Appraisal(study, directRunner(meter));

/** The figures of one design, each worked out when first read. One that is not known is undefined, or NaN if a number. */
export class Appraisal {
  readonly design: ChipDesign;
  private readonly known = new Map<string, unknown>();

  constructor(
    private readonly study: Study,
    private readonly runner: StageRunner,
  ) {
    this.design = study.design;
  }

  /** Another design, judged in the same way. */
  variant(design: ChipDesign): Appraisal {
    return new Appraisal({ ...this.study, design }, this.runner);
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
    return this.once('performance', () => {
      const { workloads: sources } = this.study;
      const coreSets = coreSetsOf(this.design);
      if (!sources || coreSets.length === 0) return undefined;
      if (!(this.cost < Infinity)) return constantPerformance(coreSets, sources);
      return this.runner.run(performanceStage, { die: dieOf(this.design), sources });
    });
  }

  /** E[P]. It needs no classes where all dies perform alike. */
  get expectedPerformance(): number {
    return this.performanceSummary?.expected ?? NaN;
  }

  /** As `performance`, but without the classes where they make no difference. */
  get performanceSummary(): Performance | undefined {
    return this.once('performanceSummary', () => {
      const { workloads } = this.study;
      const coreSets = coreSetsOf(this.design);
      if (!workloads || coreSets.length === 0) return undefined;
      return constantPerformance(coreSets, workloads) ?? this.performance;
    });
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
      const { design, binning } = this.study;
      const shares = binning && this.runner.run(binsStage, { design, binning });
      if (!binning || !shares) return undefined;
      const revenue = (this.dieCost?.diesPerWafer ?? NaN) * revenuePerDie(binning, shares);
      return { ...shares, revenue, margin: marginPerWafer(design.wafer, revenue) };
    });
  }

  get power(): PowerResults | undefined {
    return this.once('power', () => {
      const { design, power, workloads = [] } = this.study;
      if (!power || !(this.cost < Infinity)) return undefined;
      return this.runner.power(poweredDie(design, power, workloads));
    });
  }

  get atClock(): ClockYield | undefined {
    return this.once('atClock', () => {
      const { design, clock } = this.study;
      const dieCost = clock && this.dieCost;
      if (!clock || !dieCost || dieCost.cost === Infinity) return undefined;
      const speedYield = this.runner.run(speedYieldStage, {
        chip: { design, paths: clock.paths },
        period: clock.period,
      });
      if (speedYield === undefined) return undefined;
      return { speedYield, yield: dieCost.yield * speedYield, cost: costOfSelection(dieCost.cost, speedYield) };
    });
  }

  /** By its name in a `require`, and in base units, as there. */
  figure(name: string): number {
    return DIE_FIGURES[name].of(this) ?? NaN;
  }

  commitments(): Commitments {
    const { requirements = [], binning } = this.study;
    const bins = binning?.bins.map(({ conditions }) => conditions) ?? [];
    return {
      requirements: requirements.filter((condition) => this.keeps({ requirements: [condition], bins: [] })),
      bins: bins.filter((conditions) => this.keeps({ requirements: [], bins: conditions })).flat(),
    };
  }

  keeps({ requirements, bins }: Commitments): boolean {
    const { design, binning } = this.study;
    if (binning && !meets(bins, (name) => builtUnits(partCalled(name, design, binning)))) return false;
    return meets(requirements, (name) => this.figure(name));
  }

  private once<T>(key: string, compute: () => T): T {
    if (!this.known.has(key)) this.known.set(key, compute());
    return this.known.get(key) as T;
  }
}

/** What a figure may need of a study, beyond the design. */
export type StudyInput = 'workloads' | 'binning' | 'power';

interface DieFigure {
  needs: StudyInput[];
  of(appraisal: Appraisal): number | undefined;
}

const ofDesign = (of: DieFigure['of']): DieFigure => ({ needs: [], of });
const ofWorkloads = (of: DieFigure['of']): DieFigure => ({ needs: ['workloads'], of });
const ofBins = (of: DieFigure['of']): DieFigure => ({ needs: ['binning'], of });
const ofPower = (of: DieFigure['of']): DieFigure => ({ needs: ['workloads', 'power'], of });

export const DIE_FIGURES: Record<string, DieFigure> = {
  area: ofDesign(({ area }) => area),
  dies_per_wafer: ofDesign(({ dieCost }) => dieCost?.diesPerWafer),
  yield: ofDesign(({ dieCost }) => dieCost?.yield),
  network_yield: ofDesign(({ dieCost }) => dieCost?.network?.yield),
  cost: ofDesign(({ cost }) => cost),
  expected_performance: ofWorkloads(({ expectedPerformance }) => expectedPerformance),
  single_estimate: ofWorkloads(({ performanceSummary }) => performanceSummary?.single),
  performance_per_cost: ofWorkloads(({ performancePerCost }) => performancePerCost),
  revenue_per_wafer: ofBins(({ sales }) => sales?.revenue),
  margin_per_wafer: ofBins(({ sales }) => sales?.margin),
  power: ofPower(({ power }) => power?.figures?.power),
  performance_per_watt: ofPower(({ power }) => power?.figures?.perWatt),
  peak_temperature: ofPower(({ power }) => power?.peakTemperature),
  lifetime: ofPower(({ power }) => power?.life?.lifetime),
  lifetime_performance: ofPower(({ power }) => power?.life?.lifetimePerformance),
};

/** Whether any of these figures needs that input. */
export const needsInput = (figures: readonly string[], input: StudyInput): boolean =>
  figures.some((name) => Object.hasOwn(DIE_FIGURES, name) && DIE_FIGURES[name].needs.includes(input));
