import { leastBy, upTo } from '../../math/numbers';
import type { Incumbent } from './incumbent';
import { PartialPlacement } from './partial-placement';
import type { MappingProblem } from './problem';

/**
 * Citrine (Janidarmian et al. 2010), for communication cost alone: each task in turn goes on every free place that is
 * nearest to its heaviest placed partner. Returns the number of placements made.
 */
export function citrine(problem: MappingProblem, incumbent: Incumbent): number {
  const { hops, places } = problem;
  const partial = new PartialPlacement(problem);
  const steps = placingOrder(problem);
  let leaves = 0;
  const descend = (depth: number): void => {
    if (depth === steps.length) {
      leaves++;
      return incumbent.offer(partial.placement, partial.cost);
    }
    const { child, parent } = steps[depth];
    const before = partial.cost;
    let options = partial.freePlaces();
    if (parent === undefined) options = problem.distinctPlaces();
    else {
      const distance = (place: number) => hops[partial.placement[parent] * places + place];
      const least = distance(leastBy(options, distance));
      problem.meter.spend(100 + 8 * options.length);
      options = options.filter((place) => distance(place) === least);
    }
    for (const place of options) {
      partial.place(child, place);
      descend(depth + 1);
      partial.remove(child, before);
    }
  };
  descend(0);
  return leaves;
}

/** The paper has no rule for ties. This one gives its counts: higher ranking, then lower child, then lower parent. */
function placingOrder(problem: MappingProblem): { child: number; parent?: number }[] {
  const { tasks, pinned, partner, traffic } = problem;
  const waiting = new Set(upTo(tasks).filter((task) => pinned[task] < 0));
  const pull = upTo(tasks).map(() => ({ rate: 0, parent: Infinity }));
  const attach = (parent: number) => {
    for (const edge of problem.edgesOf(parent)) {
      const rate = problem.rateOf(edge);
      const known = pull[partner[edge]];
      if (rate > known.rate || (rate === known.rate && parent < known.parent)) pull[partner[edge]] = { rate, parent };
    }
  };
  const placed = upTo(tasks).filter((task) => pinned[task] >= 0);
  placed.forEach(attach);
  const heaviestFlow = (task: number) =>
    problem.edgesOf(task).reduce((most, edge) => Math.max(most, problem.rateOut[edge], problem.rateIn[edge]), 0);
  problem.meter.spend(10 * tasks * tasks);

  return upTo(waiting.size).map(() => {
    const strength = placed.length === 0 ? upTo(tasks).map(heaviestFlow) : pull.map(({ rate }) => rate);
    const child = [...waiting].reduce((best, task) =>
      (strength[task] - strength[best] || traffic[task] - traffic[best]) > 0 ? task : best,
    );
    // A part of the graph that has no edge to anything placed starts beside the last task.
    const parent = pull[child].parent < Infinity ? pull[child].parent : placed.at(-1);
    waiting.delete(child);
    placed.push(child);
    attach(child);
    return { child, parent };
  });
}
