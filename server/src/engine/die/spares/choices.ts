import { coreArea, partArea } from '../area';
import {
  builtCores,
  clusterCount,
  type BlockPart,
  type ChipDesign,
  type CoreSet,
  type NetworkPart,
  type PartId,
} from '../design';
import { fits } from '../../math/margins';
import { leastBy } from '../../math/numbers';
import { binomialAtMost, binomialWork } from '../../math/probability/binomial';
import type { WorkMeter } from '../../math/work';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { blockSurvival, bodyHazard, chanceOf, fatalHostSurvival, toleratedHost } from '../yield/unit-chances';
import {
  NO_SPARES,
  sameSpares,
  SPARE_KINDS,
  spareKindsOf,
  withSpares,
  type AllocationRange,
  type SpareKind,
  type Spares,
} from './allocation';

/** What a search needs to know of one part. */
interface PartModel {
  id: PartId;
  kinds: readonly SpareKind[];
  area(spares: Spares): number;
  /** The least area that one more spare of each kind adds. */
  steps(spares: Spares): Spares;
  /** By condition, a chance of working that no choice from `low` to `high` exceeds. Exact where they are equal. */
  survival(low: Spares, high: Spares): number[];
}

/** A spare that fills the room exactly must not be lost to rounding. */
const ROUNDING = 1e-9;

/** A box of choices for one part's spares. It splits on demand, and keeps what it has worked out. */
export class Choices {
  /** Of the smallest choice. */
  readonly area: number;
  readonly single: boolean;
  readonly id: PartId;
  private knownSurvival?: number[];
  private knownHalves?: [Choices, Choices];

  constructor(
    private readonly part: PartModel,
    readonly low: Spares,
    readonly high: Spares,
  ) {
    this.area = part.area(low);
    this.single = sameSpares(low, high);
    this.id = part.id;
  }

  get survival(): number[] {
    return (this.knownSurvival ??= this.part.survival(this.low, this.high));
  }

  /** Whether the smallest choice already works as often as any other. */
  get saturated(): boolean {
    if (this.single) return true;
    const near = (other: number[]) => this.survival.every((chance, index) => fits(chance, other[index]));
    return near(this.halves[0].survival) && near(this.part.survival(this.low, this.low));
  }

  /** Split along the kind that spans the most area. An open range is cut at twice its start. */
  get halves(): [Choices, Choices] {
    if (this.knownHalves) return this.knownHalves;
    const { part, low, high } = this;
    const steps = part.steps(low);
    const kind = leastBy(part.kinds, (own) => -steps[own] * (high[own] - low[own]));
    const cut = high[kind] === Infinity ? 2 * low[kind] : Math.floor((low[kind] + high[kind]) / 2);
    this.knownHalves = [
      new Choices(part, low, { ...high, [kind]: cut }),
      new Choices(part, { ...low, [kind]: cut + 1 }, high),
    ];
    return this.knownHalves;
  }

  /** The most of each kind that fits in `room` more than the smallest choice's area. */
  within(room: number): Spares {
    const { part, low, high } = this;
    const steps = part.steps(low);
    const most = { ...high };
    for (const kind of part.kinds)
      most[kind] = Math.min(high[kind], low[kind] + Math.floor(room / steps[kind] + ROUNDING));
    return most;
  }
}

/** For each part, all its choices in the range. */
export function choicesIn(
  design: ChipDesign,
  range: AllocationRange,
  conditions: Condition[],
  meter: WorkMeter,
): Choices[] {
  return design.parts.map((part) => {
    const model = part.kind === 'cores' ? coreSetModel(part, conditions, meter) : blockModel(part, conditions, meter);
    return new Choices(model, range.low[part.id], range.high[part.id]);
  });
}

function blockModel(block: BlockPart | NetworkPart, conditions: Condition[], meter: WorkMeter): PartModel {
  return {
    id: block.id,
    kinds: spareKindsOf(block),
    area: (spares) => partArea(withSpares(block, spares)),
    steps: () => ({ ...NO_SPARES, units: block.area }),
    survival(_, { units: spares }) {
      if (spares === Infinity) return conditions.map(() => 1);
      meter.spend(conditions.length * binomialWork(spares, 1));
      const spared = { ...block, spares };
      return conditions.map((condition) => blockSurvival(spared, condition));
    },
  };
}

// More spares never lose more cores, so the largest choice bounds a box. Only fatal hosts go the other way.
function coreSetModel(coreSet: CoreSet, conditions: Condition[], meter: WorkMeter): PartModel {
  const { core, count } = coreSet;
  const bodies = conditions.map((condition) => chanceOf(bodyHazard(core, condition)));
  const lossesByLanes = new Map<string, CoreLosses[]>();
  const enoughBySpares = new Map<string, number[]>();

  function enoughCores(spares: Spares): number[] {
    const { units: cores, lanes, sharedLanes: shared } = spares;
    if (cores === Infinity) return conditions.map(() => 1);
    // No number of lanes makes up for a dead host, so a core set with hosts has a closer bound than this.
    if (lanes + shared === Infinity && !toleratedHost(coreSet)) {
      meter.spend(conditions.length * binomialWork(cores, 1));
      return bodies.map(({ good, dead }) => binomialAtMost(cores, count + cores, dead, good));
    }
    const spared = withSpares(coreSet, spares);
    const losses = remember(lossesByLanes, `${lanes} ${shared}`, () =>
      conditions.map((condition) => new CoreLosses(spared, condition, meter)),
    );
    return losses.map((loss) => loss.atMost(count + cores, cores));
  }

  return {
    id: coreSet.id,
    kinds: spareKindsOf(coreSet),
    area: (spares) => partArea(withSpares(coreSet, spares)),
    steps(spares) {
      const spared = withSpares(coreSet, spares);
      return {
        units: coreArea(core, spared.spareLanes),
        lanes: builtCores(spared) * core.laneArea,
        sharedLanes: clusterCount(spared) * core.laneArea,
      };
    },
    survival(low, high) {
      const open = SPARE_KINDS.some((kind) => high[kind] === Infinity);
      const corner = open ? { units: high.units, lanes: Infinity, sharedLanes: Infinity } : high;
      const enough = remember(enoughBySpares, `${corner.units} ${corner.lanes} ${corner.sharedLanes}`, () =>
        enoughCores(corner),
      );
      if (!coreSet.host) return enough;
      const fewest = withSpares(coreSet, low);
      meter.spend(40 * conditions.length);
      return enough.map((chance, index) => chance * fatalHostSurvival(fewest, conditions[index]));
    },
  };
}

function remember<T>(known: Map<string, T>, key: string, compute: () => T): T {
  const value = known.get(key) ?? compute();
  known.set(key, value);
  return value;
}
