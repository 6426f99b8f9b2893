import fc from 'fast-check';
import { expect, test } from 'vitest';
import { neighboursOf } from '../../../server/src/engine/math/graphs/neighbours';
import { Graph } from '../../../server/src/engine/network/topology/graph';
import { Routes } from '../../../server/src/engine/network/routing/routes';
import { connectedOrder } from '../../../server/src/engine/network/routing/turn-orders';
import { sumOf } from '../../../server/src/engine/math/numbers';
import { assess, BestDesign } from '../../../server/src/engine/network/synthesis/assessment';
import { clusteredDesign, clustersOf } from '../../../server/src/engine/network/synthesis/clustering';
import { mergeRouters, packedDesign } from '../../../server/src/engine/network/synthesis/completion';
import { edgesByTask, edgesOf, usedPorts } from '../../../server/src/engine/network/synthesis/design';
import { OrderedDistances } from '../../../server/src/engine/network/routing/ordered-distances';
import { leastWeightedHops, Partitions } from '../../../server/src/engine/network/synthesis/partitions';
import { proveNetwork } from '../../../server/src/engine/network/synthesis/proof';
import { synthesise } from '../../../server/src/engine/network/synthesis/search';
import { WorkMeter } from '../../../server/src/engine/math/work';
import {
  allPairs,
  bridgesOf,
  cutRoutersOf,
  DECODER,
  degreesOf,
  distances,
  graphs,
  networkOf,
  range,
  reached,
} from '../../support/plain-graphs.mjs';
import { randomApplication } from '../../support/task-graphs.mjs';

const meter = new WorkMeter();
const HOPS = { hop: 1, router: 0, link: 0 };
const AREA = { hop: 0, router: 17_000, link: 2 * 16_600 };
const problem = (tasks, flows, changes = {}) => ({
  tasks,
  flows,
  ports: 4,
  faultTolerant: false,
  objective: HOPS,
  tieBreak: AREA,
  ...changes,
});
const areaOf = (design) => sumOf(usedPorts(design), (ports) => 17_000 + 16_600 * ports);
const flowsAmong = (tasks, most, maxHops = fc.constant(undefined)) =>
  fc.array(
    fc.record({ from: fc.nat(tasks - 1), to: fc.nat(tasks - 1), rate: fc.integer({ min: 1, max: 99 }), maxHops }),
    { maxLength: most, size: 'max' },
  );
const costOn = ({ routers, links, attach }, flows, hops = distances(routers, links)) =>
  sumOf(flows, ({ from, to, rate }) => rate * hops[attach[from]][attach[to]]);

test('the decoder: its clusters, the best tree on them, and the best network', () => {
  const clusters = clustersOf(problem(12, DECODER), 3, meter);
  expect(clusters).toEqual([[0], [1, 2, 3], [4, 5, 6], [7, 10], [8, 9, 11]]);
  expect(
    sumOf(DECODER, ({ from, to, rate }) => (clusters.some((own) => own.includes(from) && own.includes(to)) ? 0 : rate)),
  ).toBe(1557);
  expect(synthesise(problem(12, DECODER), 'clustered', 0, meter).weightedHops).toBe(2353);
  const best = synthesise(problem(12, DECODER), 'best', 7e8, meter);
  expect([best.weightedHops, best.lowerBound, costOn(best, DECODER), areaOf(best)]).toEqual([
    1843, 1843, 1843, 417_000,
  ]);
});

test.each([
  [6, 166_800],
  [7, 233_600],
  [8, 250_200],
  [12, 417_000],
  [14, 500_400],
  [15, 567_200],
])("%i tasks need %i µm², as in Ge's Table III or below it", (tasks, area) => {
  const least = synthesise(
    problem(tasks, randomApplication(tasks, 1), { objective: AREA, tieBreak: HOPS }),
    'best',
    2e6,
    meter,
  );
  expect([areaOf(least), least.lowerBound + 16_600 * tasks]).toEqual([area, area]);
});

/** Over every joined graph of up to five routers, and every way to attach the tasks. */
function leastByListing({ tasks, flows, ports, faultTolerant }) {
  let least = Infinity;
  for (const { routers, links, hops, room, tolerant } of SMALL_GRAPHS) {
    const free = room.map((left) => left + ports);
    if (free.some((left) => left < 0) || (faultTolerant && !tolerant)) continue;
    const place = (attach) => {
      if (attach.length === tasks) {
        if (flows.every(({ from, to, maxHops = 9 }) => hops[attach[from]][attach[to]] <= maxHops))
          least = Math.min(least, costOn({ routers, links, attach }, flows, hops));
        return;
      }
      for (const router of range(routers).filter((one) => free[one] > 0)) {
        free[router]--;
        place([...attach, router]);
        free[router]++;
      }
    };
    if (sumOf(free, (left) => left) >= tasks) place([]);
  }
  return least;
}

// Up to five routers, graphs that differ in shape differ in their routers' sorted distances.
const SMALL_GRAPHS = [
  ...new Map(
    [2, 3, 4, 5].flatMap((routers) =>
      range(2 ** allPairs(routers).length)
        .map((set) => allPairs(routers).filter((_, bit) => (set >> bit) & 1))
        .filter((links) => reached(links, 0).size === routers)
        .map((links) => {
          const hops = distances(routers, links);
          const tolerant = bridgesOf(links).length + cutRoutersOf(routers, links).length === 0;
          const key = hops.map((row) => row.map((count, other) => `${count}${hops[other].toSorted()}`).sort()).sort();
          return [
            key.join(),
            { routers, links, hops, tolerant, room: degreesOf(routers, links).map((degree) => -degree) },
          ];
        }),
    ),
  ).values(),
];

test('the branch and bound alone does as well as a listing of small networks, and its bounds hold', () => {
  expect(SMALL_GRAPHS.length).toBe(1 + 2 + 6 + 21);
  const problems = fc
    .constantFrom([5, 3, false], [6, 3, false], [6, 4, false], [6, 4, true], [5, 4, true])
    .chain(([tasks, ports, faultTolerant]) =>
      flowsAmong(tasks, 8, fc.constantFrom(undefined, undefined, undefined, 1, 2)).map((flows) =>
        problem(tasks, flows, { ports, faultTolerant }),
      ),
    );
  fc.assert(
    fc.property(problems, (one) => {
      const least = leastByListing(one);
      fc.pre(least < Infinity);
      const incumbent = new BestDesign(one, assess(one, packedDesign(one, range(one.tasks)), meter), meter);
      const size = one.ports - (one.faultTolerant ? 2 : 1);
      const bound = proveNetwork(
        incumbent,
        new Partitions(range(one.tasks), edgesByTask(one.tasks, edgesOf(one.flows)), size, meter),
      );
      expect(incumbent.best.unroutable).toEqual([]);
      expect(incumbent.best.weightedHops).toBeLessThanOrEqual(least);
      expect(Math.max(bound, leastWeightedHops(one, meter))).toBeLessThanOrEqual(incumbent.best.weightedHops);
      if (!one.faultTolerant) expect(bound).toBe(incumbent.best.weightedHops);
    }),
    { numRuns: 40 },
  );
});

test('every network is joined and keeps its ports, and best is never worse than clustered', () => {
  const problems = fc.integer({ min: 1, max: 26 }).chain((tasks) =>
    fc.record({
      tasks: fc.constant(tasks),
      flows: flowsAmong(tasks, 2 * tasks, fc.constantFrom(undefined, undefined, undefined, 3)),
      ports: fc.integer({ min: 3, max: 6 }),
      bandwidth: fc.constantFrom(undefined, undefined, 200),
      faultTolerant: fc.boolean(),
    }),
  );
  fc.assert(
    fc.property(problems, (changes) => {
      const one = problem(0, [], changes);
      const [published, best] = ['clustered', 'best'].map((method) => synthesise(one, method, 3e6, meter));
      for (const found of [published, best]) {
        const { routers, links, attach } = found;
        expect([attach.length, reached(links, 0).size, new Set(links.map(String)).size]).toEqual([
          one.tasks,
          routers,
          links.length,
        ]);
        expect(Math.max(...usedPorts(found))).toBeLessThanOrEqual(one.ports);
        expect(found.weightedHops).toBeGreaterThanOrEqual(costOn(found, one.flows));
        if (found.unroutable.length === 0) expect(found.lowerBound).toBeLessThanOrEqual(best.weightedHops);
        if (one.faultTolerant) expect([...bridgesOf(links), ...cutRoutersOf(routers, links)]).toEqual([]);
      }
      expect(
        best.unroutable.length - published.unroutable.length || best.weightedHops - published.weightedHops,
      ).toBeLessThanOrEqual(0);
    }),
    { numRuns: 25 },
  );
});

test('merging routers raises neither area nor hops', () => {
  fc.assert(
    fc.property(graphs(9, true), ({ routers, links }) => {
      const design = { routers, links, attach: range(routers) };
      const flows = randomApplication(routers, 2);
      const ports = Math.max(...usedPorts(design));
      const after = mergeRouters(design, problem(routers, flows, { ports }), meter);
      expect(Math.max(...usedPorts(after))).toBeLessThanOrEqual(ports);
      expect(areaOf(after)).toBeLessThanOrEqual(areaOf(design));
      expect(costOn(after, flows)).toBeLessThanOrEqual(costOn(design, flows));
    }),
  );
});

test('three full clusters are joined through a router without tasks', () => {
  const flows = range(8).map((from) => ({ from, to: from + 1, rate: from % 3 === 2 ? 1 : 9 }));
  expect(usedPorts(clusteredDesign(problem(9, flows), meter))).toEqual([4, 4, 4, 3]);
});

test("the annealer's distances are those of ordered routing", () => {
  fc.assert(
    fc.property(graphs(10, true), ({ routers, links: given }) => {
      const links = given.map((ends) => ends.map((router) => (router * 11 + 3) % routers));
      const neighbours = neighboursOf(routers, links);
      const table = new OrderedDistances(routers);
      table.measure(
        connectedOrder(
          range(routers),
          neighbours.map((own) => own.toSorted()),
        ),
        neighbours,
        meter,
      );
      const network = networkOf({ routers, links }, 'ordered');
      const routes = new Routes(new Graph(network), network, meter);
      for (const [a, b] of allPairs(routers)) expect(table.between(a, b)).toBe(routes.toward(b).hopsFrom(a));
    }),
  );
});
