import { NOISE_MARGIN } from '../../math/margins';
import { leastBy, sum, upTo } from '../../math/numbers';
import { seededRandom } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { lowerBoundOf } from './bounds';
import { shortestPlan } from './branch-and-bound';
import { listSchedule, type Policy, type SchedulePlan } from './list-scheduler';
import { dagOf, upwardRanks, type Dag, type TaskGraph } from './task-graph';
import { transfersOf, transferTime, type LoadBottleneck, type Machine, type Transfers } from './transfers';

const PUBLISHED = ['heft', 'greedy', 'dynamic', 'random'] as const;
export const SCHEDULE_METHODS = ['best', ...PUBLISHED] as const;
type ScheduleMethod = (typeof SCHEDULE_METHODS)[number];

export interface ScheduleProblem {
  /** It has no cycle. */
  graph: TaskGraph;
  machine: Machine;
  method: ScheduleMethod;
  /** In hops, for `dynamic`. */
  stepSize: number;
  /** For `random`. */
  seed: number;
}

/** In nanoseconds. */
export interface Schedule {
  /** By task. */
  cores: number[];
  starts: number[];
  /** By edge. */
  delays: number[];
  makespan: number;
  lowerBound: number;
  /** Of every method that was run. */
  makespans: Partial<Record<ScheduleMethod, number>>;
  bottleneck?: LoadBottleneck;
}

/** The most tasks for which `best` tries for a proof. */
const MOST_PROVEN = 30;

/** `best` stops improving once it has spent `work` on list schedules, and half as much on a proof. */
export function findSchedule(problem: ScheduleProblem, work: number, meter: WorkMeter): Schedule {
  const { graph, machine, method, stepSize, seed } = problem;
  meter.spend(100 * (graph.times.length + graph.from.length));
  const dag = dagOf(graph);
  const transfers = transfersOf(machine, meter);
  let lowerBound = lowerBoundOf(dag, transfers.cores, transfers.least, meter);
  const deadline = meter.spent + work;

  const cores = upTo(transfers.cores);
  const shortestFirst = dag.times.map((time) => -time);
  const policies: Record<(typeof PUBLISHED)[number], () => Policy> = {
    heft: () => ({ cores, priorities: upwardRanks(dag, (edge) => dag.sizes[edge] * transfers.mean), insertion: true }),
    greedy: () => ({ cores, priorities: shortestFirst }),
    dynamic: () => ({ cores, priorities: shortestFirst, stepSize }),
    random: () => ({ cores, priorities: shortestFirst, random: seededRandom(seed) }),
  };
  const run = scheduler(dag, transfers, meter);
  const plans = (method === 'best' ? PUBLISHED : [method]).map((name) => ({ name, plan: run(policies[name]()) }));
  let { plan } = leastBy(plans, (one) => one.plan.makespan);
  if (method === 'best') plan = improve(plan, { dag, transfers, run, lowerBound, deadline, work }, meter);
  if (method === 'best' && dag.times.length <= MOST_PROVEN && plan.makespan > lowerBound) {
    const searched = shortestPlan(dag, transfers, plan, work / 2, meter);
    ({ plan } = searched);
    if (searched.optimal) lowerBound = plan.makespan;
  }

  return {
    cores: [...plan.cores],
    starts: [...plan.starts],
    delays: dag.sizes.map((_, edge) => delayIn(plan, dag, transfers, edge)),
    makespan: plan.makespan,
    lowerBound: Math.min(lowerBound, plan.makespan),
    makespans: Object.fromEntries([...plans, { name: method, plan }].map((one) => [one.name, one.plan.makespan])),
    bottleneck: transfers.bottleneck,
  };
}

function delayIn({ cores }: SchedulePlan, { from, to, sizes }: Dag, transfers: Transfers, edge: number): number {
  return transferTime(sizes[edge], transfers.perByte[cores[from[edge]] * transfers.cores + cores[to[edge]]]);
}

/**
 * Where routes are missing, a task's inputs may have no core in common. The run is then repeated on the cores that reach
 * one hub, which can take any task.
 */
function scheduler(dag: Dag, transfers: Transfers, meter: WorkMeter): (policy: Policy) => SchedulePlan {
  const { cores: count, perByte } = transfers;
  const reaching = (hub: number, cores: readonly number[]) =>
    cores.filter((core) => perByte[core * count + hub] < Infinity);
  return (policy) => {
    const plan = listSchedule(dag, transfers, policy, meter);
    if (plan) return plan;
    meter.spend(4 * count * count);
    const hub = leastBy(policy.cores, (core) => -reaching(core, policy.cores).length);
    return listSchedule(dag, transfers, { ...policy, cores: reaching(hub, policy.cores) }, meter) as SchedulePlan;
  };
}

interface ImprovementSearch {
  dag: Dag;
  transfers: Transfers;
  run: (policy: Policy) => SchedulePlan;
  lowerBound: number;
  deadline: number;
  work: number;
}

/** Each round counts as at least this much work, so that small graphs end soon. */
const ROUND_WORK = 4e5;

/** The range over which ranks are scattered, as a share. Every fourth round is shaken hard, to leave a local optimum. */
const RANK_NOISE = { usual: 0.3, shaken: 1 };

/** HEFT again, from the middle of the chip, with ranks that learn from the delays of the best schedule so far. */
function improve(
  start: SchedulePlan,
  { dag, transfers, run, lowerBound, deadline, work }: ImprovementSearch,
  meter: WorkMeter,
): SchedulePlan {
  const cores = centralFirst(transfers, meter);
  const random = seededRandom(1);
  let best = start;
  const offer = (priorities: Float64Array, used = cores) => {
    const plan = run({ cores: used, priorities, insertion: true });
    if (plan.makespan <= best.makespan) best = plan;
  };
  const nearRanks = upwardRanks(dag, (edge) => dag.sizes[edge] * transfers.least);
  offer(nearRanks);
  // Where transfers dwarf the tasks, fewer cores do better, and at worst one.
  if (sum(dag.times) < best.makespan) offer(nearRanks, cores.slice(0, 1));

  const isOpen = () => best.makespan > lowerBound * (1 + NOISE_MARGIN) && meter.spent < deadline;
  for (let round = 0; round < work / ROUND_WORK && isOpen(); round++) {
    const learnt = random();
    const noise = round % 4 === 3 ? RANK_NOISE.shaken : RANK_NOISE.usual * random() ** 2;
    const delay = (edge: number) =>
      learnt * delayIn(best, dag, transfers, edge) + (1 - learnt) * dag.sizes[edge] * transfers.least;
    const ranks = upwardRanks(dag, delay).map((rank) => rank * (1 + noise * (random() - 0.5)));
    offer(ranks, round % 8 === 5 ? cores.slice(0, Math.ceil(cores.length ** random())) : cores);
  }
  return best;
}

/** Those that reach the most others, and then the soonest. */
function centralFirst({ cores, perByte, mean }: Transfers, meter: WorkMeter): number[] {
  meter.spend(cores * cores);
  const remoteness = upTo(cores).map((core) => {
    let total = 0;
    for (let other = 0; other < cores; other++) total += Math.min(perByte[core * cores + other], cores * mean);
    return total;
  });
  return upTo(cores).sort((a, b) => remoteness[a] - remoteness[b]);
}
