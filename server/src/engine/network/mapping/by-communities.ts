// The mapping of Ge et al. for large networks: tasks go to communities first, and then to routers within them.
import { allowedRise, temperatureAt } from '../../math/annealing';
import { addTo, indexesByValue } from '../../math/group-by';
import { leastBy, sumOf, upTo } from '../../math/numbers';
import { drawBelow, drawFrom, seededRandom } from '../../math/random';
import { communitiesOf } from '../brain/communities';
import { gridDistance } from '../topology/topology';
import { PartialPlacement } from './partial-placement';
import type { MappingProblem, TaskPlacement } from './problem';

/** The paper's r: the steps of wire that a router's pipeline is worth. */
const STAGES = 4;

/** Its φ, which it does not give: how much more a flow between communities counts. */
const CROSSING_FACTOR = 1.5;

const MOVES_PER_TASK = 2000;

/** The first temperature over the mean cost of an edge, which keeps most of the greedy start; and the last over the first. */
const HEAT = { first: 0.25, last: 0.01 };

/** `work` bounds the annealing of the partition. */
export function mapByCommunities(problem: MappingProblem, work: number): TaskPlacement {
  const { mapping, router, places, hops, pinned, partner, meter } = problem;
  const { shape } = mapping.network;
  const side = shape.type === 'custom' ? shape.side : undefined;
  const distance = (a: number, b: number) => {
    const count = (hops[a * places + b] + hops[b * places + a]) / 2;
    return STAGES * count + (side ? gridDistance(side, router[a], router[b]) : count);
  };
  const meanDistance = (some: number[], others: number[]) => {
    meter.spend(15 * some.length * others.length);
    return sumOf(some, (a) => sumOf(others, (b) => distance(a, b))) / (some.length * others.length);
  };

  const placesAt = indexesByValue(problem.graph.size, router);
  const { members, hubs } = communitiesOf(mapping.network, meter);
  const communities = members
    .map((routers, index) => ({
      places: routers.flatMap((own) => placesAt[own]),
      hubs: hubs[index].flatMap((own) => placesAt[own].slice(0, 1)),
    }))
    .filter((one) => one.places.length > 0)
    .map((one) => ({ ...one, hubs: one.hubs.length > 0 ? one.hubs : one.places.slice(0, 1) }));
  const costs = communities.map((one) =>
    communities.map((other) =>
      one === other ? meanDistance(one.places, one.places) : CROSSING_FACTOR * meanDistance(one.hubs, other.hubs),
    ),
  );

  // The order in which tasks are placed is the paper's: the busiest, then always the one with the most traffic to those before.
  const { order, placement, taken } = new PartialPlacement(problem);
  const vacancies = communities.flatMap((one, index) => one.places.filter((place) => !taken[place]).map(() => index));
  const homes = Int32Array.from(pinned, (place) =>
    place < 0 ? -1 : communities.findIndex((one) => one.places.includes(place)),
  );
  assignCommunities(problem, order, vacancies, homes, costs, work);

  for (const task of order) {
    const home = communities[homes[task]];
    const free = home.places.filter((place) => !taken[place]);
    const edges = problem.edgesOf(task);
    const awaited = new Map<number, number>();
    for (const edge of edges.filter((one) => placement[partner[one]] < 0))
      addTo(awaited, homes[partner[edge]], problem.rateOf(edge));
    const settled = edges.filter((edge) => placement[partner[edge]] >= 0);
    const standIns = [...awaited];
    meter.spend(15 * free.length * (1 + settled.length));
    const costAt = (place: number) =>
      sumOf(settled, (edge) => problem.rateOf(edge) * distance(place, placement[partner[edge]])) +
      sumOf(standIns, ([community, rate]) => rate * meanDistance([place], communities[community].hubs));
    placement[task] = task === order[0] && order.length === problem.tasks ? home.hubs[0] : leastBy(free, costAt);
    taken[placement[task]] = 1;
  }
  return placement;
}

/** Fills in `homes`: greedily, and then by annealing over swaps. `vacancies` has the community of each free place. */
function assignCommunities(
  problem: MappingProblem,
  order: number[],
  vacancies: number[],
  homes: Int32Array,
  costs: number[][],
  work: number,
): void {
  const { firstEdge: firstTie, partner, meter } = problem;
  const costIn = (task: number, community: number) => {
    let cost = 0;
    for (let edge = firstTie[task]; edge < firstTie[task + 1]; edge++)
      if (homes[partner[edge]] >= 0) cost += problem.rateOf(edge) * costs[community][homes[partner[edge]]];
    meter.spend(10 + 4 * (firstTie[task + 1] - firstTie[task]));
    return cost;
  };
  const move = (task: number, community: number) => {
    if (task < 0) return 0;
    const change = costIn(task, community) - costIn(task, homes[task]);
    homes[task] = community;
    return change;
  };

  const vacant = indexesByValue(costs.length, vacancies);
  const occupant = new Int32Array(vacancies.length).fill(-1);
  const vacancyOf = new Int32Array(problem.tasks);
  const byRoom = upTo(costs.length).sort((a, b) => vacant[b].length - vacant[a].length);
  for (const task of order) {
    const open = byRoom.filter((community) => vacant[community].length > 0);
    homes[task] = leastBy(open, (community) => costIn(task, community));
    vacancyOf[task] = vacant[homes[task]].pop() as number;
    occupant[vacancyOf[task]] = task;
  }
  if (costs.length === 1 || order.length === 0) return;

  const random = seededRandom(1);
  const moves = Math.min(MOVES_PER_TASK * order.length, work / (60 + (16 * partner.length) / problem.tasks));
  const hot = (sumOf(order, (task) => costIn(task, homes[task])) / Math.max(1, partner.length)) * HEAT.first;
  for (let step = 0; step < moves; step++) {
    const task = drawFrom(order, random);
    const vacancy = drawBelow(vacancies.length, random);
    const other = occupant[vacancy];
    const here = homes[task];
    const there = vacancies[vacancy];
    if (here === there) continue;
    const change = move(task, there) + move(other, here);
    if (change > allowedRise(hot * temperatureAt(1, HEAT.last, step / moves), random)) {
      homes[task] = here;
      if (other >= 0) homes[other] = there;
      continue;
    }
    if (other >= 0) vacancyOf[other] = vacancyOf[task];
    occupant[vacancyOf[task]] = other;
    occupant[vacancy] = task;
    vacancyOf[task] = vacancy;
  }
}
