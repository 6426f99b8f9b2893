import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bisection } from '../../../server/src/engine/network/topology/bisection';
import { loadsOf } from '../../../server/src/engine/network/routing/saturation';
import { surveyRoutes } from '../../../server/src/engine/network/routing/survey';
import { linksOf } from '../../../server/src/engine/network/topology/topology';
import { weakPoints } from '../../../server/src/engine/network/topology/weak-points';
import { upTo } from '../../../server/src/engine/math/numbers';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { grid, network } from '../../support/designs.mjs';
import { expectNear } from '../../support/numbers';

const meter = new WorkMeter();

/** The turns that each routing forbids, as the two headings. North is towards row 0. */
const FORBIDDEN = {
  xy: () => ['NE', 'NW', 'SE', 'SW'],
  yx: () => ['EN', 'ES', 'WN', 'WS'],
  west_first: () => ['NW', 'SW'],
  north_last: () => ['NE', 'NW'],
  negative_first: () => ['EN', 'SW'],
  odd_even: (x) => (x % 2 === 0 ? ['EN', 'ES'] : ['NW', 'SW']),
  minimal_adaptive: () => [],
  dual_west_first: () => [],
};

/** Every minimal path that makes no forbidden turn, listed one by one. */
function pathsOn({ shape, routing, deadRouters, deadLinks }, from, to, heading = '') {
  if (deadRouters.includes(from)) return [];
  if (from === to) return [[to]];
  const [columns] = shape.sizes;
  const dx = (to % columns) - (from % columns);
  const dy = Math.floor(to / columns) - Math.floor(from / columns);
  const steps = [dx > 0 && ['E', 1], dx < 0 && ['W', -1], dy > 0 && ['S', columns], dy < 0 && ['N', -columns]].filter(
    Boolean,
  );
  const dead = deadLinks
    .map((link) => linksOf(shape)[link])
    .flatMap((link) => [`${link.from} ${link.to}`, `${link.to} ${link.from}`]);
  return steps
    .filter(
      ([next, step]) =>
        !FORBIDDEN[routing](from % columns).includes(heading + next) && !dead.includes(`${from} ${from + step}`),
    )
    .flatMap(([next, step]) =>
      pathsOn({ shape, routing, deadRouters, deadLinks }, from + step, to, next).map((rest) => [from, ...rest]),
    );
}

/** The pairs (a, b) with a path from a to b. */
function closure(arcs) {
  const reach = new Map();
  for (const [a, b] of arcs) reach.set(a, (reach.get(a) ?? new Set()).add(b));
  for (const found of reach.values())
    for (const node of found) for (const next of reach.get(node) ?? []) found.add(next);
  return [...reach].flatMap(([a, found]) => [...found].map((b) => [a, b]));
}

test('hops, missing routes and deadlock are those of listing every path', () => {
  const cases = fc.record({
    shape: fc.constantFrom(grid(4, 4), grid(5, 3), grid(3, 4)),
    routing: fc.constantFrom(...Object.keys(FORBIDDEN)),
    deadRouters: fc.uniqueArray(fc.nat(11), { maxLength: 2 }),
    deadLinks: fc.uniqueArray(fc.nat(16), { maxLength: 2 }),
  });
  fc.assert(
    fc.property(cases.map(network), (one) => {
      const live = upTo(one.shape.sizes[0] * one.shape.sizes[1]).filter((router) => !one.deadRouters.includes(router));
      const pairs = live.flatMap((from) => live.filter((to) => to !== from).map((to) => pathsOn(one, from, to)));
      const hops = pairs.filter((paths) => paths.length > 0).map(([path]) => path.length - 1);
      const waits = pairs
        .flat()
        .flatMap((path) =>
          path.slice(2).map((_, at) => [path.slice(at, at + 2).join(), path.slice(at + 1, at + 3).join()]),
        );
      const { unreachablePairs, averageHops, diameter, cycle } = surveyRoutes(one, meter);
      expect([unreachablePairs, diameter]).toEqual([pairs.length - hops.length, Math.max(...hops)]);
      expectNear(averageHops, hops.reduce((a, b) => a + b) / hops.length);
      expect(cycle.length > 0).toBe(closure(waits).some(([a, b]) => a === b));
      cycle.forEach((channel, at) =>
        expect(waits).toContainEqual([channel.join(), cycle[(at + 1) % cycle.length].join()]),
      );
    }),
    { numRuns: 150 },
  );
});

const torus = (...sizes) => ({ ...grid(...sizes), wrapped: true });

test.each([
  ['a ring', torus(8), 'shortest', 2],
  [
    'a one-way ring',
    { type: 'custom', routers: 5, links: upTo(5).map((from) => ({ from, to: (from + 2) % 5, twoWay: false })) },
    'shortest',
    2,
  ],
  ['a ring of three', torus(3), 'shortest', 1],
  ['a torus', torus(4, 4), 'xy', 2],
  ['an adaptive torus', torus(5, 5), 'minimal_adaptive', 3],
  ['an adaptive mesh', grid(4, 4), 'minimal_adaptive', 2],
  ['a dual west-first mesh', grid(4, 4), 'dual_west_first', 2],
  ['a 3D mesh', grid(3, 3, 3), 'xy', 1],
  ['a 3D west-first mesh', grid(3, 3, 3), 'west_first', 2],
  ['a hypercube', grid(2, 2, 2, 2), 'shortest', 1],
  ['a crossbar', { type: 'complete', routers: 9 }, 'shortest', 1],
])('%s takes as many virtual channels as the textbooks say', (_, shape, routing, needed) => {
  const safe = [1, 2, 3].map(
    (virtualChannels) => surveyRoutes(network({ shape, routing, virtualChannels }), meter).cycle.length === 0,
  );
  expect(safe.indexOf(true) + 1).toBe(needed);
});

const graphs = (twoWay) =>
  fc
    .uniqueArray(fc.record({ from: fc.nat(7), to: fc.nat(7), twoWay }), {
      minLength: 4,
      maxLength: 16,
      selector: ({ from, to }) => [from, to].sort().join(),
    })
    .map((links) => ({ type: 'custom', routers: 8, links: links.filter(({ from, to }) => from !== to) }));
const reachIn = (links) =>
  closure(links.flatMap(({ from, to, twoWay }) => [[from, to], ...(twoWay ? [[to, from]] : [])])).filter(
    ([a, b]) => a !== b,
  );

test('up_down reaches all that is connected, and never deadlocks', () => {
  fc.assert(
    fc.property(graphs(fc.constant(true)), (shape) => {
      expect(surveyRoutes(network({ shape, routing: 'up_down' }), meter)).toMatchObject({
        cycle: [],
        unreachablePairs: 56 - reachIn(shape.links).length,
      });
    }),
  );
});

test('bridges and cut routers are those whose removal loses a pair, with one-way links too', () => {
  fc.assert(
    fc.property(graphs(fc.boolean()), (shape) => {
      const { links } = shape;
      const pairs = reachIn(links);
      const without = (router) => reachIn(links.filter(({ from, to }) => from !== router && to !== router)).length;
      expect(weakPoints(network({ shape }), meter)).toEqual({
        bridges: upTo(links.length).filter((link) => reachIn(links.toSpliced(link, 1)).length < pairs.length),
        cutRouters: upTo(8).filter((router) => without(router) < pairs.filter((pair) => !pair.includes(router)).length),
      });
    }),
  );
});

describe('the saturation bound', () => {
  const loads = (shape, routing, traffic, widths = {}) =>
    loadsOf({ network: network({ shape, routing }), traffic, widths }, meter);

  // The optima of the linear program of Markovskiy (2009, section 8.2).
  test.each([
    [4, 'uniform', [15 / 16, 15 / 16, 15 / 16]],
    [4, 'transpose', [1 / 3, 1 / 3, 1]],
    [8, 'transpose', [1 / 7, 1 / 7, 5 / 11]],
    [8, 'bit_complement', [1 / 4, 1 / 4, 1 / 4]],
  ])('of a mesh of side %i under %s traffic', (side, type, optima) => {
    ['xy', 'west_first', 'minimal_adaptive'].forEach((routing, index) => {
      const { bound, reached } = loads(grid(side, side), routing, { type });
      expectNear(bound, optima[index]);
      expect(reached > 0.995 * bound && reached <= bound * (1 + 1e-9)).toBe(true);
    });
  });

  test('follows closed forms on other shapes and traffic', () => {
    expectNear(loads(torus(8, 8), 'xy', { type: 'uniform', toSelf: true }).bound, 1);
    expectNear(loads(torus(8), 'shortest', { type: 'tornado' }).bound, 1 / 3);
    expectNear(loads(torus(8), 'shortest', { type: 'neighbour' }).bound, 1);
    // Two of the three others reach the end of a row through its last link.
    expectNear(loads(grid(4, 1), 'xy', { type: 'hotspot', routers: [3], share: 0.4 }).bound, 1 / (3 * (0.4 + 0.6 / 3)));
    expectNear(loads(grid(2, 1), 'xy', { type: 'uniform' }, { 0: 2.5 }).bound, 2.5);
  });
});

test.each([
  [grid(4, 4), 4],
  [grid(8, 6), 6],
  [torus(8, 8), 16],
  [grid(2, 2, 2, 2, 2), 16],
  [torus(21), 2],
])('the bisection of %j is %i', (shape, links) => {
  expect(bisection(network({ shape }), meter).links).toBe(links);
});
