import { attachmentOrder } from '../../math/graphs/attachment';
import { leastBy, sumOf, upTo } from '../../math/numbers';
import type { MappingProblem, TaskPlacement } from './problem';

/** A placement that grows and shrinks one task at a time. It starts with the pinned tasks. */
export class PartialPlacement {
  /** −1 for a task that is not placed. */
  readonly placement: TaskPlacement;
  readonly taken: Uint8Array;
  /** Among the placed tasks. */
  cost = 0;
  /** The tasks to place: each time the one with the most traffic to those before it. */
  readonly order: number[];
  /** By depth, the rates among the tasks of `order` from there on, times the fewest hops between two places. */
  private readonly unplacedCost: number[];

  constructor(readonly problem: MappingProblem) {
    const { tasks, places, pinned, partner, hops } = problem;
    this.placement = new Int32Array(tasks).fill(-1);
    this.taken = new Uint8Array(places);
    pinned.forEach((place, task) => place >= 0 && this.place(task, place));

    this.order = attachmentOrder(
      upTo(tasks).map((task) => problem.edgesOf(task).map((edge) => [partner[edge], problem.rateOf(edge)])),
      upTo(tasks).filter((task) => pinned[task] >= 0),
    );
    problem.meter.spend(5 * tasks * tasks);

    const depthOf = new Map(this.order.map((task, depth) => [task, depth]));
    const nearest = hops.some((count, at) => count === 0 && at % (places + 1) !== 0) ? 0 : 1;
    this.unplacedCost = [...this.order.map(() => 0), 0];
    for (let depth = this.order.length - 1; depth >= 0; depth--) {
      const later = problem.edgesOf(this.order[depth]).filter((edge) => (depthOf.get(partner[edge]) ?? -1) > depth);
      this.unplacedCost[depth] = this.unplacedCost[depth + 1] + nearest * sumOf(later, (edge) => problem.rateOf(edge));
    }
  }

  /** What a task at a place costs with the tasks that are placed. */
  costAt(task: number, place: number): number {
    const { problem, placement } = this;
    let total = 0;
    for (let edge = problem.firstEdge[task]; edge < problem.firstEdge[task + 1]; edge++) {
      const there = placement[problem.partner[edge]];
      if (there >= 0) total += problem.edgeCost(edge, place, there);
    }
    return total;
  }

  place(task: number, place: number): void {
    this.cost += this.costAt(task, place);
    this.placement[task] = place;
    this.taken[place] = 1;
  }

  /** `cost` is that from before the task was placed, which subtraction would only give up to rounding. */
  remove(task: number, cost: number): void {
    this.taken[this.placement[task]] = 0;
    this.placement[task] = -1;
    this.cost = cost;
  }

  freePlaces(): number[] {
    const free: number[] = [];
    for (let place = 0; place < this.taken.length; place++) if (this.taken[place] === 0) free.push(place);
    this.problem.meter.spend(20 + 2 * this.taken.length);
    return free;
  }

  /**
   * With the first `depth` tasks of the order placed, no completion costs less: each other task at its own cheapest
   * free place, and the flows among them at one hop. It may stop early once it reaches `enough`.
   */
  lowerBound(depth: number, enough = Infinity): number {
    const { order, problem, placement } = this;
    const { firstEdge: firstTie, partner } = problem;
    const free = this.freePlaces();
    let bound = this.cost + this.unplacedCost[depth];
    for (let index = depth; index < order.length && bound < enough; index++) {
      const task = order[index];
      let edge = firstTie[task];
      while (edge < firstTie[task + 1] && placement[partner[edge]] < 0) edge++;
      if (edge === firstTie[task + 1]) continue;
      let least = Infinity;
      for (const place of free) least = Math.min(least, this.costAt(task, place));
      problem.meter.spend(free.length * (4 + 2 * (firstTie[task + 1] - firstTie[task])));
      bound += least;
    }
    return bound;
  }

  /** Each remaining task at the free place nearest to its placed partners, weighted by their traffic. */
  completed(depth: number): TaskPlacement {
    const { problem, order, cost } = this;
    for (const task of order.slice(depth)) {
      const free = this.freePlaces();
      problem.meter.spend(free.length * (8 + 2 * (problem.firstEdge[task + 1] - problem.firstEdge[task])));
      this.place(
        task,
        leastBy(free, (place) => this.costAt(task, place)),
      );
    }
    const whole = this.placement.slice();
    for (const task of order.slice(depth)) this.remove(task, cost);
    return whole;
  }
}
