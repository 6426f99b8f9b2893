import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sum, sumOf, upTo } from '../../../server/src/engine/math/numbers';
import { seededRandom, shuffle } from '../../../server/src/engine/math/random';
import { PhysicalNetwork } from '../../../server/src/engine/faults/reconfiguration/physical-network';
import { averageDistance, VirtualGridCost } from '../../../server/src/engine/faults/reconfiguration/factors';
import { coresOf, floorplanAround, floorplanFor } from '../../../server/src/engine/faults/reconfiguration/floorplan';
import {
  pairsOf,
  pointsOf,
  rowsOf,
  stepsBetween,
  without,
} from '../../../server/src/engine/faults/reconfiguration/grid';
import { distanceBound, tryEveryMap } from '../../../server/src/engine/faults/reconfiguration/proof';
import { replaceCores } from '../../../server/src/engine/faults/reconfiguration/replacement';
import { amdRrcs, compactCores, ripple, rrcs } from '../../../server/src/engine/faults/reconfiguration/rippling';
import { findMap, MAP_METHODS } from '../../../server/src/engine/faults/reconfiguration/search';
import { coveringOverlay, overlaidMap } from '../../../server/src/engine/faults/reconfiguration/seeds';
import { chiOf } from '../../../server/src/engine/faults/reconfiguration/timing';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { network } from '../../support/designs.mjs';
import { expectNear } from '../../support/numbers';
import { chi, orderedChoices, scorer } from '../../support/virtual-mesh.mjs';

const mesh = (columns, rows, wrapped = false) => ({ columns, rows, wrapped });
const fabricOf = ({ columns, rows, wrapped }, congestion = 'all_links') =>
  new PhysicalNetwork(
    network({ shape: { type: 'grid', sizes: [columns, rows], wrapped } }),
    congestion,
    new WorkMeter(),
  );
const goalOn = (grid, virtual, weight = 0.1, congestion?) =>
  new VirtualGridCost(fabricOf(grid, congestion), virtual, weight);
const goodCores = (grid, faults) => without(upTo(pointsOf(grid)), faults);
/** The papers count cores from 1. */
const cores = (text) => text.match(/\d+/g)?.map((core) => core - 1) ?? [];

/** A die whose virtual grid has at most `side` columns and rows, with up to `extra` more of each built. */
const anyDie = (side, extra) =>
  fc
    .record({
      sizes: fc.tuple(...[side, side].map((max) => fc.integer({ min: 1, max }))),
      more: fc.tuple(fc.nat(extra), fc.nat(extra)),
      wraps: fc.tuple(fc.boolean(), fc.boolean()),
      weight: fc.constantFrom(0.1, 0, 0.9, 1),
      congestion: fc.constantFrom('all_links', 'used_channels'),
      seed: fc.nat(),
    })
    .map(({ sizes: [columns, rows], more, wraps, seed, ...rest }) => {
      const virtual = mesh(columns, rows, wraps[0]);
      const grid = mesh(columns + more[0], rows + more[1], wraps[1]);
      const random = seededRandom(seed);
      const dead = Math.floor(random() * (pointsOf(grid) - pointsOf(virtual) + 1));
      return { virtual, grid, good: goodCores(grid, shuffle(upTo(pointsOf(grid)), random).slice(0, dead)), ...rest };
    });

function expectOnto(map, virtual, good) {
  expect([map.length, new Set(map).size, without(map, good)]).toEqual([pointsOf(virtual), pointsOf(virtual), []]);
}

describe('Zhang et al. (2009)', () => {
  const grid = mesh(4, 3);
  const virtual = mesh(3, 3);

  test.each([
    ['1 2 3 / 5 6 7 / 9 10 11', 1, 0.9393, 0],
    ['1 2 3 / 5 7 8 / 9 10 11', 149 / 108, 1, 0.5681],
    ['1 2 3 / 5 6 8 / 9 4 12', 7 / 4, 1.5858, 0.6972],
    ['2 1 5 / 3 6 9 / 4 8 12', 13 / 9, 0.8575, 0.46],
  ])('the factors of %s', (map, df, cf, overChannels) => {
    const factors = goalOn(grid, virtual).factorsOf(cores(map));
    expectNear(factors.df, df);
    expectNear(factors.cf, cf, 0, 5e-5);
    expectNear(goalOn(grid, virtual, 0.9, 'used_channels').factorsOf(cores(map)).cf, overChannels, 0, 5e-5);
  });

  test.each([
    ['', '1 2 3 / 5 6 7 / 9 10 11'],
    ['6', '1 2 3 / 5 7 8 / 9 10 11'],
    ['7 10 11', '1 2 3 / 5 6 8 / 9 4 12'],
  ])('rippling from the top round the faults "%s"', (faults, map) => {
    expect(ripple(fabricOf(grid), rowsOf(grid), upTo(3), 3, goodCores(grid, cores(faults))).flat()).toEqual(cores(map));
  });

  test('its figure 9, whose rows count from the bottom, steals two cores', () => {
    const goal = goalOn(mesh(5, 4), mesh(4, 4));
    const good = goodCores(mesh(5, 4), cores('1 17 18 19'));
    const rows = ripple(goal.physical, rowsOf(mesh(5, 4)).reverse(), upTo(4), 4, good);
    expect(rows[0]).toEqual(cores('16 12 13 20'));
    expectNear(goal.factorsOf(rows.flat()).df, 43 / 32);
    expectNear(goal.factorsOf(rows.flat()).cf, 1.2632, 0, 5e-5);
  });

  test('its 9 + 3 chip has an optimum of 1.3857, and 16 maps with the least DF', () => {
    const goal = goalOn(grid, virtual);
    const good = goodCores(grid, cores('7 10 11'));
    const { map, optimal } = findMap(goal, good, 'best', 1e7);
    expect(optimal).toBe(true);
    expectNear(goal.factorsOf(map).um, 1.3857, 0, 5e-5);

    // A corner has two neighbours, an edge three and the centre four, and DF is this sum ÷ 108.
    const parts = [6, 4, 6, 4, 3, 4, 6, 4, 6];
    const pairs = pairsOf(virtual);
    const least: number[] = [];
    for (const other of orderedChoices(good, 9)) {
      const distance = sumOf(pairs, ([a, b]) => (parts[a] + parts[b]) * goal.physical.hopsBetween(other[a], other[b]));
      if (distance <= (108 * 13) / 9) least.push(distance);
    }
    expect(least).toEqual(Array(16).fill(156));
  });

  test('on 8 × 8 + 8, each method keeps its published place, and best is ahead', () => {
    const goal = goalOn(mesh(9, 8), mesh(8, 8));
    const random = seededRandom(7);
    const dies = upTo(20).map(() => goodCores(mesh(9, 8), shuffle(upTo(72), random).slice(0, 8)));
    const mean = (find, factor) => sumOf(dies, (good) => goal.factorsOf(find(good))[factor]) / dies.length;
    const by = (method, work) => (good) => findMap(goal, good, method, work).map;
    expectNear(mean(by('rrcs', 0), 'df'), 1.39, 0.05);
    expectNear(mean(by('gsa', 4e7), 'um'), 1.257, 0.03);
    expectNear(
      mean((good) => overlaidMap(goal, good, coveringOverlay(goal, good)), 'df'),
      1.32,
      0.03,
    );
    expect(mean(by('best', 4e6), 'um')).toBeLessThan(1.24);
  });

  test('a spare row is rippled into as a spare column is', () => {
    const goal = goalOn(mesh(3, 4), virtual);
    expectNear(goal.factorsOf(rrcs(goal, goodCores(mesh(3, 4), [4]))).df, 149 / 108);
  });
});

describe('Qi et al. (2020)', () => {
  test.each([
    [3, 3, 2],
    [4, 3, 7 / 3],
    [12, 12, 8],
  ])('the AMD of %i × %i cores', (columns, rows, amd) => {
    expectNear(averageDistance(fabricOf(mesh(columns, rows)), upTo(columns * rows)), amd);
  });

  test('a 4 × 3 mesh has 34 channels', () => {
    expect(fabricOf(mesh(4, 3), 'used_channels').wires).toBe(34);
  });

  test('the most compact cores need not make the best mesh, so the plain rippling is kept', () => {
    const goal = goalOn(mesh(5, 4), mesh(4, 4));
    const compact = compactCores(goal.physical, upTo(20), 16);
    expect(without(upTo(20), compact)).toEqual(cores('1 5 16 20'));
    expectNear(240 * averageDistance(goal.physical, compact), 636);
    expectNear(goal.factorsOf(ripple(goal.physical, rowsOf(mesh(5, 4)), upTo(4), 4, compact).flat()).df, 157 / 96);
    expect(goal.factorsOf(amdRrcs(goal, upTo(20))).df).toBe(1);
    const withFaults = compactCores(goal.physical, goodCores(mesh(5, 4), cores('1 14')), 16);
    expect([672, 674]).toContain(Math.round(240 * averageDistance(goal.physical, withFaults)));
  });

  test('on its 12 × 13 chip, dropping far cores helps some dies with 11 faults, and none with 12', () => {
    const goal = goalOn(mesh(13, 12), mesh(12, 12), 0.9, 'used_channels');
    const random = seededRandom(1);
    const gains = (faults) =>
      upTo(30).filter(() => {
        const good = goodCores(mesh(13, 12), shuffle(upTo(156), random).slice(0, faults));
        return goal.factorsOf(amdRrcs(goal, good)).um < goal.factorsOf(rrcs(goal, good)).um;
      }).length;
    expect([gains(11) > 0, gains(12)]).toEqual([true, 0]);
  });
});

test('every method maps onto good cores with the factors of the definition, and best trails none', () => {
  fc.assert(
    fc.property(anyDie(5, 2), ({ grid, virtual, good, weight, congestion }) => {
      const score = scorer(grid, virtual, weight, congestion);
      const ums = MAP_METHODS.map((method) => {
        const goal = goalOn(grid, virtual, weight, congestion);
        const { map } = findMap(goal, good, method, 3e5);
        const found = goal.factorsOf(map);
        const expected = score(map);
        expectOnto(map, virtual, good);
        for (const factor of ['df', 'cf', 'um']) expectNear(found[factor], expected[factor], 1e-9, 1e-12);
        expect(distanceBound(goal, good)).toBeLessThanOrEqual(found.df + 1e-12);
        return [method, found.um];
      });
      const um = Object.fromEntries(ums);
      expect(um.best).toBeLessThanOrEqual(Math.min(...Object.values<number>(um)) + 1e-9);
      expect(Math.max(um.gsa, um.amd)).toBeLessThanOrEqual(um.rrcs + 1e-9);
    }),
  );
});

test('with many cores to spare, a flawless window is found wherever it is', () => {
  const grid = mesh(16, 12);
  const faults = upTo(pointsOf(grid)).filter((at) => at % 5 === 0 && (at % 16 < 9 || at < 5 * 16));
  const goal = goalOn(grid, mesh(7, 7));
  expect(goal.factorsOf(findMap(goal, goodCores(grid, faults), 'best', 1e6).map).df).toBe(1);
});

test.each(['yx', 'odd_even', 'minimal_adaptive', 'up_down'])('under %s, the loads add up to the hops', (routing) => {
  const physical = new PhysicalNetwork(network({ routing }), 'all_links', new WorkMeter());
  const virtual = mesh(4, 3);
  const map = shuffle(upTo(16), seededRandom(1));
  const hops = sumOf(pairsOf(virtual), ([a, b]) => 2 * stepsBetween(mesh(4, 4), map[a], map[b]));
  expectNear(sum(new VirtualGridCost(physical, virtual, 0.1).sumsOf(map).loads), hops);
});

test('a proof from any start agrees with trying every map, and the bound holds', () => {
  const small = anyDie(3, 1).filter(({ good, virtual }) => good.length <= 6 && pointsOf(virtual) > 1);
  fc.assert(
    fc.property(small, ({ grid, virtual, good, weight, congestion }) => {
      const goal = goalOn(grid, virtual, weight, congestion);
      const score = scorer(grid, virtual, weight, congestion);
      const all = [...orderedChoices(good, pointsOf(virtual))].map(score);
      const best = { map: [], um: Infinity };
      tryEveryMap(goal, good, best);
      expectNear(score(best.map).um, Math.min(...all.map(({ um }) => um)), 1e-9, 1e-9);
      expect(distanceBound(goal, good)).toBeLessThanOrEqual(Math.min(...all.map(({ df }) => df)) + 1e-12);
    }),
  );
});

describe('Yue et al. (2011)', () => {
  // C0 to C8, with R0 to R2 at the ends of their rows.
  const physical = fabricOf(mesh(4, 3));
  const home = cores('1 2 3 5 6 7 9 10 11');
  const spares = cores('4 8 12');
  const traffic = [4, 3].map((to) => ({ from: 1, to, rate: 300 }));
  const timing = { traffic, deviationWeight: 0.5 };

  test.each([
    ['C4, with both flows', 4, traffic, [1 / 3, 2 / 3, 1]],
    ['C3, without the flow to C4', 3, [traffic[1]], [0, 1 / 4, 1 / 2]],
    ['C3, with both flows', 3, traffic, [0, 1 / 3, 2 / 3]],
  ])('χ for each spare in place of %s', (_, core, flows, expected) => {
    spares.forEach((spare, index) =>
      expectNear(chiOf(physical, { ...timing, traffic: flows }, home, home.with(core, spare)), expected[index]),
    );
  });

  test("on its own example the greedy choice has twice the optimum's χ", () => {
    const good = goodCores(mesh(4, 3), [home[3], home[4]]);
    const [greedy, best] = (['greedy', 'best'] as const).map((way) =>
      replaceCores(physical, timing, home, good, way, 1e6),
    );
    expect([greedy.map.slice(3, 5), greedy.optimal]).toEqual([[spares[0], spares[1]], false]);
    expect([best.map.slice(3, 5), best.optimal]).toEqual([[spares[1], spares[0]], true]);
    expectNear(greedy.chi, 2 / 3);
    expectNear(best.chi, 1 / 3);
  });

  test('best agrees with trying every choice of spares, and the bounds hold with no work for a proof', () => {
    const flow = fc.record({ from: fc.nat(11), to: fc.nat(11), rate: fc.integer({ min: 1, max: 900 }) });
    const flows = fc.uniqueArray(
      flow.filter(({ from, to }) => from !== to),
      { maxLength: 16, size: 'max', selector: ({ from, to }) => `${from} ${to}` },
    );
    const dead = fc.subarray(upTo(16), { minLength: 2, maxLength: 4 });
    const position = fc.constantFrom('side', 'middle', 'spread');
    fc.assert(
      fc.property(flows, dead, position, fc.constantFrom(0.5, 0, 1), (traffic, faults, where, deviationWeight) => {
        const grid = mesh(4, 4);
        const virtual = mesh(3, 4);
        const timing = { traffic, deviationWeight };
        const { home, spares } = floorplanFor(grid, virtual, upTo(16), 4, where);
        const good = goodCores(grid, faults);
        const lost = home.filter((core) => faults.includes(core));
        const maps = [...orderedChoices(without(spares, faults), lost.length)].map((picks) =>
          home.map((core) => picks[lost.indexOf(core)] ?? core),
        );
        const least = Math.min(...maps.map((map) => chi(grid, timing, home, map)));
        for (const [way, work] of [['best', 1e7] as const, ['best', 0] as const, ['greedy', 0] as const]) {
          const found = replaceCores(fabricOf(grid), timing, home, good, way, work);
          expect(maps).toContainEqual(found.map);
          expectNear(found.chi, chi(grid, timing, home, found.map), 1e-9, 1e-12);
          expect(found.chiBound).toBeLessThanOrEqual(least + 1e-7);
          expect(found.optimal || work === 0).toBe(true);
        }
      }),
    );
  });

  test('scaling every rate changes nothing', () => {
    const scaled = { ...timing, traffic: traffic.map((flow) => ({ ...flow, rate: flow.rate * 1e-9 })) };
    expectNear(chiOf(physical, scaled, home, home.with(4, spares[1])), 2 / 3);
  });
});

describe('floorplans', () => {
  const draw = (grid, { home, spares }) =>
    rowsOf(grid)
      .map((row) => row.map((at) => (spares.includes(at) ? 's' : home.includes(at) ? home.indexOf(at) : '.')).join(''))
      .join(' ');

  test.each([
    [4, 3, 3, 'side', '012s 345s 678s'],
    [4, 3, 3, 'middle', '01s2 34s5 67s8'],
    [4, 3, 3, 'spread', 's012 34s5 678s'],
    [3, 4, 3, 'middle', '012 345 sss 678'],
    [4, 4, 7, 'middle', '01s2 34s5 ssss 67s8'],
    [4, 3, 1, 'side', '012. 345s 678.'],
    [4, 3, 2, 'spread', '0s12 345. 678s'],
  ] as const)('3 × 3 on %i × %i with %i spares: %s', (columns, rows, count, position, picture) => {
    const grid = mesh(columns, rows);
    expect(draw(grid, floorplanFor(grid, mesh(3, 3), upTo(pointsOf(grid)), count, position))).toBe(picture);
  });

  test('the other cores close up round listed spares', () => {
    expect(draw(mesh(4, 3), floorplanAround(mesh(4, 3), mesh(3, 3), upTo(12), [1, 8]))).toBe('0s12 345. s678');
    expect(draw(mesh(3, 4), floorplanAround(mesh(3, 4), mesh(3, 3), upTo(12), [0, 4, 8]))).toBe('s12 0s5 34s 678');
  });

  test('any position gives the asked number of cores, each on a site of its own', () => {
    const position = fc.constantFrom('side', 'middle', 'spread');
    fc.assert(
      fc.property(anyDie(6, 3), position, fc.nat(), ({ grid, virtual, good }, where, some) => {
        const count = some % (good.length - pointsOf(virtual) + 1);
        const plan = floorplanFor(grid, virtual, good, count, where);
        expectOnto(plan.home, virtual, good);
        expect([new Set(coresOf(plan)).size, without(plan.spares, good)]).toEqual([pointsOf(virtual) + count, []]);
      }),
    );
  });
});
