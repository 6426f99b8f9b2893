// Placements that trade communication cost, and so energy, against reliability.
import { fits } from '../../math/margins';
import { leastBy, sumOf, upTo } from '../../math/numbers';
import { paretoFront, ParetoFront } from '../../math/pareto';
import type { Estimate } from '../../math/probability/estimate';
import { seededRandom } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { MappingAnnealer } from '../../network/mapping/annealing';
import { citrine } from '../../network/mapping/citrine';
import { Incumbent } from '../../network/mapping/incumbent';
import type { Mapping, MappingProblem, TaskPlacement } from '../../network/mapping/problem';
import { prunedPaths } from './assessment';
import { robustnessIndex } from './citrine-paths';
import { jointReliability } from './link-failures';
import { WeightedProblem } from './weighted-problem';

export interface TradeOffPlacement {
  /** By task. */
  routers: number[];
  cost: number;
  /** That all flows keep a minimal path. */
  reliability: Estimate;
  /** On Citrine's deadlock-free paths. Absent if there are none, or they took too much work. */
  robustness?: number;
}

export interface TradeOff {
  /** Both from the cheapest to the safest. They are the best found. */
  byReliability: TradeOffPlacement[];
  byRobustness: TradeOffPlacement[];
}

/** The heats of the runs at each weight. Hot ones look afar, and the cool one after each settles what they found. */
const HEATS = [1, 0.1, 0.5, 0.03];

/** The weights of risk against cost that are annealed for, closest where the front bends most. */
const WEIGHTS = [0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97];

/** The most placements of a front whose flows are judged together, and the work for one of them in the local search. */
const MOST_JUDGED = 24;
const JUDGING_WORK = 3e5;

/** `start` is a placement to begin from, by task. No candidate breaks more limits than it does. */
export function tradeOff(mapping: Mapping, start: number[], failure: number, work: number, meter: WorkMeter): TradeOff {
  const problem = new WeightedProblem(mapping, failure, meter);
  const first = placementOf(problem, start);
  const baseline = new Incumbent(problem);
  baseline.offer(first);
  const fronts = [new ParetoFront<TaskPlacement>(), new ParetoFront<TaskPlacement>()];
  const keepsLimits = (placement: TaskPlacement) => {
    const broken = (cost: number) => Math.floor(cost / problem.penalty);
    if (broken(problem.measure(placement).cost) > broken(baseline.cost)) return false;
    const excess = baseline.loads?.carry(mapping.flows, (task) => problem.router[placement[task]]).excess ?? 0;
    return fits(excess, baseline.excess);
  };
  const consider = (placement: TaskPlacement) => {
    const { cost, risk, robustness } = problem.measure(placement);
    if (risk === Infinity || !keepsLimits(placement)) return;
    const kept = placement.slice();
    [risk, -robustness].forEach((score, front) => fronts[front].add([cost, score], kept));
  };
  consider(first);

  const watcher = new PlacementObserver(problem, consider);
  meter.attempt(work / 10, () => citrine(problem, watcher));
  const annealer = new MappingAnnealer(problem, seededRandom(1));
  const runs = annealer.movable.length > 0 && problem.places > 1 ? HEATS : [];
  const moves = Math.min(work / WEIGHTS.length / 4 / (4 * annealer.moveWork), 100 * annealer.movable.length ** 2);
  for (const weight of WEIGHTS) {
    problem.weight = weight;
    const best = new Incumbent(problem);
    for (const placement of [first, ...fronts[0].items]) best.offer(placement);
    for (const heat of runs) consider(annealer.run(best.placement as TaskPlacement, { moves, heat }, best));
  }

  // The annealer adds up flows as if they shared no link. Its front is then improved with all flows judged together.
  const polished = polish(problem, [first, ...spread(fronts[0].items)], keepsLimits, work / 4);
  const judged = [...new Set([first, ...spread(polished), ...spread(fronts[1].items)])].flatMap(
    (placement): TradeOffPlacement[] => {
      const { routers, flows, paths } = problem.pathsFor(placement);
      if (!paths) return [];
      const pruned = prunedPaths(paths, flows, meter, work / 100);
      const cost = sumOf(flows, ({ from, to, rate }) => rate * Math.max(0, problem.routes.toward(to).hopsFrom(from)));
      const robustness = pruned && !pruned.cycle ? robustnessIndex(pruned.paths, paths) : undefined;
      return [{ routers, cost, reliability: jointReliability(paths, failure, meter, work / 50), robustness }];
    },
  );
  const robust = judged.filter(({ robustness }) => robustness !== undefined);
  return {
    byReliability: paretoFront(judged, ({ cost, reliability }) => [cost, 1 - reliability.value]),
    byRobustness: paretoFront(robust, ({ cost, robustness = 0 }) => [cost, -robustness]),
  };
}

/** Pareto local search (Paquete et al. 2004): every move of one task, from each placement that reaches the front. */
function polish(
  problem: WeightedProblem,
  seeds: TaskPlacement[],
  allowed: (placement: TaskPlacement) => boolean,
  work: number,
): TaskPlacement[] {
  const { meter, pinned, places, failure } = problem;
  const front = new ParetoFront<TaskPlacement>();
  const offer = (placement: TaskPlacement) => {
    const { paths } = problem.pathsFor(placement);
    if (paths)
      front.add(
        [problem.measure(placement).cost, -jointReliability(paths, failure, meter, JUDGING_WORK).value],
        placement,
      );
  };
  seeds.forEach(offer);
  const tried = new Set<TaskPlacement>();
  meter.attempt(work, () => {
    for (let from = front.items.at(0); from; from = front.items.find((placement) => !tried.has(placement))) {
      tried.add(from);
      for (const [task, here] of from.entries()) {
        for (let there = 0; there < places && pinned[task] < 0; there++) {
          const other = from.indexOf(there);
          const moved = from.map((place) => (place === here ? there : place === there ? here : place));
          if (!(other >= 0 && (other <= task || pinned[other] >= 0)) && allowed(moved)) offer(moved);
        }
      }
    }
  });
  return front.items;
}

/**
 * The least (1 − weight) × cost + weight × −ln reliability. Each is taken relative to its value with every pair of tasks
 * one hop apart.
 */
export function preferredAt(
  weight: number,
  front: TradeOffPlacement[],
  { flows }: Mapping,
  failure: number,
): TradeOffPlacement {
  const crossing = flows.filter(({ from, to }) => from !== to);
  const pairs = new Set(crossing.map(({ from, to }) => `${Math.min(from, to)} ${Math.max(from, to)}`)).size;
  const usualCost = sumOf(crossing, ({ rate }) => rate) || 1;
  const usualRisk = -pairs * Math.log1p(-failure) || 1;
  const risk = ({ reliability }: TradeOffPlacement) => -Math.log(Math.max(Number.MIN_VALUE, reliability.value));
  return leastBy(front, (one) => ((1 - weight) * one.cost) / usualCost + (weight * risk(one)) / usualRisk);
}

const spread = <T>(items: T[]): T[] =>
  items.length <= MOST_JUDGED
    ? items
    : upTo(MOST_JUDGED).map((step) => items[Math.round((step * (items.length - 1)) / (MOST_JUDGED - 1))]);

function placementOf({ router, pinned }: MappingProblem, routers: number[]): TaskPlacement {
  const taken = new Set(pinned);
  return Int32Array.from(routers, (wanted, task) => {
    const place =
      pinned[task] >= 0 ? pinned[task] : router.findIndex((own, index) => own === wanted && !taken.has(index));
    taken.add(place);
    return place;
  });
}

/** Sees every placement that a search makes, and keeps none. */
class PlacementObserver extends Incumbent {
  constructor(
    problem: MappingProblem,
    private readonly see: (placement: TaskPlacement) => void,
  ) {
    super(problem);
  }

  override offer(placement: TaskPlacement): void {
    this.see(placement);
  }
}
