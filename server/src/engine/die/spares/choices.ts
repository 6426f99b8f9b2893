import { partArea, unitArea } from '../area';
import { builtCores, clusterCount, type Part, type PartId } from '../design';
import { builtIn, builtUnits, partIn, subtreeOf } from '../parts';
import { fits } from '../../math/margins';
import { leastBy } from '../../math/numbers';
import { spareKindsOf, withAllocation, type Allocation, type AllocationRange, type SpareKind } from './allocation';
import type { SurvivalBound } from './survival-bounds';

/** One number that a search may choose. */
interface Dimension {
  id: PartId;
  kind: SpareKind;
}

/** What a search needs to know of one of the die's own parts. */
interface PartModel {
  part: Part;
  /** Those of the part, and of all parts within it. */
  dimensions: Dimension[];
  survival: SurvivalBound;
}

/** A spare that fills the room exactly must not be lost to rounding. */
const ROUNDING = 1e-9;

/** A box of choices for the spares within one part. It splits on demand, and keeps what it has worked out. */
export class Choices {
  /** Of the smallest choice. */
  readonly area: number;
  readonly single: boolean;
  /** The part with its smallest choice. */
  private readonly smallest: Part;
  private knownSurvival?: number[];
  private knownHalves?: [Choices, Choices];
  private knownSteps?: number[];

  private constructor(
    private readonly model: PartModel,
    readonly low: Allocation,
    readonly high: Allocation,
  ) {
    this.smallest = withAllocation({ parts: [model.part] }, low).parts[0];
    this.area = partArea(this.smallest);
    this.single = model.dimensions.every(({ id, kind }) => low[id][kind] === high[id][kind]);
  }

  /** All of a part's choices in a range. */
  static of(part: Part, range: AllocationRange, survival: SurvivalBound): Choices {
    const parts = subtreeOf(part);
    const dimensions = parts.flatMap((own) => spareKindsOf(own).map((kind) => ({ id: own.id, kind })));
    const within = (allocation: Allocation) => Object.fromEntries(parts.map(({ id }) => [id, allocation[id]]));
    return new Choices({ part, dimensions, survival }, within(range.low), within(range.high));
  }

  get survival(): number[] {
    return (this.knownSurvival ??= this.model.survival(this));
  }

  /** Whether the smallest choice already works as often as any other. */
  get saturated(): boolean {
    if (this.single) return true;
    const near = (other: number[]) => this.survival.every((chance, index) => fits(chance, other[index]));
    return near(this.halves[0].survival) && near(this.model.survival({ low: this.low, high: this.low }));
  }

  /** Split along the dimension that spans the most area. An open range is cut at twice its start. */
  get halves(): [Choices, Choices] {
    if (this.knownHalves) return this.knownHalves;
    const { model, low, high, steps } = this;
    const spans = model.dimensions.map(({ id, kind }, index) => steps[index] * (high[id][kind] - low[id][kind]));
    const { id, kind } = model.dimensions[leastBy([...spans.keys()], (index) => -spans[index])];
    const cut = high[id][kind] === Infinity ? 2 * low[id][kind] : Math.floor((low[id][kind] + high[id][kind]) / 2);
    this.knownHalves = [
      new Choices(model, low, { ...high, [id]: { ...high[id], [kind]: cut } }),
      new Choices(model, { ...low, [id]: { ...low[id], [kind]: cut + 1 } }, high),
    ];
    return this.knownHalves;
  }

  /** The most of each kind that fits in `room` more than the smallest choice's area. */
  within(room: number): Allocation {
    const { model, low, high, steps } = this;
    const most = { ...high };
    model.dimensions.forEach(({ id, kind }, index) => {
      const fitting = low[id][kind] + Math.floor(room / steps[index] + ROUNDING);
      if (fitting < high[id][kind]) most[id] = { ...most[id], [kind]: fitting };
    });
    return most;
  }

  /** By dimension, the least area that one more spare adds. */
  private get steps(): number[] {
    const holder = { parts: [this.smallest] };
    return (this.knownSteps ??= this.model.dimensions.map(({ id, kind }) => {
      const part = partIn(holder, id);
      return (builtIn(holder, id) / builtUnits(part)) * stepWithin(part, kind);
    }));
  }
}

function stepWithin(part: Part, kind: SpareKind): number {
  if (part.kind !== 'cores' || kind === 'units') return unitArea(part);
  return (kind === 'lanes' ? builtCores(part) : clusterCount(part)) * part.core.laneArea;
}
