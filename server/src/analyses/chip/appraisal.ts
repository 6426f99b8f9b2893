import { builtUnits, meets, revenuePerDie, type Binning } from '../../engine/bins/shares';
import { dieArea } from '../../engine/chip/area';
import type { DieCost } from '../../engine/chip/cost';
import type { ChipDesign } from '../../engine/chip/design';
import { variablesOf, type Formula } from '../../engine/formula/formula';
import { constantPerformance, type Performance, type WeightedSource } from '../../engine/performance/expectation';
import type { WorkMeter } from '../../engine/work';
import { Assessment } from '../power/assessment';
import { powerPlanOf, type PowerPlan } from '../power/plan';
import { POWER_RESULTS } from '../power/schema';
import type { Chip } from './chip';
import { binsTask, costTask, performanceTask } from './tasks';
import { sourcesOf } from './workloads';

/** A design, with all that is needed to judge others against it. */
export interface Study {
  design: ChipDesign;
  sources: WeightedSource[];
  binning: Binning;
  requirements: Formula[];
  power?: PowerPlan;
}

/**
 * Workloads and power figures are left out where neither the caller nor a `require` reads them, so that editing one
 * repeats no search for the cheapest spares.
 */
export function studyOf(chip: Chip, needsPerformance: boolean, needsPower = needsPerformance): Study {
  const { block, design, workloads, binning } = chip;
  const requirements = block.requirements.map(({ condition }) => condition);
  const read = requirements.flatMap(variablesOf);
  const power = needsPower || read.some((name) => name in POWER_RESULTS) ? powerPlanOf(chip) : undefined;
  const needed = needsPerformance || power || read.some((name) => /performance|estimate/.test(name));
  return { design, sources: needed ? sourcesOf(workloads) : [], binning, requirements, power };
}

/** The results of a variant of a study's design, each worked out when first read. NaN where there is none. */
export class Appraisal {
  private knownCost?: { value?: DieCost };
  private knownPerformance?: { value?: Performance };
  private knownRevenue?: number;
  private knownAssessment?: Assessment;

  constructor(
    private readonly study: Study,
    readonly design: ChipDesign,
    private readonly meter: WorkMeter,
  ) {}

  get figures(): DieCost | undefined {
    return (this.knownCost ??= { value: costTask.run(this.design, this.meter) }).value;
  }

  get cost(): number {
    return this.figures?.cost ?? NaN;
  }

  get performance(): Performance | undefined {
    const { design, study, meter } = this;
    if (design.groups.length === 0 || study.sources.length === 0) return undefined;
    const compute = () =>
      this.cost < Infinity ? performanceTask.run({ die: design, sources: study.sources }, meter) : undefined;
    return (this.knownPerformance ??= { value: constantPerformance(design.groups, study.sources) ?? compute() }).value;
  }

  get performancePerCost(): number {
    return (this.performance?.expected ?? NaN) / this.cost;
  }

  private get assessment(): Assessment | undefined {
    const {
      design,
      study: { power, sources },
      meter,
    } = this;
    if (!power || !(this.cost < Infinity)) return undefined;
    return (this.knownAssessment ??= new Assessment({ ...power, die: design, sources }, meter));
  }

  get revenue(): number {
    const {
      design,
      study: { binning },
      meter,
    } = this;
    if (this.knownRevenue !== undefined) return this.knownRevenue;
    const shares = binning.bins.length > 0 ? binsTask.run({ design, binning }, meter) : undefined;
    return (this.knownRevenue = shares ? (this.figures?.diesPerWafer ?? NaN) * revenuePerDie(binning, shares) : NaN);
  }

  /** The conditions that hold here and so must hold in any suggestion: `require`s, and bins that a flawless die meets. */
  commitments(): Commitments {
    const { requirements, binning } = this.study;
    return {
      requirements: requirements.filter((condition) => this.keeps({ requirements: [condition], bins: [] })),
      bins: binning.bins.flatMap(({ conditions }) =>
        this.keeps({ requirements: [], bins: conditions }) ? conditions : [],
      ),
    };
  }

  keeps({ requirements, bins }: Commitments): boolean {
    const { partNames } = this.study.binning;
    const units = builtUnits(this.design);
    return meets(bins, (name) => units[partNames.indexOf(name)]) && meets(requirements, (name) => this.result(name));
  }

  /** By its name in a `require`, and in base units, as there. */
  result(name: string): number {
    const results: Record<string, () => number | undefined> = {
      area: () => dieArea(this.design),
      dies_per_wafer: () => this.figures?.diesPerWafer,
      yield: () => this.figures?.yield,
      network_yield: () => this.figures?.network?.yield,
      cost: () => this.cost,
      expected_performance: () => this.performance?.expected,
      single_estimate: () => this.performance?.single,
      performance_per_cost: () => this.performancePerCost,
      revenue_per_wafer: () => this.revenue,
      margin_per_wafer: () => this.revenue - this.design.wafer.cost,
      power: () => this.assessment?.power?.power,
      performance_per_watt: () => this.assessment?.power?.perWatt,
      peak_temperature: () => this.assessment?.heat?.hottest.temperatures.peak,
      lifetime: () => this.assessment?.life?.lifetime,
      lifetime_performance: () => this.assessment?.life?.lifetimePerformance,
    };
    return results[name]() ?? NaN;
  }
}

export interface Commitments {
  requirements: Formula[];
  bins: Formula[];
}
