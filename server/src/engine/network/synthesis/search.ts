import type { Pair } from '../../math/graphs/neighbours';
import { largest, upTo } from '../../math/numbers';
import { seededRandom } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { findPlacement } from '../mapping/search';
import { deBruijnLinks, poorestNeighbourLinks } from '../tolerance/published';
import { NetworkAnnealer } from './annealing';
import { assess, BestDesign, compare, isClean, mappingOf, networkOf, type DesignAssessment } from './assessment';
import { clusteredDesign } from './clustering';
import {
  chordedRing,
  completeDesign,
  connectComponents,
  mergeRouters,
  packedDesign,
  withoutBridges,
} from './completion';
import {
  edgesByTask,
  edgesOf,
  fewestRouters,
  priceOf,
  tasksByAttachment,
  usedPorts,
  type NetworkDesign,
  type SynthesisProblem,
} from './design';
import { clusterSize, leastWeightedHops, Partitions } from './partitions';
import { proveNetwork } from './proof';

export const SYNTHESIS_METHODS = ['best', 'clustered', 'poorest_neighbour', 'de_bruijn'] as const;
export type SynthesisMethod = (typeof SYNTHESIS_METHODS)[number];

export interface SynthesisResult extends DesignAssessment {
  /** No network that keeps the limits has a lower objective. */
  lowerBound: number;
}

/** Problems with more tasks than this are not worth trying to prove. */
const PROVABLE_TASKS = 20;

/** The shares of the work for the rounds of a problem that may be proven, and for the one round of any other. */
const ROUND_SHARES = [1 / 1024, 1 / 256, 1 / 64, 1 / 16, 1 / 4, 2 / 3];
const SINGLE_ROUND_SHARE = 0.95;

/** The work has room for this many of the longest runs. A small problem gains nothing from runs longer than these. */
const LONG_RUNS = 3.5;
const RUN_WORK_PER_TASK_CUBED = 4000;

/** A round has work for just over two runs, and for no more than thirty of the longest. */
const RUNS_PER_ROUND = { fewest: 2.1, most: 30 };

/** Runs in turn: whether it starts from a well-linked network in place of the best one, and how hot. */
const RUNS = [
  { fresh: false, heat: 0.5 },
  { fresh: true, heat: 0.25 },
  { fresh: false, heat: 0.15 },
];

/** There must be a task. Only Shah's two methods may give a router more ports than the problem allows. */
export function synthesise(
  problem: SynthesisProblem,
  method: SynthesisMethod,
  work: number,
  meter: WorkMeter,
  onImprovement?: (best: DesignAssessment) => void,
): SynthesisResult {
  const { tasks, ports, objective, faultTolerant } = problem;
  const routers = tasks <= ports ? 1 : fewestRouters(problem);
  const lowerBound =
    routers === 1
      ? objective.router
      : priceOf(objective, leastWeightedHops(problem, meter), routers, routers - Number(!faultTolerant));
  const first = assess(
    problem,
    method === 'best' || method === 'clustered'
      ? clusteredDesign(problem, meter)
      : routerForEach(problem, method, meter),
    meter,
  );
  if (method !== 'best' || routers === 1) return { ...first, lowerBound };

  const incumbent = new BestDesign(problem, first, meter, onImprovement);
  const byTask = edgesByTask(tasks, edgesOf(problem.flows));
  const order = tasksByAttachment(byTask, meter);
  incumbent.offer(packedDesign(problem, order));
  for (const other of byTask.every(({ length }) => length < ports)
    ? (['poorest_neighbour', 'de_bruijn'] as const)
    : (['de_bruijn'] as const)) {
    const design = routerForEach(problem, other, meter);
    if (largest(usedPorts(design)) <= ports) incumbent.offer(design);
  }

  const annealer = new NetworkAnnealer(problem, seededRandom(1), meter);
  const anneal = (start: NetworkDesign, units: number, heat: number) =>
    incumbent.offer(mergeRouters(annealer.run(start, units, heat), problem, meter));
  // Annealing seldom turns a tree into a well-linked network, so some runs start from one.
  const size = Math.max(1, (ports >> 1) - 1);
  const linked = faultTolerant ? chordedRing(problem, order, size) : clusteredDesign(problem, meter, size);
  incumbent.offer(linked);
  const partitions = tasks <= PROVABLE_TASKS ? new Partitions(order, byTask, clusterSize(problem), meter) : undefined;
  const longestRun = Math.min(work / LONG_RUNS, RUN_WORK_PER_TASK_CUBED * tasks ** 3);
  let run = 0;
  let proven: number | undefined;
  // Rounds grow fourfold, each with a try for a proof, so that easy cases end early.
  for (const share of partitions ? ROUND_SHARES : [SINGLE_ROUND_SHARE]) {
    const budget = Math.min(share * work * (partitions ? 0.5 : 1), RUNS_PER_ROUND.most * longestRun);
    const units = Math.min(longestRun, budget / RUNS_PER_ROUND.fewest);
    for (const end = meter.spent + budget; meter.spent + units < end; run++) {
      const { fresh, heat } = RUNS[run % RUNS.length];
      anneal(fresh && (objective.hop > 0 || !isClean(incumbent.best)) ? linked : incumbent.best, units, heat);
    }
    proven = partitions && meter.attempt((share * work) / 2, () => proveNetwork(incumbent, partitions));
    if (proven !== undefined) break;
  }
  const cost = () =>
    priceOf(objective, incumbent.best.weightedHops, incumbent.best.routers, incumbent.best.links.length);
  // A cold run takes out the routers and links that nothing needs.
  anneal(incumbent.best, Math.min(longestRun, work / 50), 0);
  if (proven === undefined)
    meter.attempt(work / 10, () => incumbent.offer(placedAgain(problem, incumbent.best, work / 20, meter)));
  const bound = Math.max(lowerBound, proven !== undefined && proven < Infinity ? proven : 0);
  return { ...incumbent.best, lowerBound: isClean(incumbent.best) && compare(bound, cost()) >= 0 ? cost() : bound };
}

/** The same network with the tasks where a mapping's search would put them. */
function placedAgain(
  problem: SynthesisProblem,
  design: DesignAssessment,
  work: number,
  meter: WorkMeter,
): NetworkDesign {
  const places = usedPorts({ ...design, links: [] });
  const mapping = { ...mappingOf(problem, networkOf(design, design.routing)), places };
  return { ...design, attach: findPlacement(mapping, 'best', work, meter).routers };
}

/** Shah et al. leave apart what shares no flow, and set no limit on ports. Here all is connected, with no bridge. */
function routerForEach(
  { tasks, flows, faultTolerant }: SynthesisProblem,
  method: SynthesisMethod,
  meter: WorkMeter,
): NetworkDesign {
  const native = edgesOf(flows).map(({ a, b }): Pair => [a, b]);
  const links =
    method === 'de_bruijn' ? deBruijnLinks(tasks) : [...native, ...poorestNeighbourLinks(tasks, native, meter)];
  const ports = 4 * tasks;
  const whole = connectComponents({ routers: tasks, attach: upTo(tasks), links }, ports, meter) as NetworkDesign;
  return completeDesign(withoutBridges(whole, ports, meter), { ports, faultTolerant }, meter) as NetworkDesign;
}
