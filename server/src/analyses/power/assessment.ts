import { dieArea } from '../../engine/chip/area';
import type { Die } from '../../engine/chip/design';
import { lifeOf, type Life } from '../../engine/lifetime/expectation';
import type { WeightedSource } from '../../engine/performance/expectation';
import { operationOf, powerFigures, type Operation, type PowerFigures } from '../../engine/power/operation';
import { fitsPackage, heatOf, type Heat } from '../../engine/thermal/heat';
import type { WorkMeter } from '../../engine/work';
import type { PowerPlan } from './plan';

/** Some of its dies must work. */
export interface PoweredDie extends PowerPlan {
  die: Die;
  sources: WeightedSource[];
}

const WORK_LIMITS = { power: 1.6e9, heat: 1e9, life: 2e9 };

/** A design's power, heat and life, each worked out when first read. Undefined past a work limit, and for all that follows. */
export class Assessment {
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

  get power(): PowerFigures | undefined {
    return (this.knownPower ??= { value: this.operation && powerFigures(this.operation) }).value;
  }

  /** Also undefined if the die is larger than its spreader. */
  get heat(): Heat | undefined {
    return (this.knownHeat ??= { value: this.heatIn(this.powered.stack) }).value;
  }

  get life(): Life | undefined {
    const { operation, heat, meter, powered } = this;
    const compute = () =>
      operation && heat && meter.attempt(WORK_LIMITS.life, () => lifeOf(operation, heat, powered.rating, meter));
    return (this.knownLife ??= { value: compute() }).value;
  }

  heatIn(stack: PowerPlan['stack']): Heat | undefined {
    const { operation, meter } = this;
    if (!operation || this.power?.power === undefined || !fitsPackage(stack, dieArea(operation.die))) return undefined;
    return meter.attempt(WORK_LIMITS.heat, () => heatOf(operation, stack, meter));
  }
}
