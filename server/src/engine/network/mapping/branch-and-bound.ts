import TinyQueue from 'tinyqueue';
import { leastBy, sum, sumOf, upTo } from '../../math/numbers';
import type { Incumbent } from './incumbent';
import { PartialPlacement } from './partial-placement';
import { NO_ROUTE, type MappingProblem } from './problem';

/** Mirroring a placement keeps its cost, but not which links it loads. */
const firstPlaces = (partial: PartialPlacement, incumbent: Incumbent) =>
  incumbent.loads
    ? partial.freePlaces()
    : partial.problem.distinctPlaces().filter((place) => partial.taken[place] === 0);

/** Depth first. If it returns, the incumbent is optimal. */
export function prove(problem: MappingProblem, incumbent: Incumbent): true {
  const partial = new PartialPlacement(problem);
  const { order } = partial;
  const descend = (depth: number): void => {
    if (depth === order.length) return incumbent.offer(partial.placement, partial.cost);
    const task = order[depth];
    const before = partial.cost;
    const free = depth === 0 ? firstPlaces(partial, incumbent) : partial.freePlaces();
    const options = free.map((place) => ({ place, cost: partial.costAt(task, place) })).sort((a, b) => a.cost - b.cost);
    problem.meter.spend(40 * free.length);
    for (const { place, cost } of options) {
      if (before + cost >= incumbent.ceiling) break;
      partial.place(task, place);
      if (partial.lowerBound(depth + 1, incumbent.ceiling) < incumbent.ceiling) descend(depth + 1);
      partial.remove(task, before);
    }
  };
  descend(0);
  return true;
}

/**
 * The search of Ababei et al. (2011), for energy alone: the node of lowest bound first, each finished greedily for an
 * upper bound. If it returns, the incumbent is optimal.
 */
export function bestFirst(problem: MappingProblem, incumbent: Incumbent): true {
  const partial = new PartialPlacement(problem);
  const { order, cost: pinnedCost } = partial;
  incumbent.offer(partial.completed(0));
  const queue = new TinyQueue([{ bound: 0, places: [] as number[] }], (a, b) => a.bound - b.bound);
  for (let node = queue.pop(); node && node.bound < incumbent.ceiling; node = queue.pop()) {
    const depth = node.places.length;
    if (depth === order.length) continue;
    node.places.forEach((place, index) => partial.place(order[index], place));
    const before = partial.cost;
    for (const place of depth === 0 ? firstPlaces(partial, incumbent) : partial.freePlaces()) {
      partial.place(order[depth], place);
      const bound = partial.lowerBound(depth + 1, incumbent.ceiling);
      if (bound < incumbent.ceiling) {
        incumbent.offer(partial.completed(depth + 1));
        queue.push({ bound, places: [...node.places, place] });
      }
      partial.remove(order[depth], before);
    }
    for (const task of order.slice(0, depth)) partial.remove(task, pinnedCost);
  }
  return true;
}

/**
 * No placement costs less. After Gilmore (1962) and Lawler (1963): each task has its heaviest partners on the nearest
 * places, at the place where that is cheapest.
 */
export function lowerBoundOf(problem: MappingProblem): number {
  const { tasks, places, hops, pinned } = problem;
  const rates = upTo(tasks).map((task) =>
    problem
      .edgesOf(task)
      .map((edge) => problem.rateOf(edge))
      .sort((a, b) => b - a),
  );
  const most = rates.reduce((length, own) => Math.max(length, own.length), 0);
  const nearest = upTo(places).map((here) => {
    const either = Uint16Array.from(upTo(places), (there) =>
      there === here ? NO_ROUTE : Math.min(hops[here * places + there], hops[there * places + here]),
    );
    return [...either.sort().subarray(0, most)].map((count) => (count === NO_ROUTE ? 0 : count));
  });
  problem.meter.spend(20 * hops.length);
  const patterns = [...new Map(nearest.map((pattern) => [pattern.join(), pattern])).values()];
  const halves = rates.map((own, task) => {
    const costWith = (pattern: number[]) => sumOf(own, (rate, rank) => rate * pattern[rank]);
    return costWith(pinned[task] >= 0 ? nearest[pinned[task]] : leastBy(patterns, costWith)) / 2;
  });
  return sum(halves);
}
