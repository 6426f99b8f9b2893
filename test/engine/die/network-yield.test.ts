import fc from 'fast-check';
import { expect, test } from 'vitest';
import { binShares } from '../../../server/src/engine/die/bins/shares';
import { countVariable } from '../../../server/src/engine/die/census/counts';
import { dieCost } from '../../../server/src/engine/die/cost';
import { networkOf, withPart } from '../../../server/src/engine/die/parts';
import { judgeFor } from '../../../server/src/engine/die/network-yield/damage';
import { Graph } from '../../../server/src/engine/network/topology/graph';
import { Routes } from '../../../server/src/engine/network/routing/routes';
import { ROUTINGS } from '../../../server/src/engine/network/routing/routing';
import { linksOf, routerCount } from '../../../server/src/engine/network/topology/topology';
import { populationOf } from '../../../server/src/engine/die/performance/classes';
import { NO_SPARES, withAllocation } from '../../../server/src/engine/die/spares/allocation';
import { searchSpares } from '../../../server/src/engine/die/spares/search';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { core, defects, design, grid, coreSet, network } from '../../support/designs.mjs';
import { expectNear } from '../../support/numbers';

const subsets = (count) =>
  Array.from({ length: 2 ** count }, (_, bits) => [...Array(count).keys()].filter((at) => (bits >> at) & 1));

/** Every set of routers that can all reach each other, by the routes of the damaged network itself. */
function connectedSets(intact, dead) {
  const size = routerCount(intact.shape);
  const damaged = {
    ...intact,
    deadRouters: dead.filter((at) => at < size),
    deadLinks: dead.filter((at) => at >= size).map((at) => at - size),
  };
  const routes = new Routes(new Graph(damaged), damaged, new WorkMeter());
  const reaches = [...Array(size).keys()].map((to) =>
    [...Array(size).keys()].map(
      (from) => !dead.includes(from) && !dead.includes(to) && routes.toward(to).hopsFrom(from) >= 0,
    ),
  );
  return subsets(size).filter((set) => set.length > 0 && set.every((a) => set.every((b) => reaches[a][b])));
}

test('under every routing, the fewest cores are cut off that leave the rest in reach of each other', () => {
  const shapes = [grid(3, 3), grid(4, 2), { ...grid(3, 3), wrapped: true }, grid(2, 2, 2)];
  const faults = fc.uniqueArray(fc.nat(17), { maxLength: 3 });
  const cases = fc.tuple(
    fc.constantFrom(...shapes),
    fc.constantFrom(...ROUTINGS),
    fc.integer({ min: 1, max: 2 }),
    faults,
    fc.nat(4),
    fc.nat(3),
  );
  fc.assert(
    fc.property(cases, ([shape, routing, virtualChannels, dead, first, second]) => {
      const intact = network({ shape, routing, virtualChannels });
      const cores = Array.from({ length: routerCount(shape) }, (_, router) =>
        router < 5 ? [1, 0] : [0, router === 7 ? 0 : 2],
      );
      const cutOff = connectedSets(intact, dead)
        .map((kept) =>
          [0, 1].map((part) => cores.reduce((all, on, router) => all + (kept.includes(router) ? 0 : on[part]), 0)),
        )
        .filter(([a, b]) => a <= first && b <= second);
      const marks = Uint8Array.from({ length: 40 }, (_, at) => dead.includes(at));
      const placed = cores.flatMap((on, router) => on.flatMap((count, part) => Array(count).fill({ part, router })));
      const occupancy = {
        units: placed.map(({ part }, number) => ({ part, number })),
        unitsAt: cores.map((_, router) => [...placed.keys()].filter((unit) => placed[unit].router === router)),
        spares: [first, second],
      };
      const found = judgeFor(intact, occupancy, new WorkMeter())(marks);
      expect(found?.length ?? Infinity).toBe(Math.min(...cutOff.map(([a, b]) => a + b)));
    }),
    { numRuns: 400 },
  );
});

const ROUTER = 1;
const LINK = 0.5;
const CORE = 6;

function chip(routing, model, cores = {}, shape = grid(3, 2)) {
  const areas = [...Array(routerCount(shape)).fill(ROUTER), ...linksOf(shape).map(() => LINK)];
  return design({
    defects: defects({ density: 0.02, ...model }),
    coreSets: [
      coreSet({ core: core({ lanes: 4, laneArea: 1, skeletonArea: CORE - 4 }), count: 4, spareCores: 2, ...cores }),
    ],
    tolerance: { network: network({ shape, routing }), places: Array(routerCount(shape)).fill(1), areas },
  });
}

/** The chance of each number of good cores within reach, over every state of the routers, links and cores. */
function enumerated(die, survives, choose) {
  const { network: intact, areas } = networkOf(die).tolerance;
  const shares = Array(7).fill(0);
  for (const dead of subsets(areas.length).filter(({ length }) => length <= 7)) {
    const sets = choose(connectedSets(intact, dead));
    for (const lost of subsets(6)) {
      const parts = [
        ...areas.map((area, at) => [area, dead.includes(at)]),
        ...[0, 1, 2, 3, 4, 5].map((at) => [CORE, lost.includes(at)]),
      ];
      shares[Math.max(0, ...sets.map((set) => set.filter((at) => !lost.includes(at)).length))] += survives(parts);
    }
  }
  return shares;
}
const independently = (parts) =>
  parts.reduce((all, [area, dead]) => all * (dead ? -Math.expm1(-0.02 * area) : Math.exp(-0.02 * area)), 1);
const largestOnly = (sets) => sets.toSorted((a, b) => b.length - a.length).slice(0, 1);
const POISSON = { distribution: 'poisson' };

test.each(['up_down', 'xy'])(
  'the yield, classes and bins under %s routing are those of every state listed',
  (routing) => {
    const tolerant = chip(routing, POISSON, { mode: 'hot' });
    const shares = enumerated(tolerant, independently, largestOnly);
    const working = shares[4] + shares[5] + shares[6];
    const {
      yield: share,
      network: { interval },
    } = dieCost(tolerant, new WorkMeter());
    expect(interval[0]).toBeLessThan(working);
    expect(interval[1]).toBeGreaterThan(working);
    expect(interval[1] - interval[0]).toBeLessThan(5e-4);
    expectNear(share, working, 3e-4);
    for (const { key, chance } of populationOf(tolerant, 1e-14, new WorkMeter()).classes)
      expectNear(chance, shares[key[0]] / working, 3e-3);
    const whole = { operation: '>=', operands: [countVariable({ part: 'cores.0' }), 6] };
    const binned = binShares(
      tolerant,
      { bins: [{ price: 1, maxShare: 1, conditions: [whole], enabled: {} }], waferYield: 1 },
      new WorkMeter(),
    );
    expectNear(binned.shares[0], shares[6], 1e-3);
  },
);

test.each(['die', 'block'])(
  'with clustering by %s, a network that can lose nothing is as good as a fatal one',
  (scope) => {
    const line = chip('shortest', { scope, clustering: 2 }, { count: 6, spareCores: 0 }, grid(6, 1));
    expectNear(
      dieCost(line, new WorkMeter()).yield,
      dieCost(withPart(line, { ...networkOf(line), tolerance: undefined }), new WorkMeter()).yield,
      1e-9,
    );
  },
);

test('a ring without spares survives one dead link, as the closed form under clustering says', () => {
  const ring = chip('up_down', { clustering: 2 }, { count: 6, spareCores: 0 }, { ...grid(6), wrapped: true });
  const clean = (area) => (1 + (0.02 * area) / 2) ** -2;
  const rest = 6 * (CORE + ROUTER);
  const {
    yield: share,
    network: { interval },
  } = dieCost(ring, new WorkMeter());
  expectNear(share, 6 * clean(rest + 5 * LINK) - 5 * clean(rest + 6 * LINK), 0, interval[1] - interval[0]);
  expect(interval[1] - interval[0]).toBeLessThan(3e-4);
});

test('the spare search finds what trying each allocation finds', () => {
  const start = chip('up_down', {}, { count: 6, spareCores: 0 }, grid(3, 3));
  const allocation = (units, lanes) => ({ 'cores.0': { ...NO_SPARES, units, lanes }, network: NO_SPARES });
  const range = { low: allocation(0, 0), high: allocation(3, 2) };
  const { best, proven } = searchSpares(start, range, { toBeat: 0, largestArea: 858 }, 1e10, new WorkMeter());
  const costOf = (spares) => dieCost(withAllocation(start, spares), new WorkMeter()).cost;
  const all = [0, 1, 2, 3].flatMap((cores) => [0, 1, 2].map((lanes) => costOf(allocation(cores, lanes))));
  expect([proven, costOf(best)]).toEqual([true, Math.min(...all)]);
});
