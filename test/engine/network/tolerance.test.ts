import fc from 'fast-check';
import { expect, test } from 'vitest';
import { neighboursOf } from '../../../server/src/engine/math/graphs/neighbours';
import { connectivityOf } from '../../../server/src/engine/math/graphs/connectivity';
import { sumOf } from '../../../server/src/engine/math/numbers';
import { shuffle } from '../../../server/src/engine/math/random';
import { fewestLinks, linksRoundRouters } from '../../../server/src/engine/network/tolerance/augmentation';
import { worstFailure } from '../../../server/src/engine/network/tolerance/failure';
import { deBruijnLinks, poorestNeighbourLinks } from '../../../server/src/engine/network/tolerance/published';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { expectNear } from '../../support/numbers';
import {
  allPairs,
  bridgesOf,
  cutRoutersOf,
  degreesOf,
  distances,
  graphs,
  randomTree,
  range,
} from '../../support/plain-graphs.mjs';
import { randomSource } from '../../support/random.mjs';

const meter = new WorkMeter();
const open = (routers, links, room = range(routers).map(() => 99)) => ({ links, lengths: links.map(() => 1), room });
const path = range(7).map((router) => [router, router + 1]);
const isSimple = (links) =>
  new Set(links.map((ends) => ends.toSorted().join())).size === links.length && links.every(([a, b]) => a !== b);

test('bridges and cut routers are those whose removal parts their neighbours', () => {
  fc.assert(
    fc.property(graphs(9), ({ routers, links }) => {
      const { bridges, cutNodes } = connectivityOf(neighboursOf(routers, links), meter);
      expect(bridges.map((ends) => ends.toSorted()).sort()).toEqual(bridgesOf(links).sort());
      expect(cutNodes.sort()).toEqual(cutRoutersOf(routers, links));
    }),
  );
});

test.each([
  ['a path of 8', 8, path, 13, 8],
  ['a star with 6 leaves', 7, range(6).map((leaf) => [0, leaf + 1]), 9, 9],
  ['a ring of 7 with a tail', 8, [...path, [0, 6]], 9, 9],
])("%s, by Shah's rule and with the fewest links", (_, routers, links, published, fewest) => {
  expect(links.length + poorestNeighbourLinks(routers, links, meter).length).toBe(published);
  expect(links.length + fewestLinks(open(routers, links), meter).length).toBe(fewest);
});

test("de Bruijn's graphs have the links of Shah's Table III, and no bridge", () => {
  expect([8, 24, 30, 64, 128].map((routers) => deBruijnLinks(routers).length)).toEqual([13, 44, 56, 125, 253]);
  for (const routers of [8, 24, 30]) expect(bridgesOf(deBruijnLinks(routers))).toEqual([]);
});

test('the poorest-neighbour rule leaves no bridge, and nothing for a second run', () => {
  fc.assert(
    fc.property(graphs(10), ({ routers, links }) => {
      const added = poorestNeighbourLinks(routers, links, meter);
      const degrees = degreesOf(routers, links);
      const lonePairs = links.filter((ends) => ends.every((router) => degrees[router] === 1));
      expect([bridgesOf([...links, ...added]), isSimple([...links, ...added])]).toEqual([[], true]);
      expect(added.length).toBeLessThanOrEqual(bridgesOf(links).length + lonePairs.length);
      expect(poorestNeighbourLinks(routers, [...links, ...added], meter)).toEqual([]);
    }),
  );
});

test('a tree needs half as many links as it has leaves', () => {
  for (const seed of range(8)) {
    const tree = randomTree(40, seed);
    const added = fewestLinks(open(40, tree), meter);
    expect(added.length).toBe(Math.ceil(degreesOf(40, tree).filter((degree) => degree === 1).length / 2));
    expect(bridgesOf([...tree, ...added])).toEqual([]);
  }
});

test('no fewer links remove every bridge, and the ports are kept', () => {
  const cases = fc.tuple(graphs(7), fc.array(fc.constantFrom(0, 1, 1, 2, 9), { minLength: 7, maxLength: 7 }));
  fc.assert(
    fc.property(cases, ([{ routers, links }, ports]) => {
      const room = ports.slice(0, routers);
      const fits = (some) => degreesOf(routers, some).every((degree, router) => degree <= room[router]);
      const added = fewestLinks(open(routers, links, room), meter);
      expect([fits(added), isSimple([...links, ...added])]).toEqual([true, true]);
      const free = allPairs(routers).filter((ends) => isSimple([...links, ends]));
      const mends = (count, from = 0, some = []) =>
        bridgesOf([...links, ...some]).length === 0 ||
        (count > 0 &&
          free.some((ends, at) => at >= from && fits([...some, ends]) && mends(count - 1, at + 1, [...some, ends])));
      if (bridgesOf([...links, ...added]).length > 0) expect(mends(3)).toBe(false);
      else if (added.length > 0) expect(mends(added.length - 1)).toBe(false);
    }),
    { numRuns: 300 },
  );
});

test('of the fewest links, short ones are taken', () => {
  const links = range(14).map((index) => [index >> 1, index + 1]);
  const hops = distances(15, links);
  const added = fewestLinks(open(15, links), meter);
  expect(added.map(([a, b]) => hops[a][b]).sort()).toEqual([4, 4, 6, 6]);
  expect(cutRoutersOf(15, [...links, ...added])).toEqual([]);
});

test('links round routers leave no cut router', () => {
  fc.assert(
    fc.property(graphs(9, true), ({ routers, links }) => {
      const all = [...links, ...linksRoundRouters(open(routers, links), meter)];
      expect([cutRoutersOf(routers, all), isSimple(all)]).toEqual([[], true]);
    }),
  );
});

test('the worst failure is the worst of removing each link', () => {
  fc.assert(
    fc.property(graphs(8, true), ({ routers, links: given }) => {
      const flows = allPairs(routers).map(([from, to]) => ({ from, to, rate: 1 + ((from * 7 + to) % 5) }));
      if (bridgesOf(given).length > 0) expect(worstFailure(routers, given, flows, meter)).toBeUndefined();
      const links = [...given, ...fewestLinks(open(routers, given), meter)];
      const after = links.map((_, link) => distances(routers, links.toSpliced(link, 1)));
      const worst = (cost) =>
        Math.max(...after.map((hops) => sumOf(flows, (flow) => cost(flow) * hops[flow.from][flow.to])));
      expect(worstFailure(routers, links, flows, meter).cost).toBe(worst(({ rate }) => rate));
      expectNear(
        worstFailure(routers, links, undefined, meter).cost,
        worst(() => 1 / flows.length),
      );
    }),
  );
});

test("on random trees of 64 routers, Shah's rule adds about 42 links where 12 are enough", () => {
  const { uniform } = randomSource(1);
  // The first visits of a random walk over all pairs give every tree the same chance (Aldous 1990).
  const trees = range(100).map(() => {
    const seen = new Set([0]);
    const links = [];
    for (let at = 0, next; seen.size < 64; at = next) {
      next = Math.floor(64 * uniform());
      if (!seen.has(next)) links.push([at, next]);
      seen.add(next);
    }
    // The rule takes links by their weight, which has nothing to do with the walk.
    return shuffle(links, uniform);
  });
  expectNear(sumOf(trees, (tree) => poorestNeighbourLinks(64, tree, meter).length) / 100, 42.2, 0.05);
  expectNear(sumOf(trees.slice(0, 25), (tree) => fewestLinks(open(64, tree), meter).length) / 25, 12, 0.05);
});
