import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { communitiesOf } from '../../../server/src/engine/network/brain/communities';
import { degreeShares, growBrain } from '../../../server/src/engine/network/brain/growth';
import { basicPower, sweepBrain } from '../../../server/src/engine/network/brain/sweep';
import { wiringOf } from '../../../server/src/engine/network/brain/wiring';
import { scorePlacement } from '../../../server/src/engine/network/mapping/score';
import { findPlacement } from '../../../server/src/engine/network/mapping/search';
import { Graph } from '../../../server/src/engine/network/topology/graph';
import { hopsUnderProhibition, surveyRoutes } from '../../../server/src/engine/network/routing/survey';
import { gridDistance, linksOf } from '../../../server/src/engine/network/topology/topology';
import { prohibitionOrder } from '../../../server/src/engine/network/routing/turn-orders';
import { sum, sumOf } from '../../../server/src/engine/math/numbers';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { expectNear } from '../../support/numbers';
import { allPairs, degreesOf, graphs, networkOf, range, reached } from '../../support/plain-graphs.mjs';
import { randomApplication } from '../../support/task-graphs.mjs';

const meter = new WorkMeter();
const brain = (side, changes = {}) => ({
  side,
  gamma: 0.7,
  beta: 1.4,
  maxDegree: 15,
  maxLength: 15,
  farthest: true,
  ...changes,
});
const pairsOf = (links) => links.map(({ from, to }) => [from, to]);
const GOAL = { weight: 0.5, powerLimit: 1.3, wireShare: 0.035, crossbarShare: 0.6 };

function grown(side) {
  const network = networkOf({ routers: side ** 2, links: pairsOf(growBrain(brain(side), meter)) }, 'turn_prohibition');
  return { ...network, shape: { ...network.shape, side } };
}

describe('growth', () => {
  test("the highest degrees are those of Ge's Table IV, and the shares have a mean of 4", () => {
    const all = range(21).map((step) => degreeShares({ gamma: 0.5 + step / 10, maxDegree: 15 }));
    expect(all.map(({ length }) => length - 1)).toEqual([
      7, 7, 8, 8, 8, 8, 9, 9, 9, 10, 10, 11, 12, 13, 14, 15, 15, 15, 15, 15, 15,
    ]);
    for (const shares of all) {
      expectNear(
        sumOf(shares, (share, degree) => share * degree),
        4,
      );
      expect(Math.min(...shares)).toBeGreaterThanOrEqual(0);
    }
  });

  test("the first router of Ge's Figure 3 takes F and then G", () => {
    expect(pairsOf(growBrain(brain(6, { maxLength: 10, farthest: false }), meter).slice(24, 26))).toEqual([
      [14, 0],
      [15, 0],
    ]);
  });

  test.each([
    [64, { farthest: false }, 8.374, 43_586, 1.24],
    [64, {}, 7.845, 43_594, 1.24],
    [32, { farthest: false, beta: 2 }, 6.358, 7456, 1.19],
    [32, { farthest: false }, 5.946, 10_011],
    [32, {}, 5.699, 10_007],
  ])('side %i with %o has %f hops', (side, changes, hops, wire, printedPower) => {
    const links = growBrain(brain(side, changes), meter);
    const { averageHops, wireLength } = wiringOf(side, links, meter);
    expect([links.length, Number(averageHops.toFixed(3)), wireLength]).toEqual([2 * side ** 2 - 8, hops, wire]);
    if (printedPower) expectNear(basicPower(side, links, wireLength, GOAL), printedPower, 0.01);
  });

  test('a 32 × 32 mesh by the same measures', () => {
    const links = linksOf({ type: 'grid', sizes: [32, 32], wrapped: false });
    expect(wiringOf(32, links, meter)).toEqual({
      averageHops: expect.closeTo(64 / 3, 9),
      wireLength: 1984,
      communication: 595_707_904,
    });
    expectNear(basicPower(32, links, 1984, GOAL), 1);
  });

  test('any network is joined, simple and within its limits', () => {
    const exponent = fc.integer({ min: 1, max: 100 }).map((tenths) => tenths / 10);
    const [side, maxDegree, maxLength] = [
      [4, 13],
      [5, 20],
      [5, 30],
    ].map(([min, max]) => fc.integer({ min, max }));
    fc.assert(
      fc.property(
        fc.record({ side, gamma: exponent, beta: exponent, maxDegree, maxLength, farthest: fc.boolean() }),
        (one) => {
          const routers = one.side ** 2;
          const links = pairsOf(growBrain(one, meter));
          const degrees = degreesOf(routers, links);
          expect([reached(links, 0).size, new Set(links.map((ends) => ends.toSorted().join())).size]).toEqual([
            routers,
            2 * routers - 8,
          ]);
          expect(Math.min(...degrees)).toBeGreaterThanOrEqual(2);
          expect(Math.max(...degrees)).toBeLessThanOrEqual(degreeShares(one).length - 1);
          expect(Math.max(...links.map(([a, b]) => gridDistance(one.side, a, b)))).toBeLessThanOrEqual(one.maxLength);
        },
      ),
    );
  });
});

test('a whole sweep picks the best pair, and lowers the weight to keep a power limit', () => {
  const { tried, best, complete, weight } = sweepBrain(brain(7), { ...GOAL, powerLimit: 9 }, Infinity, meter);
  const least = (key) => Math.min(...tried.map((one) => one[key]));
  const objective = (one) => least('communication') / one.communication + least('basicPower') / one.basicPower;
  expect([complete, weight, new Set(tried.map(({ gamma, beta }) => `${gamma} ${beta}`)).size]).toEqual([
    true,
    0.5,
    441,
  ]);
  expectNear(objective(best), Math.max(...tried.map(objective)));

  const free = sweepBrain(brain(10), { ...GOAL, weight: 1, powerLimit: 9 }, 0, meter);
  const powerLimit = free.best.basicPower - 1e-6;
  const held = sweepBrain(brain(10), { ...GOAL, weight: 1, powerLimit }, 0, meter);
  expect([held.complete, held.weight < 1, held.best.basicPower <= powerLimit]).toEqual([false, true, true]);
});

describe('communities', () => {
  test('of cliques in a ring are the cliques', () => {
    const links = range(6).flatMap((clique) => [
      ...allPairs(5).map((ends) => ends.map((router) => 5 * clique + router)),
      [5 * clique, (5 * clique + 6) % 30],
    ]);
    const { members, modularity } = communitiesOf(networkOf({ routers: 30, links }), meter);
    expect(members).toEqual(range(6).map((clique) => range(5).map((router) => 5 * clique + router)));
    expectNear(modularity, 10 / 11 - 1 / 6);
  });

  test('of a brain network keep the size limit, and have their best-linked routers as hubs', () => {
    const network = grown(24);
    const links = pairsOf(network.shape.links);
    const degrees = degreesOf(576, links);
    const { members, hubs, modularity } = communitiesOf(network, meter, 30);
    expect(members.flat().sort((a, b) => a - b)).toEqual(range(576));
    expect(Math.max(...members.map(({ length }) => length))).toBeLessThanOrEqual(30);
    const weight = (keep) => sumOf(links.filter(keep), ([a, b]) => 1 / gridDistance(24, a, b));
    const total = weight(() => true);
    const terms = members.map((own) => {
      const [inner, touching] = ['every', 'some'].map((all) =>
        weight((ends) => ends[all]((router) => own.includes(router))),
      );
      return inner / total - ((inner + touching) / 2 / total) ** 2;
    });
    expectNear(modularity, sum(terms));
    hubs.forEach((own, index) => {
      expect(members[index]).toEqual(expect.arrayContaining(own));
      expect(degrees[own[0]]).toBeGreaterThanOrEqual(
        sumOf(members[index], (router) => degrees[router]) / members[index].length,
      );
    });
  });

  test('give a mapping that keeps pins and beats placing by number, and best is no worse', () => {
    const flows = randomApplication(150, 3);
    const mapping = {
      network: grown(14),
      placesPerRouter: 1,
      bandwidths: { own: {} },
      tasks: 150,
      flows,
      pins: { 5: 77 },
    };
    const cost = (routers) =>
      sumOf(scorePlacement(mapping, routers, [], meter).hops, (hops, flow) => hops * flows[flow].rate);
    const [own, best] = ['communities', 'best'].map((method) => findPlacement(mapping, method, 4e7, meter).routers);
    expect([new Set(own).size, own[5]]).toEqual([150, 77]);
    expect(cost(own)).toBeLessThan(0.6 * cost(range(150)));
    expect(cost(best)).toBeLessThanOrEqual(cost(own));
  });
});

describe('turn prohibition', () => {
  test('reaches all, cannot deadlock, and forbids at most a third of the turns', () => {
    const dense = fc.subarray(allPairs(8)).map((links) => ({ routers: 8, links }));
    fc.assert(
      fc.property(fc.oneof(graphs(14), dense), (graph) => {
        const { unreachablePairs } = surveyRoutes(networkOf(graph, 'shortest'), meter);
        for (const routing of ['turn_prohibition', 'ordered', 'up_down'])
          expect(surveyRoutes(networkOf(graph, routing), meter)).toMatchObject({ cycle: [], unreachablePairs });
        const { averageHops } = surveyRoutes(networkOf(graph, 'turn_prohibition'), meter);
        expect(hopsUnderProhibition(networkOf(graph), meter)).toBe(unreachablePairs > 0 ? undefined : averageHops);
        const order = prohibitionOrder(new Graph(networkOf(graph)));
        const turns = (links) =>
          sumOf(order, (router) => allPairs(degreesOf(graph.routers, links(router))[router]).length);
        const forbidden = turns((router) =>
          graph.links.filter((ends) => ends.every((end) => order.indexOf(end) <= order.indexOf(router))),
        );
        expect(order.length).toBe(graph.routers);
        expect(3 * forbidden).toBeLessThanOrEqual(turns(() => graph.links));
      }),
      { numRuns: 300 },
    );
  });

  test('gives flows allowed paths, nearly always the best within the limits, and a true bound', () => {
    const flow = fc.record({
      from: fc.nat(5),
      to: fc.nat(5),
      rate: fc.integer({ min: 3, max: 9 }),
      maxHops: fc.constantFrom(undefined, 2, 3),
    });
    const extra = fc.subarray(
      allPairs(6).filter(([a, b]) => b > a + 1),
      { minLength: 2, maxLength: 5 },
    );
    let feasible = 0;
    let solved = 0;
    let detours = 0;
    fc.assert(
      fc.property(extra, fc.array(flow, { minLength: 5, maxLength: 5 }), (chords, flows) => {
        const links = [...range(5).map((router) => [router, router + 1]), ...chords];
        const mapping = {
          network: networkOf({ routers: 6, links }, 'ordered'),
          bandwidths: { usual: 10, own: {} },
          flows,
        };
        const pathsFrom = (path, to) =>
          path.at(-1) === to
            ? [path]
            : links
                .filter((ends) => ends.includes(path.at(-1)))
                .map(([a, b]) => a + b - path.at(-1))
                .filter((next) => !path.includes(next) && !(path.at(-2) < path.at(-1) && next < path.at(-1)))
                .flatMap((next) => pathsFrom([...path, next], to));
        const options = flows.map(({ from, to }) => pathsFrom([from], to));
        const costOf = (paths) => {
          const loads = {};
          paths.forEach((path, at) =>
            path
              .slice(1)
              .forEach((to, hop) => (loads[[path[hop], to]] = (loads[[path[hop], to]] ?? 0) + flows[at].rate)),
          );
          const kept =
            Object.values(loads).every((load) => load <= 10) &&
            paths.every(({ length }, at) => length - 1 <= (flows[at].maxHops ?? 9));
          return kept ? sum(Object.values(loads)) : Infinity;
        };
        const least = (paths) =>
          paths.length === 5 || costOf(paths) === Infinity
            ? costOf(paths)
            : Math.min(...options[paths.length].map((path) => least([...paths, path])));
        const { routed } = scorePlacement(mapping, range(6), [], meter);
        routed.paths.forEach((path, at) => expect(options[at]).toContainEqual(path));
        const best = least([]);
        expect(routed.lowerBound).toBeLessThanOrEqual(best + 1e-6);
        feasible += Number(best < Infinity);
        solved += Number(best < Infinity && costOf(routed.paths) === best);
        detours += Number(
          best < Infinity &&
            best > sumOf(flows, ({ rate }, at) => rate * (Math.min(...options[at].map(({ length }) => length)) - 1)),
        );
      }),
      { numRuns: 150 },
    );
    expect(detours).toBeGreaterThan(10);
    expect(solved).toBeGreaterThanOrEqual(0.98 * feasible);
  });
});
