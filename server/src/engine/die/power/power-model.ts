import { EMPTY_SHARE, type Sorting } from '../bins/shares';
import { dieArea } from '../area';
import { dieOf, type Die } from '../design';
import { lifeOf, lifeOverGrades, type GradeLife, type Life, type LifeFigures } from '../lifetime/expectation';
import type { Rating } from '../lifetime/wear';
import { leastBy } from '../../math/numbers';
import type { WeightedSource } from '../performance/expectation';
import { fitsPackage, heatOf, type Heat } from '../heat/heat';
import type { Package } from '../heat/package';
import { WorkMeter } from '../../math/work';
import type { Draws } from './components';
import type { Usage } from './draw';
import { operationsOf, powerFigures, type Operation, type PowerFigures } from './operation';

/** What a chip's text says of its power, its cooling and its wear. */
export interface PowerPlan {
  draws: Draws;
  /** One for each workload. */
  usages: Usage[];
  stack: Package;
  rating: Rating;
}

/** Each is undefined past a work limit, and so is all that follows it. */
export interface PowerResults {
  readonly figures?: PowerFigures;
  /** In K. */
  readonly peakTemperature?: number;
  readonly life?: LifeFigures;
}

export interface SortedPowerResults extends PowerResults {
  /** Undefined for a bin that has no dies. */
  inBin(bin: number): PowerResults | undefined;
}

/** Some of its dies must work. */
export interface PoweredDie extends PowerPlan {
  die: Die;
  sources: WeightedSource[];
  /** With it, the dies of each bin are followed apart. */
  sorting?: Sorting;
}

export const poweredDie = (die: Die, plan: PowerPlan, sources: WeightedSource[], sorting?: Sorting): PoweredDie => ({
  ...plan,
  die: dieOf(die),
  sources,
  sorting,
});

const WORK_LIMITS = { power: 1.6e9, heat: 1e9, life: 2e9 };

/** The temperatures of one grade's dies. */
export interface HeatedGrade {
  operation: Operation;
  heat: Heat;
}

/** A design's power, heat and life, each worked out when first read. */
export class PowerModel implements SortedPowerResults {
  private knownOperations?: { value?: Operation[] };
  private knownPower?: { value?: PowerFigures };
  private knownHeat?: { value?: HeatedGrade[] };
  private knownLives?: { value?: GradeLife[] };

  constructor(
    private readonly powered: PoweredDie,
    private readonly meter: WorkMeter,
  ) {}

  /** One for each grade. A bin that is as good as empty is left out, so that it cannot make the chip too hot. */
  get operations(): Operation[] | undefined {
    const compute = () =>
      operationsOf(this.powered, WORK_LIMITS.power, this.meter)?.filter(({ share }) => share >= EMPTY_SHARE);
    return (this.knownOperations ??= { value: compute() }).value;
  }

  get figures(): PowerFigures | undefined {
    return (this.knownPower ??= { value: this.operations && powerFigures(this.operations) }).value;
  }

  /** Also undefined if the die is larger than its spreader. */
  get hottest(): HeatedGrade | undefined {
    return hottestOf(this.heated);
  }

  get peakTemperature(): number | undefined {
    return this.hottest?.heat.hottest.temperatures.peak;
  }

  get life(): Life | undefined {
    const { lives, hottest } = this;
    return lives && hottest && lifeOverGrades(lives, hottest.operation);
  }

  inBin(bin: number): PowerResults | undefined {
    const operation = this.operations?.find((own) => own.bin === bin);
    const lives = this.lives?.filter((own) => own.operation === operation) ?? [];
    return (
      operation && {
        figures: powerFigures([operation]),
        peakTemperature: this.heated?.find((own) => own.operation === operation)?.heat.hottest.temperatures.peak,
        life: lives.length > 0 ? lifeOverGrades(lives, operation) : undefined,
      }
    );
  }

  peakIn(stack: Package): number | undefined {
    return hottestOf(this.heatIn(stack))?.heat.hottest.temperatures.peak;
  }

  private get heated(): HeatedGrade[] | undefined {
    return (this.knownHeat ??= { value: this.heatIn(this.powered.stack) }).value;
  }

  private get lives(): GradeLife[] | undefined {
    const { heated, meter, powered } = this;
    const compute = () => heated?.map(({ operation, heat }) => lifeOf(operation, heat, powered.rating, meter));
    return (this.knownLives ??= { value: meter.attempt(WORK_LIMITS.life, compute) }).value;
  }

  private heatIn(stack: Package): HeatedGrade[] | undefined {
    const { meter, powered } = this;
    // Measurements may leave a grade without any power.
    const operations = this.operations?.filter(({ runs }) => runs.every(({ classes }) => classes.length > 0));
    if (!operations?.length || this.figures?.power === undefined || !fitsPackage(stack, dieArea(powered.die)))
      return undefined;
    return meter.attempt(WORK_LIMITS.heat, () =>
      operations.map((operation) => ({ operation, heat: heatOf(operation, stack, meter) })),
    );
  }
}

const hottestOf = (grades?: HeatedGrade[]) => grades && leastBy(grades, ({ heat }) => -heat.hottest.temperatures.peak);
