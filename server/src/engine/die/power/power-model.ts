import { dieArea } from '../area';
import { dieOf, type Die } from '../design';
import { lifeOf, type Life, type LifeFigures } from '../lifetime/expectation';
import type { Rating } from '../lifetime/wear';
import type { WeightedSource } from '../performance/expectation';
import { fitsPackage, heatOf, type Heat } from '../heat/heat';
import type { Package } from '../heat/package';
import { WorkMeter } from '../../math/work';
import type { Draws } from './components';
import type { Usage } from './draw';
import { operationOf, powerFigures, type Operation, type PowerFigures } from './operation';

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

/** Some of its dies must work. */
export interface PoweredDie extends PowerPlan {
  die: Die;
  sources: WeightedSource[];
}

export const poweredDie = (die: Die, plan: PowerPlan, sources: WeightedSource[]): PoweredDie => ({
  ...plan,
  die: dieOf(die),
  sources,
});

const WORK_LIMITS = { power: 1.6e9, heat: 1e9, life: 2e9 };

/** A design's power, heat and life, each worked out when first read. */
export class PowerModel implements PowerResults {
  private knownOperation?: { value?: Operation };
  private knownPower?: { value?: PowerFigures };
  private knownHeat?: { value?: Heat };
  private knownLife?: { value?: Life };

  constructor(
    private readonly powered: PoweredDie,
    private readonly meter: WorkMeter,
  ) {}

  get operation(): Operation | undefined {
    return (this.knownOperation ??= { value: operationOf(this.powered, WORK_LIMITS.power, this.meter) }).value;
  }

  get figures(): PowerFigures | undefined {
    return (this.knownPower ??= { value: this.operation && powerFigures(this.operation) }).value;
  }

  /** Also undefined if the die is larger than its spreader. */
  get heat(): Heat | undefined {
    return (this.knownHeat ??= { value: this.heatIn(this.powered.stack) }).value;
  }

  get peakTemperature(): number | undefined {
    return this.heat?.hottest.temperatures.peak;
  }

  get life(): Life | undefined {
    const { operation, heat, meter, powered } = this;
    const compute = () =>
      operation && heat && meter.attempt(WORK_LIMITS.life, () => lifeOf(operation, heat, powered.rating, meter));
    return (this.knownLife ??= { value: compute() }).value;
  }

  heatIn(stack: PowerPlan['stack']): Heat | undefined {
    const { operation, meter } = this;
    if (!operation || this.figures?.power === undefined || !fitsPackage(stack, dieArea(operation.die)))
      return undefined;
    return meter.attempt(WORK_LIMITS.heat, () => heatOf(operation, stack, meter));
  }
}
