import { sumOf } from '../../math/numbers';
import { seededRandom } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { routesEachFlow } from '../routing/routing';
import { MappingAnnealer } from './annealing';
import { bestFirst, lowerBoundOf, prove } from './branch-and-bound';
import { mapByCommunities } from './by-communities';
import { citrine } from './citrine';
import { embed } from './embedding';
import { Incumbent } from './incumbent';
import { PartialPlacement } from './partial-placement';
import { MappingProblem, type Mapping, type TaskPlacement } from './problem';
import { scorePlacement } from './score';

export const MAPPING_METHODS = ['best', 'citrine', 'branch_and_bound', 'communities'] as const;
export type MappingMethod = (typeof MAPPING_METHODS)[number];

export interface FoundPlacement {
  /** By task. */
  routers: number[];
  /** No placement that keeps to the pins and limits costs less. */
  lowerBound: number;
}

/** The share of the work that a published method gets. `best` gives each the same, and so is never worse. */
const PUBLISHED_SHARE = 0.06;

/** There must be a place for every task. */
export function findPlacement(
  mapping: Mapping,
  method: MappingMethod,
  work: number,
  meter: WorkMeter,
  onImprovement?: (cost: number) => void,
): FoundPlacement {
  const { network, bandwidths, flows } = mapping;
  const limited = bandwidths.usual !== undefined || Object.keys(bandwidths.own).length > 0;
  if (!limited || !routesEachFlow(network.routing)) return searchPlacement(mapping, method, work, meter, onImprovement);

  // Flows may be routed round a full link, so only a search that ignores bandwidths gives a bound.
  const unlimited = { ...mapping, bandwidths: { own: {} } };
  const judged = (routers: number[], problem = mapping) => {
    const { hops, channels } = scorePlacement(problem, routers, [], meter);
    const broken = flows.filter(({ maxHops = Infinity }, flow) => hops[flow] < 0 || hops[flow] > maxHops).length;
    const excess = sumOf(channels, ({ load, link, flows: on }) =>
      on ? load - (bandwidths.own[link] ?? bandwidths.usual) : 0,
    );
    return { routers, broken, excess, cost: sumOf(flows, ({ rate }, flow) => rate * Math.max(0, hops[flow])) };
  };
  const free = searchPlacement(unlimited, method, work, meter, onImprovement);
  const found = [judged(free.routers)];
  if (found[0].excess === 0 && found[0].cost <= judged(free.routers, unlimited).cost) return free;
  const others =
    method === 'best'
      ? MAPPING_METHODS.filter((other) => other !== 'communities' || network.shape.type === 'custom')
      : [method];
  for (const other of others) {
    found.push(judged(searchPlacement(mapping, other, work / 2, meter).routers));
    if (other !== method) found.push(judged(searchPlacement(unlimited, other, work, meter).routers));
  }
  found.sort((a, b) => a.broken - b.broken || a.excess - b.excess || a.cost - b.cost);
  return { routers: found[0].routers, lowerBound: free.lowerBound };
}

/** Every flow takes the route that the network's tables give it. */
function searchPlacement(
  mapping: Mapping,
  method: MappingMethod,
  work: number,
  meter: WorkMeter,
  onImprovement?: (cost: number) => void,
): FoundPlacement {
  const problem = new MappingProblem(mapping, meter);
  const incumbent = new Incumbent(problem, onImprovement);
  const lowerBound = lowerBoundOf(problem);
  const published = (search: (problem: MappingProblem, incumbent: Incumbent) => unknown) => {
    const own = new Incumbent(problem);
    const finished = meter.attempt(PUBLISHED_SHARE * work, () => search(problem, own)) === true;
    incumbent.offer(own.placement ?? new PartialPlacement(problem).completed(0));
    return finished;
  };

  let proven = false;
  if (method === 'communities' || (method === 'best' && mapping.network.shape.type === 'custom'))
    incumbent.offer(mapByCommunities(problem, PUBLISHED_SHARE * work));
  if (method === 'best') {
    proven =
      searchAndProve(problem, incumbent, lowerBound, (1 - 2 * PUBLISHED_SHARE) * work) ||
      published(citrine) ||
      published(bestFirst);
  } else if (method !== 'communities') proven = published(method === 'citrine' ? citrine : bestFirst);
  const routers = Array.from(incumbent.placement as TaskPlacement, (place) => problem.router[place]);
  const valid = incumbent.excess === 0 && incumbent.cost < problem.penalty;
  return { routers, lowerBound: proven && valid ? incumbent.cost : lowerBound };
}

/** Problems with more tasks than this are not worth trying to prove. */
const PROVABLE_TASKS = 30;

/** Runs in turn: the power that the rates are raised to, and whether the best placement is melted or only warmed. */
const RUNS = [
  { exponent: 1, heat: 0.3 },
  { exponent: 1, heat: 1 },
  { exponent: 0.5, heat: 0.7 },
  { exponent: 0.35, heat: 0.6 },
];

/** The shares of the work for the rounds of a problem that may be proven, and how each is split. */
const ROUND_SHARES = [1 / 1024, 1 / 256, 1 / 64, 1 / 16, 1 / 4, 2 / 3];
const ANNEALING_SHARE = 0.7;
const PROOF_SHARE = 0.3;

/** A round has work for at least this many runs. A small problem gains nothing from more moves than these. */
const RUNS_PER_ROUND = 3.5;
const MOVES_PER_TASK_SQUARED = 40;

/** A run that prices overloads has slow moves, so it divides their number; and in a large problem its heat too. */
const OVERLOAD_RUN = { fewerMoves: 40, lessHeat: 20 };

/** The short, cool run at the true rates that follows one at smoothed rates. */
const POLISHING_RUN = { fewerMoves: 8, heat: 0.03 };

/** Anneals in rounds that each take four times the work, and after each tries for a proof. Easy cases so end early. */
function searchAndProve(problem: MappingProblem, incumbent: Incumbent, lowerBound: number, work: number): boolean {
  const { meter } = problem;
  const annealer = new MappingAnnealer(problem, seededRandom(1));
  const { movable, moveWork } = annealer;
  const isTight = () => incumbent.ceiling <= lowerBound;
  incumbent.offer(new PartialPlacement(problem).completed(0));
  if (movable.length === 0 || isTight()) return true;
  const provable = movable.length <= PROVABLE_TASKS;
  if (!provable) embed(problem, incumbent);

  let run = 0;
  let overloaded = false;
  for (const share of provable ? ROUND_SHARES : [1]) {
    const end = meter.spent + share * work * (provable ? ANNEALING_SHARE : 1);
    const moves = Math.min((share * work) / moveWork / RUNS_PER_ROUND, MOVES_PER_TASK_SQUARED * movable.length ** 2);
    for (; meter.spent + moves * moveWork < end && !isTight(); run++) {
      const { exponent, heat } = RUNS[run % RUNS.length];
      const start = incumbent.placement as TaskPlacement;
      // Once a link has been overloaded, most runs price that too.
      overloaded ||= run > 0 && incumbent.excess > 0;
      const loads: Incumbent['loads'] = overloaded && run % 3 > 0 ? incumbent.loads : undefined;
      annealer.weigh(loads ? 1 : exponent);
      // Those runs are short, and a large placement would not recover from much heat.
      const schedule = loads
        ? { moves: moves / OVERLOAD_RUN.fewerMoves, heat: provable ? heat : heat / OVERLOAD_RUN.lessHeat, loads }
        : { moves, heat };
      const placement = annealer.run(start, schedule, incumbent);
      if (loads || exponent === 1) continue;
      annealer.weigh(1);
      annealer.run(placement, { moves: moves / POLISHING_RUN.fewerMoves, heat: POLISHING_RUN.heat }, incumbent);
    }
    if (isTight() || (provable && meter.attempt(PROOF_SHARE * share * work, () => prove(problem, incumbent))))
      return true;
  }
  return false;
}
