import { breadthFirstTree, pathIn } from '../../math/graphs/breadth-first';
import { fits, SOLVER_MARGIN } from '../../math/margins';
import { upTo } from '../../math/numbers';
import { LinearProgram, type LinearTerm } from '../../math/solver/linear-program';
import type { WorkMeter } from '../../math/work';
import { LinkSet, type NodePaths, type RouterProblem } from './link-set';

/** The program has a variable for each flow on each pair of nodes. With more than work allows, it proves nothing in time. */
const mostVariables = (work: number) => Math.sqrt(work) / 18;

/**
 * Khawaja et al.'s (2015) integer program for a router per node. It minimises the cost, or the peak load at no more
 * than `cost`. `bound` is infinite if there is no solution.
 */
export function routeExactly(
  problem: RouterProblem,
  aim: 'cost' | { cost: number },
  work: number,
  meter: WorkMeter,
): { paths?: NodePaths; bound: number } {
  const { nodes, flows, capacity, weights } = problem;
  if (flows.length * nodes * (nodes - 1) > mostVariables(work)) return { bound: 0 };
  const pairs = upTo(nodes).flatMap((from) => upTo(nodes).flatMap((to) => (from === to ? [] : [{ from, to }])));
  const program = new LinearProgram();
  const spent: LinearTerm[] = [];
  const choice = (cost: number, upper = 1) => {
    const column = program.addColumn({ cost: aim === 'cost' ? cost : 0, upper, whole: true });
    spent.push([column, cost]);
    return column;
  };
  const built = pairs.map(() => choice(weights.link));
  const taken = flows.map((flow) =>
    pairs.map(({ from, to }) => choice(weights.hop, to === flow.from || from === flow.to ? 0 : 1)),
  );
  const peak = aim === 'cost' ? undefined : program.addColumn({ cost: 1, upper: 1 });
  if (aim !== 'cost') program.addRow({ upper: aim.cost + SOLVER_MARGIN }, spent);

  flows.forEach((flow, index) => {
    for (const node of upTo(nodes)) {
      const leaving = Number(node === flow.from) - Number(node === flow.to);
      const terms = pairs.flatMap(({ from, to }, pair): LinearTerm[] =>
        from === node || to === node ? [[taken[index][pair], from === node ? 1 : -1]] : [],
      );
      program.addRow({ lower: leaving, upper: leaving }, terms);
    }
    if (flow.maxHops !== undefined)
      program.addRow(
        { upper: flow.maxHops },
        taken[index].map((column) => [column, 1]),
      );
  });
  built.forEach((link, pair) => {
    const load = flows.map(({ rate }, flow): LinearTerm => [taken[flow][pair], rate / capacity]);
    const urgent = flows.flatMap(({ priority }, flow): LinearTerm[] => (priority ? [[taken[flow][pair], 1]] : []));
    for (const terms of [load, urgent, ...taken.map((columns): LinearTerm[] => [[columns[pair], 1]])])
      program.addRow({ upper: 0 }, [...terms, [link, -1]]);
    if (peak !== undefined) program.addRow({ upper: 0 }, [...load, [peak, -1]]);
  });

  const solution = meter.attempt(5 * work, () => program.solve(meter, { nodes: work / 1e6 }));
  if (solution?.status === 'infeasible') return { bound: Infinity };
  const bound = Math.max(0, solution?.bound ?? 0) * (aim === 'cost' ? 1 : capacity);
  if (solution?.status !== 'optimal' && solution?.status !== 'limit') return { bound };
  const paths = flows.map(({ from, to }, flow) => {
    // A solution may hold idle cycles, which a search from the source leaves out.
    const used = pairs.filter((_, pair) => solution.values[taken[flow][pair]] > 0.5);
    const tree = breadthFirstTree([from], (node) => used.filter((pair) => pair.from === node).map((pair) => pair.to));
    return pathIn(tree, to);
  });
  // The solver's tolerance is wider than ours.
  return { paths: fits(new LinkSet(problem, paths).peak, capacity) ? paths : undefined, bound };
}
