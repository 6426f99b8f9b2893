import { sum, sumOf, times } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { AREA_MARGIN, dieArea } from '../area';
import type { ChipDesign } from '../design';
import { networkOf, withFlawlessNetwork } from '../parts';
import { dieCounter, leastDecay } from '../wafer/dies-per-wafer';
import { dependsOnField } from '../wafer/reticle';
import { conditionsFor } from '../yield/conditions';
import { withAllocation, type Allocation, type AllocationRange } from './allocation';
import { Choices } from './choices';
import { goodDies, largestUsefulArea, WORKING, type Goal } from './merit';
import { combine, type Prospect } from './prospects';
import { levelBound } from './survival-bounds';

export interface SearchOutcome {
  /** Absent if nothing beats the goal's `toBeat`. */
  best?: Allocation;
  /** False if the work ran out first, or a merit was unknown. */
  proven: boolean;
  /** That of the best, or else the one to beat. */
  merit: number;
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
  const needsMeasure = networkOf(design)?.tolerance !== undefined || dependsOnField(design.wafer);
  const measure = goal.measure ?? (needsMeasure ? goodDies(design, meter) : undefined);
  const bounded = networkOf(design)?.tolerance ? withFlawlessNetwork(design) : design;
  const search = new Search(bounded, range, { ...goal, measure }, meter);
  const proven = meter.attempt(workLimit, () => search.run()) === true && !search.passedOver;
  return {
    best: search.best,
    merit: search.merit,
    proven,
    bound: proven ? search.merit : Math.max(search.merit, search.bound),
  };
}

function allocationFrom(boxes: Choices[], sparesIn: (choices: Choices) => Allocation): Allocation {
  const allocation: Allocation = {};
  for (const choices of boxes) Object.assign(allocation, sparesIn(choices));
  return allocation;
}

const smallestOf = (boxes: Choices[]) => allocationFrom(boxes, ({ low }) => low);

/** Some parts taken together. */
interface Parts {
  /** By level and condition: its weight, times their chance of working. */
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
  private readonly meritOf: (area: number, dies: number, share: number) => number;

  constructor(
    design: ChipDesign,
    range: AllocationRange,
    private readonly goal: Goal,
    private readonly meter: WorkMeter,
  ) {
    this.merit = goal.toBeat;
    const { levels = WORKING, floor = 0 } = goal.measure ?? {};
    this.largestArea = Math.min(goal.largestArea * AREA_MARGIN, largestUsefulArea(design, goal.measure, goal.toBeat));
    this.dies = dieCounter(design.wafer, meter);
    const smallestArea = dieArea(withAllocation(design, range.low));
    this.decay = goal.measure?.meritAtBest ? 0 : leastDecay(design.wafer, smallestArea, this.largestArea);
    this.meritOf = goal.measure?.meritAtBest ?? ((_, dies, share) => dies * share);
    const conditions = conditionsFor(design.defects, this.largestArea);
    const byLevel = levels.flatMap(({ worth }) => conditions.map(({ weight }) => worth * weight * design.wafer.yield));
    // The floor is one more level, which every die reaches.
    this.weights = floor > 0 ? [...byLevel, floor] : byLevel;
    this.roots = design.parts.map((part) => {
      const bound = levelBound(part, levels, conditions, meter);
      return Choices.of(part, range, floor > 0 ? (own) => [...bound(own), 1] : bound);
    });
    this.current = [...this.roots];
  }

  get best(): Allocation | undefined {
    return this.bestChoices && smallestOf(this.bestChoices);
  }

  /** A choice is of interest only if its bound is above this. */
  private get toPass(): number {
    return this.goal.anyWillDo && this.bestChoices ? Infinity : this.merit * TIE;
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
        () => this.toPass,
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
      let chosen: Choices | undefined;
      let merit: number = this.merit;
      this.walk(
        part,
        this.roots[part],
        [{ weights, area }],
        () => merit * TIE,
        (choice, bound) => {
          chosen = choice;
          merit = bound;
        },
      );
      if (part === open[0]) this.bound = merit;
      if (!chosen) break;
      const { survival, area: chosenArea }: Choices = chosen;
      this.current[part] = chosen;
      weights = times(weights, survival);
      area = area + chosenArea;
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
          () => this.toPass,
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
      if (this.boundOf(part, choices, others) <= this.toPass) return;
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
      const fewerBound = this.boundOf(part, fewer, others);
      const moreBound = this.boundOf(part, more, others);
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
    const bound = this.meritAtBest(others, choices.area, choices.survival);
    if (bound <= this.toPass || !this.goal.excludes) return bound;
    return this.goal.excludes(this.rangeWithin(this.largestArea - choices.area - others[0].area)) ? 0 : bound;
  }

  private meritAtBest(others: Others, area: number, survival: number[]): number {
    let best = 0;
    let bestShare = 0;
    for (const { weights, area: otherArea } of others) {
      if (area + otherArea > this.largestArea) break;
      let share = 0;
      for (let index = 0; index < weights.length; index++) share += weights[index] * survival[index];
      // They come in order of area, so only a higher share can do better.
      if (share <= bestShare) continue;
      bestShare = share;
      best = Math.max(best, this.meritOf(area + otherArea, this.dies(area + otherArea), share));
    }
    this.meter.spend(100 + others.length * (20 + survival.length));
    const ceiling = this.goal.measure?.ceiling;
    return ceiling && best > 0 ? best * ceiling(this.rangeWithin(this.largestArea - area - others[0].area)) : best;
  }

  /** The boxes that the search is in, as far as they fit in `room` more than their smallest choices. */
  private rangeWithin(room: number): AllocationRange {
    this.meter.spend(50 * this.current.length);
    const high = allocationFrom(this.current, (choices) => choices.within(Math.max(0, room)));
    return { low: smallestOf(this.current), high };
  }

  private consider(area: number, weights: number[]): void {
    const allocation = smallestOf(this.current);
    const bound = area > this.largestArea ? 0 : this.meritOf(area, this.dies(area), sum(weights));
    const merit = bound > 0 && this.goal.measure ? this.goal.measure.of(allocation) : bound;
    this.passedOver ||= merit === undefined;
    if (merit === undefined || merit <= this.toPass || this.goal.accepts?.(allocation) === false) return;
    this.bestChoices = [...this.current];
    this.merit = merit;
    this.goal.onImprovement?.(merit);
  }
}
