import { blockArea, coreArea, groupArea } from '../chip/area';
import { builtCores, clusterCount, type Block, type ChipDesign, type CoreGroup } from '../chip/design';
import { binomialAtMost, binomialWork } from '../probability/binomial';
import type { WorkMeter } from '../work';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { blockSurvival, bodyHazard, chanceOf, fatalHostSurvival, toleratedHost } from '../yield/parts';
import { withSpares, type AllocationRange } from './allocation';

type Spares = readonly number[];

/** What a search needs to know of one group or block. */
interface Part {
  area(spares: Spares): number;
  /** The least area that one more spare of each kind adds. */
  steps(spares: Spares): number[];
  /** By condition, a chance of working that no choice from `low` to `high` exceeds. Exact where they are equal. */
  survival(low: Spares, high: Spares): number[];
}

/** A box of choices for one part's spares. It splits on demand, and keeps what it has worked out. */
export class Choices {
  /** Of the smallest choice. */
  readonly area: number;
  readonly single: boolean;
  private knownSurvival?: number[];
  private knownHalves?: [Choices, Choices];

  constructor(
    private readonly part: Part,
    readonly low: Spares,
    readonly high: Spares,
  ) {
    this.area = part.area(low);
    this.single = low.every((count, kind) => count === high[kind]);
  }

  get survival(): number[] {
    return (this.knownSurvival ??= this.part.survival(this.low, this.high));
  }

  /** Whether the smallest choice already works as often as any other. */
  get saturated(): boolean {
    if (this.single) return true;
    const near = (other: number[]) => this.survival.every((chance, index) => chance <= other[index] * (1 + 1e-9));
    return near(this.halves[0].survival) && near(this.part.survival(this.low, this.low));
  }

  /** Split along the kind that spans the most area. An open range is cut at twice its start. */
  get halves(): [Choices, Choices] {
    if (this.knownHalves) return this.knownHalves;
    const { part, low, high } = this;
    const spans = part.steps(low).map((step, kind) => step * (high[kind] - low[kind]));
    const kind = spans.indexOf(Math.max(...spans));
    const cut = high[kind] === Infinity ? 2 * low[kind] : Math.floor((low[kind] + high[kind]) / 2);
    this.knownHalves = [new Choices(part, low, high.with(kind, cut)), new Choices(part, low.with(kind, cut + 1), high)];
    return this.knownHalves;
  }

  /** The most of each kind that fits in `room` more than the smallest choice's area. */
  within(room: number): Spares {
    const { part, low, high } = this;
    return part.steps(low).map((step, kind) => Math.min(high[kind], low[kind] + Math.floor(room / step + 1e-9)));
  }
}

/** For each group and then each block, all its choices in the range. */
export function choicesIn(
  design: ChipDesign,
  range: AllocationRange,
  conditions: Condition[],
  meter: WorkMeter,
): Choices[] {
  const parts = [
    ...design.groups.map((group) => groupPart(group, conditions, meter)),
    ...design.blocks.map((block) => blockPart(block, conditions, meter)),
  ];
  return parts.map((part, index) => new Choices(part, range.low[index], range.high[index]));
}

function blockPart(block: Block, conditions: Condition[], meter: WorkMeter): Part {
  return {
    area: ([spares]) => blockArea({ ...block, spares }),
    steps: () => [block.area],
    survival(_, [spares]) {
      if (spares === Infinity) return conditions.map(() => 1);
      meter.spend(conditions.length * binomialWork(spares, 1));
      const spared = { ...block, spares };
      return conditions.map((condition) => blockSurvival(spared, condition));
    },
  };
}

// More spares never lose more cores, so the largest choice bounds a box. Only fatal hosts go the other way.
function groupPart(group: CoreGroup, conditions: Condition[], meter: WorkMeter): Part {
  const { core, count } = group;
  const bodies = conditions.map((condition) => chanceOf(bodyHazard(core, condition)));
  const lossesByLanes = new Map<string, CoreLosses[]>();
  const enoughBySpares = new Map<string, number[]>();

  function enoughCores(spares: Spares): number[] {
    const [cores, lanes, shared] = spares;
    if (cores === Infinity) return conditions.map(() => 1);
    // No number of lanes makes up for a dead host, so a group with hosts has a closer bound than this.
    if (lanes + shared === Infinity && !toleratedHost(group)) {
      meter.spend(conditions.length * binomialWork(cores, 1));
      return bodies.map(({ good, dead }) => binomialAtMost(cores, count + cores, dead, good));
    }
    const spared = withSpares(group, spares);
    const losses = remember(lossesByLanes, `${lanes} ${shared}`, () =>
      conditions.map((condition) => new CoreLosses(spared, condition, meter)),
    );
    return losses.map((loss) => loss.atMost(count + cores, cores));
  }

  return {
    area: (spares) => groupArea(withSpares(group, spares)),
    steps(spares) {
      const spared = withSpares(group, spares);
      const perLane = [builtCores(spared), clusterCount(spared)].map((lanes) => lanes * core.laneArea);
      return [coreArea(core, spared.spareLanes), ...perLane];
    },
    survival(low, high) {
      const corner = high.includes(Infinity) ? [high[0], Infinity, Infinity] : high;
      const enough = remember(enoughBySpares, corner.join(), () => enoughCores(corner));
      if (!group.host) return enough;
      const fewest = withSpares(group, low);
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
