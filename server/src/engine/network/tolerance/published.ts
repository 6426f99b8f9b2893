// The link-fault-tolerant topologies of Shah et al., which have a router for each task.
import { hopsFrom } from '../../math/graphs/breadth-first';
import { distinctLinks, neighboursOf, type Pair } from '../../math/graphs/neighbours';
import { leastBy, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';

/**
 * The links to add. Those given come heaviest first. Across each that is still a bridge, the end with fewer links is
 * joined to the poorest neighbour of the other. The paper's line 9 names a link that exists already.
 */
export function poorestNeighbourLinks(routers: number, links: readonly Pair[], meter: WorkMeter): Pair[] {
  const neighbours = neighboursOf(routers, links);
  const added: Pair[] = [];
  const add = (a: number, b: number) => {
    added.push([a, b]);
    neighbours[a].push(b);
    neighbours[b].push(a);
  };
  const poorest = (some: number[]) => leastBy(some, (router) => neighbours[router].length * routers + router);
  const goRound = ([a, b]: Pair) => {
    if (hopsFrom(neighbours, a, meter, (from, to) => from !== a || to !== b)[b] < Infinity) return;
    const poor = poorest([a, b]);
    const others = neighbours[a + b - poor].filter((router) => router !== poor);
    if (others.length > 0) add(poor, poorest(others));
  };
  const isLone = (ends: Pair) => ends.every((router) => neighbours[router].length === 1);
  links.forEach(goRound);
  for (const pair of routers > 2 ? links.filter(isLone) : []) {
    meter.spend(30 * routers);
    const third = poorest(upTo(routers).filter((router) => !pair.includes(router)));
    // An earlier pair may have been joined to this one.
    if (isLone(pair)) pair.forEach((router) => add(router, third));
    else goRound(pair);
  }
  return added;
}

/** Router i is linked to 2i and 2i + 1, modulo their number. */
export function deBruijnLinks(routers: number): Pair[] {
  return distinctLinks(
    routers,
    upTo(2 * routers).map((arc): Pair => [arc >> 1, arc % routers]),
  );
}
