// Slow and obvious graph routines, to check the engine's against. Links are pairs that go both ways.
import fc from 'fast-check';
import { randomSource } from './random.mjs';

export const range = (count) => Array.from({ length: count }, (_, index) => index);

/** Floyd and Warshall. */
export function distances(routers, links) {
  const hops = range(routers).map((a) => range(routers).map((b) => (a === b ? 0 : Infinity)));
  for (const [a, b] of links) hops[a][b] = hops[b][a] = 1;
  for (let via = 0; via < routers; via++)
    for (const row of hops) for (let to = 0; to < routers; to++) row[to] = Math.min(row[to], row[via] + hops[via][to]);
  return hops;
}

export function reached(links, from) {
  const found = new Set([from]);
  for (const router of found) for (const [a, b] of links) if (a === router || b === router) found.add(a + b - router);
  return found;
}

export const bridgesOf = (links) => links.filter(([a, b], link) => !reached(links.toSpliced(link, 1), a).has(b));

export function cutRoutersOf(routers, links) {
  return range(routers).filter((router) => {
    const around = links.filter((ends) => ends.includes(router)).map(([a, b]) => a + b - router);
    const left = reached(
      links.filter((ends) => !ends.includes(router)),
      around[0],
    );
    return around.some((other) => !left.has(other));
  });
}

export const allPairs = (routers) => range(routers).flatMap((b) => range(b).map((a) => [a, b]));

export const degreesOf = (routers, links) =>
  range(routers).map((router) => links.filter((ends) => ends.includes(router)).length);

/** Each router hangs on a random earlier one. */
export function randomTree(routers, seed) {
  const { uniform } = randomSource(seed);
  return range(routers - 1).map((index) => [Math.floor(uniform() * (index + 1)), index + 1]);
}

/** Any graph; or, if `joined`, a connected one. */
export const graphs = (most, joined) =>
  fc.integer({ min: 3, max: most }).chain((routers) =>
    fc.tuple(fc.subarray(allPairs(routers), { maxLength: routers }), fc.nat(1000)).map(([some, seed]) => ({
      routers,
      links: [
        ...new Map([...(joined ? randomTree(routers, seed) : []), ...some].map((ends) => [ends.join(), ends])).values(),
      ],
    })),
  );

export const networkOf = ({ routers, links }, routing) => ({
  shape: { type: 'custom', routers, links: links.map(([from, to]) => ({ from, to, twoWay: true })) },
  routing,
  virtualChannels: 1,
  deadRouters: [],
  deadLinks: [],
});

/** A video decoder of 12 tasks. */
export const DECODER = [
  [0, 1, 70],
  [1, 2, 362],
  [2, 3, 362],
  [3, 4, 362],
  [3, 5, 49],
  [5, 4, 27],
  [4, 6, 357],
  [6, 7, 353],
  [11, 6, 16],
  [7, 8, 300],
  [8, 9, 313],
  [9, 10, 313],
  [10, 9, 94],
  [10, 7, 500],
  [9, 11, 16],
].map(([from, to, rate]) => ({ from, to, rate }));
