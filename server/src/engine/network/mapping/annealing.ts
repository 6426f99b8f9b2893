import { temperatureAt } from '../../math/annealing';
import { largest, sumOf, upTo } from '../../math/numbers';
import type { Incumbent } from './incumbent';
import type { LinkLoads } from './link-loads';
import type { MappingProblem, TaskPlacement } from './problem';

interface AnnealingSchedule {
  moves: number;
  /** The first temperature, over the typical change of cost when a task moves one hop. */
  heat: number;
  /** Set to price overloaded links too, which makes a move many times slower. */
  loads?: LinkLoads;
}

/** A task moves to one of this many places around its own, or around a partner's: two hops on a mesh. */
const NEAR_PLACES = 12;
const MOVES_PER_TEMPERATURE = 256;

/**
 * The last temperature. It is a share of a light edge's rate, that which an eighth of the edges are below, so that light
 * edges settle too; but no less than the typical change over `span`, so that cooling is not spread too thin.
 */
const COLDEST = { lightEdges: 1 / 8, share: 0.2, span: 3000 };

/** A rise of this many temperatures passes once in 500 million tries, so no random number is drawn for it. */
const HOPELESS_RISE = 20;

/** What a unit of overload costs in hops, over the side of a square of the places: more than any detour. */
const OVERLOAD_HOPS = 4;

/** Simulated annealing (Kirkpatrick et al. 1983) over swaps of two places, each priced by the edges that it changes. */
export class MappingAnnealer {
  /** The tasks that may move, and that it matters where they are. */
  readonly movable: number[];
  private readonly nearCount: number;
  /** For each place, the `nearCount` nearest others. */
  private readonly near: Int32Array;
  /** By edge, as the annealer weighs them, and the factor that this is of the true rate. */
  private rates: Float64Array = new Float64Array();
  private factors: Float64Array = new Float64Array();
  private scale = 1;
  private coldest = 1;

  constructor(
    private readonly problem: MappingProblem,
    private readonly random: () => number,
  ) {
    const { tasks, places, hops, pinned, firstEdge: firstTie } = problem;
    this.movable = upTo(tasks).filter((task) => pinned[task] < 0 && firstTie[task + 1] > firstTie[task]);
    this.nearCount = Math.min(NEAR_PLACES, places - 1);
    this.near = new Int32Array(places * this.nearCount);
    for (let here = 0; here < places; here++) {
      // Equally near places are taken in an order that differs from place to place.
      const keys = Float64Array.from(
        { length: places - 1 },
        (_, step) => hops[here * places + ((here + 1 + step) % places)] * places + step,
      ).sort();
      for (let rank = 0; rank < this.nearCount; rank++)
        this.near[here * this.nearCount + rank] = (here + 1 + (keys[rank] % places)) % places;
    }
    this.weigh(1);
    problem.meter.spend(30 * hops.length);
  }

  /** Work units for one move. */
  get moveWork(): number {
    return 24 + ((this.problem.plain ? 2.2 : 8) * this.problem.partner.length) / this.problem.tasks;
  }

  /**
   * Raises the rates to a power. Below 1, light flows find their places while heavy ones can still move, which they
   * never do where rates differ a thousandfold (the smoothing of Gu and Huang 1994).
   */
  weigh(exponent: number): void {
    const { problem, movable } = this;
    const rates = problem.rateOut.map((rate, edge) => rate + problem.rateIn[edge]);
    const heaviest = largest(rates);
    this.factors = rates.map((rate) => (rate > 0 ? (rate / heaviest) ** (exponent - 1) : 1));
    this.rates = rates.map((rate, edge) => rate * this.factors[edge]);
    this.scale =
      sumOf(movable, (task) => Math.sqrt(sumOf(problem.edgesOf(task), (edge) => this.rates[edge] ** 2))) /
        movable.length || 1;
    const sorted = this.rates.filter((rate) => rate > 0).sort();
    const light = sorted[Math.floor(sorted.length * COLDEST.lightEdges)] ?? 1;
    this.coldest = Math.max(this.scale / COLDEST.span, COLDEST.share * light);
    problem.meter.spend(200 * rates.length);
  }

  /** Returns the best placement of the run, which it also offers to the incumbent. */
  run(start: TaskPlacement, { moves, heat, loads }: AnnealingSchedule, incumbent: Incumbent): TaskPlacement {
    const { problem, random, movable, near, nearCount } = this;
    const { firstEdge: firstTie, partner, pinned, places, meter } = problem;
    const placement = start.slice();
    const best = start.slice();
    const holder = new Int32Array(places).fill(-1);
    placement.forEach((place, task) => (holder[place] = task));
    const overload = loads && this.overloadPricer(loads, placement);
    let change = 0;
    let leastChange = 0;
    let unsaved = false;

    const hot = Math.max(this.coldest, heat * this.scale);
    const cold = this.coldest;
    const stages = Math.ceil(moves / MOVES_PER_TEMPERATURE);
    for (let stage = 0; stage < stages; stage++) {
      const temperature = temperatureAt(hot, cold, stage / stages);
      meter.spend(MOVES_PER_TEMPERATURE * this.moveWork);
      for (let move = 0; move < MOVES_PER_TEMPERATURE; move++) {
        const task = movable[(random() * movable.length) | 0];
        const here = placement[task];
        // Half the moves are short, and half go beside a partner.
        const choice = random() * 2;
        const beside =
          choice < 1
            ? here
            : placement[partner[firstTie[task] + (((choice - 1) * (firstTie[task + 1] - firstTie[task])) | 0)]];
        const skew = random();
        const there = near[beside * nearCount + ((skew * skew * nearCount) | 0)];
        const other = holder[there];
        if (there === here || (other >= 0 && pinned[other] >= 0)) continue;

        let delta =
          this.moveCost(placement, task, there, other) + (other >= 0 ? this.moveCost(placement, other, here, task) : 0);
        if (overload) delta += overload(task, there, other);
        if (delta > 0 && (delta > HOPELESS_RISE * temperature || random() >= Math.exp(-delta / temperature))) {
          overload?.(task, there, other, -1);
          continue;
        }
        // The best placement is copied only when the search is about to leave it.
        if (unsaved && delta > 0) {
          best.set(placement);
          unsaved = false;
        }
        placement[task] = there;
        if (other >= 0) placement[other] = here;
        holder[there] = task;
        holder[here] = other;
        change += delta;
        if (change < leastChange) {
          leastChange = change;
          unsaved = true;
        }
      }
    }
    if (unsaved) best.set(placement);
    incumbent.offer(best);
    return best;
  }

  /** The change in the cost of a task's edges if it goes to `there`, and `other` takes its place. */
  private moveCost(placement: TaskPlacement, task: number, there: number, other: number): number {
    const { problem, rates, factors } = this;
    const { firstEdge: firstTie, partner, hops, places } = problem;
    const here = placement[task];
    let delta = 0;
    if (problem.plain) {
      const fromHere = here * places;
      const fromThere = there * places;
      for (let edge = firstTie[task], end = firstTie[task + 1]; edge < end; edge++) {
        const at = placement[partner[edge]];
        if (at !== there) delta += rates[edge] * (hops[fromThere + at] - hops[fromHere + at]);
      }
      return delta;
    }
    for (let edge = firstTie[task]; edge < firstTie[task + 1]; edge++) {
      const at = placement[partner[edge]];
      // The edge between the two is met from both ends.
      if (partner[edge] === other)
        delta += (factors[edge] * (problem.edgeCost(edge, there, here) - problem.edgeCost(edge, here, there))) / 2;
      else delta += factors[edge] * (problem.edgeCost(edge, there, at) - problem.edgeCost(edge, here, at));
    }
    return delta;
  }

  /** Reroutes the flows of a swap and prices the change in overload. A `sign` of −1 takes that back. */
  private overloadPricer(loads: LinkLoads, placement: TaskPlacement) {
    const { mapping, router, firstEdge: firstTie, partner, rateOut, rateIn, places } = this.problem;
    loads.carry(mapping.flows, (task) => router[placement[task]]);
    const price = OVERLOAD_HOPS * Math.sqrt(places);
    return (task: number, there: number, other: number, sign = 1): number => {
      const before = loads.excess;
      const after = (one: number) => (one === task ? there : one === other ? placement[task] : placement[one]);
      for (const moved of other >= 0 ? [task, other] : [task]) {
        for (let edge = firstTie[moved]; edge < firstTie[moved + 1]; edge++) {
          if (moved === other && partner[edge] === task) continue;
          for (const [here, at, factor] of [
            [placement[moved], placement[partner[edge]], -sign],
            [after(moved), after(partner[edge]), sign],
          ]) {
            if (rateOut[edge] > 0) loads.add(router[here], router[at], factor * rateOut[edge]);
            if (rateIn[edge] > 0) loads.add(router[at], router[here], factor * rateIn[edge]);
          }
          loads.meter.spend(40);
        }
      }
      return price * (loads.excess - before);
    };
  }
}
