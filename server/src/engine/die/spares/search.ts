import { AREA_MARGIN, dieArea } from '../area';
import type { ChipDesign } from '../design';
import { networkOf, withFlawlessNetwork } from '../parts';
import { sum, sumOf, times } from '../../math/numbers';
import { dieCounter, largestAreaFor, leastDecay } from '../wafer/dies-per-wafer';
import type { WorkMeter } from '../../math/work';
import { conditionsFor } from '../yield/conditions';
import { dieYield } from '../yield/die-yield';
import { withAllocation, type Allocation, type AllocationRange, type Spares } from './allocation';
import { choicesIn, type Choices } from './choices';
import { combine, type Prospect } from './prospects';

/** A design's merit is its good dies per wafer, times the worth of one where the goal has a `worth`. */
export interface Goal {
  /** Only a merit above this is of interest. */
  toBeat: number;
  largestArea: number;
  accepts?(allocation: Allocation): boolean;
  worth?: {
    /** Undefined where it cannot be worked out, which leaves the search without a proof. */
    of(allocation: Allocation): number | undefined;
    /** At least the worth of every allocation in the range. */
    ceiling(range: AllocationRange): number;
  };
  onImprovement?(merit: number): void;
}

interface SearchOutcome {
  /** Absent if nothing beats the goal's `toBeat`. */
  best?: Allocation;
  /** False if the work ran out first, or a worth was unknown. */
  proven: boolean;
  /** No allocation has a merit above this. */
  bound: number;
}

/** The allocation of highest merit in a range, by branch and bound over boxes of choices, one part after another. */
export function searchSpares(
  design: ChipDesign,
  range: AllocationRange,
  goal: Goal,
  workLimit: number,
  meter: WorkMeter,
): SearchOutcome {
  if (networkOf(design)?.tolerance)
    return searchSpares(withFlawlessNetwork(design), range, withNetworkLoss(design, goal, meter), workLimit, meter);
  const search = new Search(design, range, goal, meter);
  const proven = meter.attempt(workLimit, () => search.run()) === true && !search.passedOver;
  return { best: search.best, proven, bound: proven ? search.merit : Math.max(search.merit, search.bound) };
}

/** A network that may lose routers ties the parts together. So they are bounded without it, and it lowers their worth. */
function withNetworkLoss(design: ChipDesign, goal: Goal, meter: WorkMeter): Goal {
  const of = (allocation: Allocation) => {
    const chosen = withAllocation(design, allocation);
    const worth = goal.worth ? goal.worth.of(allocation) : 1;
    return worth && (worth * dieYield(chosen, meter).total) / dieYield(withFlawlessNetwork(chosen), meter).total;
  };
  return { ...goal, worth: { of, ceiling: (range) => goal.worth?.ceiling(range) ?? 1 } };
}

function allocationFrom(boxes: Choices[], sparesIn: (choices: Choices) => Spares): Allocation {
  const allocation: Allocation = {};
  for (const choices of boxes) allocation[choices.id] = sparesIn(choices);
  return allocation;
}

const smallestOf = (boxes: Choices[]) => allocationFrom(boxes, ({ low }) => low);

/** Some parts taken together. */
interface Parts {
  /** By condition: its weight, times their chance of working. */
  weights: number[];
  area: number;
}

/** What the parts other than the one in hand contribute at best: as much as one of these, in order of area. */
type Others = Parts[];

/** Merits this close are equal within the accuracy of a yield. */
const TIE = 1 + 1e-10;

class Search {
  merit: number;
  bound = Infinity;
  /** Whether an allocation that might have won could not be judged. */
  passedOver = false;
  private readonly largestArea: number;
  private readonly decay: number;
  private readonly weights: number[];
  private readonly roots: Choices[];
  /** For each part, the box that the search is in. */
  private current: Choices[];
  private bestChoices?: Choices[];
  private readonly dies: (area: number) => number;

  constructor(
    design: ChipDesign,
    range: AllocationRange,
    private readonly goal: Goal,
    private readonly meter: WorkMeter,
  ) {
    this.merit = goal.toBeat;
    const fewestDies = goal.worth ? 1 : Math.max(1, goal.toBeat);
    this.largestArea = Math.min(goal.largestArea * AREA_MARGIN, largestAreaFor(design.wafer, fewestDies));
    this.dies = dieCounter(design.wafer, meter);
    this.decay = leastDecay(design.wafer, dieArea(withAllocation(design, range.low)), this.largestArea);
    const conditions = conditionsFor(design.defects, this.largestArea);
    this.weights = conditions.map(({ weight }) => weight * design.wafer.yield);
    this.roots = choicesIn(design, range, conditions, meter);
    this.current = [...this.roots];
  }

  get best(): Allocation | undefined {
    return this.bestChoices && smallestOf(this.bestChoices);
  }

  run(): true {
    const { roots } = this;
    const open = [...roots.keys()].filter((part) => !roots[part].single);
    const fixed = roots.filter((root) => root.single);
    const start: Parts = {
      weights: fixed.reduce((weights, root) => times(weights, root.survival), this.weights),
      area: sumOf(roots, (root) => root.area),
    };
    const flawless = this.weights.map(() => 1);
    this.bound = this.meritAtBest([start], 0, flawless);
    if (open.length > 1) {
      this.seed(open, start);
      this.polish(open, start);
    }

    // For each open part, what those after it can contribute at best.
    const after = open.map((): Prospect[] => [{ area: 0, survival: flawless }]);
    const othersOf = (depth: number, { weights, area }: Parts): Others => {
      this.meter.spend(4 * after[depth].length * weights.length);
      const without = area - roots[open[depth]].area;
      return after[depth].map((rest) => ({ weights: times(weights, rest.survival), area: without + rest.area }));
    };
    for (let depth = open.length - 1; depth > 0; depth--) {
      after[depth - 1] = combine(
        this.prospects(open[depth], othersOf(depth, start)),
        after[depth],
        this.decay,
        this.meter,
      );
    }

    const descend = (depth: number, chosen: Parts): void => {
      const { weights, area } = chosen;
      if (depth === open.length) return this.consider(area, weights);
      const root = roots[open[depth]];
      const others = othersOf(depth, chosen);
      this.walk(
        open[depth],
        root,
        others,
        () => this.merit * TIE,
        (choice) => {
          descend(depth + 1, { weights: times(weights, choice.survival), area: area - root.area + choice.area });
        },
      );
    };
    descend(0, start);
    return true;
  }

  /** Finds a good allocation to prune with: each part in turn takes its best, as if those after it never failed. */
  private seed(open: number[], start: Parts): void {
    let { weights, area } = start;
    for (const part of open) {
      area -= this.roots[part].area;
      let [chosen, merit]: [Choices | undefined, number] = [undefined, this.merit];
      this.walk(
        part,
        this.roots[part],
        [{ weights, area }],
        () => merit * TIE,
        (choice, bound) => {
          [chosen, merit] = [choice, bound];
        },
      );
      if (part === open[0]) this.bound = merit;
      if (!chosen) break;
      const { survival, area: chosenArea }: Choices = chosen;
      this.current[part] = chosen;
      [weights, area] = [times(weights, survival), area + chosenArea];
    }
    if (this.current.every((choices) => choices.single)) this.consider(area, weights);
    for (const part of open) this.current[part] = this.roots[part];
  }

  /** Improves the best allocation one part at a time, so that it is good even if the work runs out before a proof. */
  private polish(open: number[], start: Parts): void {
    for (let before; before !== this.bestChoices;) {
      before = this.bestChoices;
      for (const part of open) {
        const kept = this.bestChoices ?? this.roots;
        this.current = [...kept];
        const weights = open.reduce(
          (all, other) => (other === part ? all : times(all, kept[other].survival)),
          start.weights,
        );
        const area = sumOf(kept, (choices, other) => (other === part ? 0 : choices.area));
        this.walk(
          part,
          this.roots[part],
          [{ weights, area }],
          () => this.merit * TIE,
          (choice) => {
            this.consider(area + choice.area, times(weights, choice.survival));
          },
        );
      }
    }
    this.current = [...this.roots];
  }

  /** The prospects of those choices for a part that could win. */
  private prospects(part: number, others: Others): Prospect[] {
    const root = this.roots[part];
    const prospects: Prospect[] = [];
    const gather = (choices: Choices): void => {
      if (this.boundOf(part, choices, others) <= this.merit * TIE) return;
      if (!choices.saturated) return choices.halves.forEach(gather);
      prospects.push({ area: choices.area - root.area, survival: choices.survival });
    };
    gather(root);
    this.current[part] = root;
    return prospects;
  }

  /** Visits each single choice in a box whose bound is above `floor`, the more promising half first. */
  private walk(
    part: number,
    root: Choices,
    others: Others,
    floor: () => number,
    visit: (choice: Choices, bound: number) => void,
  ): void {
    const enter = (choices: Choices, bound: number): void => {
      if (bound <= floor()) return;
      this.current[part] = choices;
      if (choices.single) return visit(choices, bound);
      const [fewer, more] = choices.halves;
      const [fewerBound, moreBound] = [this.boundOf(part, fewer, others), this.boundOf(part, more, others)];
      if (fewerBound * TIE >= moreBound) {
        enter(fewer, fewerBound);
        enter(more, moreBound);
      } else {
        enter(more, moreBound);
        enter(fewer, fewerBound);
      }
    };
    enter(root, this.boundOf(part, root, others));
    this.current[part] = root;
  }

  private boundOf(part: number, choices: Choices, others: Others): number {
    this.current[part] = choices;
    if (others.length === 0 || others[0].area + choices.area > this.largestArea) return 0;
    return this.meritAtBest(others, choices.area, choices.survival);
  }

  private meritAtBest(others: Others, area: number, survival: number[]): number {
    let [goodDies, dies] = [0, Infinity];
    for (const { weights, area: otherArea } of others) {
      if (area + otherArea > this.largestArea) break;
      let share = 0;
      for (let index = 0; index < weights.length; index++) share += weights[index] * survival[index];
      if (share === 0 || dies * share <= goodDies) continue;
      dies = this.dies(area + otherArea);
      goodDies = Math.max(goodDies, dies * share);
    }
    this.meter.spend(100 + others.length * (20 + survival.length));
    if (!this.goal.worth || goodDies === 0) return goodDies;
    const room = Math.max(0, this.largestArea - area - others[0].area);
    const high = allocationFrom(this.current, (choices) => choices.within(room));
    return goodDies * this.goal.worth.ceiling({ low: smallestOf(this.current), high });
  }

  private consider(area: number, weights: number[]): void {
    const allocation = smallestOf(this.current);
    const goodDies = area > this.largestArea ? 0 : this.dies(area) * sum(weights);
    const worth = goodDies > 0 && this.goal.worth ? this.goal.worth.of(allocation) : 1;
    this.passedOver ||= worth === undefined;
    const merit = goodDies * (worth ?? 0);
    if (merit <= this.merit * TIE || this.goal.accepts?.(allocation) === false) return;
    [this.bestChoices, this.merit] = [[...this.current], merit];
    this.goal.onImprovement?.(merit);
  }
}
