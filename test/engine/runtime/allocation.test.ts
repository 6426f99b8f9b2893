import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allocate } from '../../../server/src/engine/runtime/allocation/allocation';
import { suggestPillars } from '../../../server/src/engine/runtime/allocation/pillars';
import { sumOf, upTo } from '../../../server/src/engine/math/numbers';
import { paretoFront } from '../../../server/src/engine/math/pareto';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { expectNear } from '../../support/numbers';

const grid = (columns, rows, { wrapped = false, dead = [] } = {}) => ({
  shape: { type: 'grid', sizes: [columns, rows], wrapped },
  routing: 'xy',
  virtualChannels: 1,
  deadRouters: dead,
  deadLinks: [],
});

const XU_PILLARS = [2, 6, 8, 12, 19, 23, 25, 29, 34, 38, 40, 44, 51, 55, 57, 61];

function run(threads, method, { network = grid(8, 8), pillars = XU_PILLARS, work = 5e7, ...more } = {}) {
  const [columns, rows] = network.shape.sizes;
  const cores = upTo(columns * rows).filter((router) => !network.deadRouters.includes(router));
  return allocate({ network, pillars, cores, free: cores, threads, method, ...more }, work, new WorkMeter());
}

const pointOf = ({ coreDistance, cacheDistance }) => [coreDistance, cacheDistance];
const measure = (free) => run(free.length, 'greedy', { free }).chosen;
const block = (columns, rows, corner = 0) =>
  upTo(columns * rows).map((cell) => corner + 8 * Math.floor(cell / columns) + (cell % columns));

const subsets = (items, count) =>
  count === 0
    ? [[]]
    : items.flatMap((item, index) => subsets(items.slice(index + 1), count - 1).map((rest) => [item, ...rest]));

function hopsOn(columns, rows, wrapped) {
  const along = (apart, length) => (wrapped ? Math.min(apart, length - apart) : apart);
  return (a, b) =>
    along(Math.abs((a % columns) - (b % columns)), columns) +
    along(Math.abs(Math.floor(a / columns) - Math.floor(b / columns)), rows);
}

describe('the chip of Xu et al.', () => {
  test('all 64 published cache distances', () => {
    // Their figure 4, from router 0.
    const published = `8.25 7.75 6.75 7.75 6.75 8.25 7.25 8.25
      7.25 8.25 7.75 6.75 5.75 6.75 8.25 7.75
      8.25 6.75 6.25 5.25 6.25 6.25 7.75 6.75
      6.75 5.75 6.75 6.25 6.25 5.25 6.25 7.75
      7.75 6.25 5.25 6.25 6.25 6.75 5.75 6.75
      6.75 7.75 6.25 6.25 5.25 6.25 6.75 8.25
      7.75 8.25 6.75 5.75 6.75 7.75 8.25 7.25
      8.25 7.25 8.25 6.75 7.75 6.75 7.75 8.25`;
    const { cacheDistances, plan } = run(1, 'greedy');
    expect(cacheDistances).toEqual(published.split(/\s+/).map(Number));
    expect(plan.cacheDistance).toBe(7);
    expect(run(1, 'greedy', { pillars: upTo(64) }).plan.cacheDistance).toBe(6.25);
  });

  test('the greedy order, of which each shorter one is a prefix', () => {
    const order = [19, 27, 28, 29, 21, 20, 12, 11, 10, 18, 26, 34, 35, 36, 44, 43];
    for (let threads = 1; threads <= 16; threads++)
      expect(run(threads, 'greedy').chosen.cores).toEqual(order.slice(0, threads));
  });

  test('the distances of its sets', () => {
    expect(
      [
        [19, 27, 28, 29],
        [19, 20, 27, 28],
        [19, 29, 34, 44],
      ]
        .map(measure)
        .map(pointOf),
    ).toEqual([
      [1.25, 5.75],
      [1, 6],
      [2.5, 5.25],
    ]);
    // The paper's text leaves out the pairs of a core with itself.
    const distinct = (cores) => (measure(cores).coreDistance * cores.length) / (cores.length - 1);
    [
      [19, 29],
      [19, 20],
      [19, 27, 28, 29, 21],
      [19, 27, 28, 29, 30],
    ].forEach((cores, index) => expectNear(distinct(cores), [3, 1, 1.8, 2][index]));
    [block(4, 4), block(2, 8), block(3, 5), block(4, 4).slice(1)].forEach((cores, index) =>
      expect(measure(cores).coreDistance).toBeCloseTo([2.5, 3.125, 2.4889, 2.4178][index], 4),
    );
    for (const [a, b] of [
      [1, 7],
      [3, 3],
      [5, 6],
    ])
      expectNear(measure(block(a, b)).coreDistance, ((a + b) / 3) * (1 - 1 / (a * b)));
  });

  test('the exact front for four threads', () => {
    const { front, complete } = run(4, 'best');
    expect(complete).toBe(true);
    expect(front.map(pointOf)).toEqual([
      [1, 6],
      [1.125, 5.875],
      [1.25, 5.75],
      [1.5, 5.625],
      [1.875, 5.5],
      [2.375, 5.375],
      [2.5, 5.25],
    ]);
    expect([0, 1].map((cacheWeight) => pointOf(run(4, 'best', { cacheWeight }).chosen))).toEqual([
      [1, 6],
      [2.5, 5.25],
    ]);
  });

  test('with 16 threads, greedy loses on both to the central block, and best matches that', () => {
    const { greedy, chosen, front } = run(16, 'best');
    expect([pointOf(greedy), pointOf(measure(block(4, 4, 18)))]).toEqual([
      [2.53125, 6.125],
      [2.5, 6.0625],
    ]);
    expect(front.some(({ coreDistance, cacheDistance }) => coreDistance <= 2.5 && cacheDistance <= 6.0625)).toBe(true);
    expect(chosen.coreDistance + chosen.cacheDistance).toBeLessThanOrEqual(2.5 + 6.0625);
  });
});

const layouts = fc.record({
  wrapped: fc.boolean(),
  pillars: fc.subarray(upTo(15), { minLength: 1, maxLength: 4 }),
  free: fc.subarray(upTo(15), { minLength: 5 }),
  threads: fc.integer({ min: 1, max: 5 }),
});

test('the front is that of all sets, and its choice trails greedy in neither distance', () =>
  fc.assert(
    fc.property(layouts, ({ wrapped, threads, ...more }) => {
      const hops = hopsOn(5, 3, wrapped);
      const { front, chosen, greedy, complete, cacheDistances } = run(threads, 'best', {
        network: grid(5, 3, { wrapped }),
        ...more,
      });
      const measured = (set) => [
        sumOf(set, (a) => sumOf(set, (b) => hops(a, b))) / threads ** 2,
        sumOf(set, (core) => cacheDistances[core]) / threads,
      ];
      const rounded = (point) => point.map((value) => value.toFixed(9));
      const all = paretoFront(subsets(more.free, threads).map(measured), (point) => point);
      expect(front.map(pointOf).map(rounded)).toEqual(all.map(rounded));
      for (const one of [chosen, ...front]) expect(rounded(measured(one.cores))).toEqual(rounded(pointOf(one)));
      expect(more.free.filter((core) => chosen.cores.includes(core))).toHaveLength(threads);
      expect([
        complete,
        chosen.coreDistance <= greedy.coreDistance,
        chosen.cacheDistance <= greedy.cacheDistance,
      ]).toEqual([true, true, true]);
    }),
  ));

test('with pillars everywhere, the cache is one hop further than the mean router', () => {
  for (const wrapped of [false, true]) {
    const { cacheDistances } = run(1, 'greedy', { network: grid(5, 4, { wrapped }), pillars: upTo(20) });
    cacheDistances.forEach((distance, core) =>
      expectNear(distance, 1 + sumOf(upTo(20), (bank) => hopsOn(5, 4, wrapped)(core, bank)) / 20),
    );
  }
});

test('cores that a dead router keeps apart are not chosen together', () => {
  const cut = { network: grid(6, 1, { dead: [2] }), pillars: [1, 3] };
  expect(run(3, 'best', cut).chosen.cores).toEqual([3, 4, 5]);
  expect(run(4, 'best', cut)).toEqual(expect.objectContaining({ front: [], complete: true }));
});

describe('suggested pillars', () => {
  const suggest = (network, count, work, given) =>
    suggestPillars(
      { network, cores: upTo(network.shape.sizes[0] * network.shape.sizes[1]), count, given },
      work,
      new WorkMeter(),
    );

  test.each([1, 2, 3])('%i of them are the best of all places', (count) => {
    const means = subsets(upTo(12), count).map(
      (pillars) => run(1, 'greedy', { network: grid(4, 3), pillars }).plan.cacheDistance,
    );
    expect(suggest(grid(4, 3), count, 1e8)).toMatchObject({ cacheDistance: Math.min(...means), optimal: true });
  });

  test('annealing finds what trying everything does', () => {
    const [annealed, all] = [1e7, 1e9].map((work) => suggest(grid(6, 5), 4, work));
    expect([annealed.optimal, all.optimal, annealed.cacheDistance]).toEqual([false, true, all.cacheDistance]);
  });

  test('a better plan makes no pillar busier than the given one does', () => {
    const given = run(1, 'greedy').plan;
    const better = suggest(grid(8, 8), 16, 3e7, XU_PILLARS);
    expect(better).toMatchObject(run(1, 'greedy', { pillars: better.pillars }).plan);
    expect(better.busiest).toBeLessThanOrEqual(given.busiest);
    expect(better.cacheDistance).toBeLessThan(7);
    expect(better.lowerBound).toBe(6.25);
  });
});
