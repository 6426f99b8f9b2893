import { describe, expect, test } from 'vitest';
import { applyEdits } from '../../../server/src/syntax/text';
import { expectNear } from '../../support/numbers';
import { check, expectError, fixed, resultsOf, sixCores } from '../../support/specs';

const at = (density, text) => `process thesis65 extends thesis65 { defect_density: ${density} }\n${text}`;
const adviceOn = (text) => check(text).findings.find(({ code }) => code === 'spare-allocation');

test.each([
  ['0.025 /cm2', 99.1, [-7.5, -0.3, 0.2]],
  ['0.25 /cm2', 91.7, [0.1, 5.2, 5.6]],
  ['0.025 /mm2', 41.9, [40.0, 44.6, 43.4]],
])('the six-core chip at %s', (density, percent, savings) => {
  const { gpu } = resultsOf(at(density, sixCores()));
  expectNear(100 * gpu.yield, percent, 0, 0.05);
  ['spare_cores', 'spare_lanes', 'shared_lanes'].forEach((kind, index) => {
    expectNear(100 * (1 - resultsOf(at(density, sixCores(`${kind}: 1`))).gpu.cost / gpu.cost), savings[index], 0, 0.05);
  });
});

test('the last, smaller cluster has its shared lanes and its host too', () => {
  const { gpu } = resultsOf(
    `core h { lanes: 99, lane_area: 9 mm2, skeleton_area: 1 mm2 }\n${sixCores('spare_cores: 1, spare_lanes: 1, shared_lanes: 2, host: h')}`,
  );
  expectNear(gpu.area, 7 * (33 * 0.1319 + 1.5801 + 1.3901) + 4 * (2 * 0.1319 + 1) + 46.0652);
});

test('a die that no wafer holds, or that never works, has no cost', () => {
  expectError('chip «c» { process: n7, block b { area: 9000 mm2 } }', 'die-too-large', '4 whole dies fit');
  expectError('chip «c» { process: n7, block b { area: 90000 mm2 } }', 'die-too-large', 'less than one die');
  const hopeless =
    'process p extends n7 { defect_density: 2 /mm2, yield_model: poisson }\nchip «c» { process: p, block b { area: 0.01 mm2, count: 40_000 } }';
  expectError(hopeless, 'no-working-dies', '200 /cm², Poisson');
  expect(resultsOf(fixed(hopeless.replace(/[«»]/g, ''), 'spare-allocation')).c.yield).toBeGreaterThan(0.99);
});

describe('suggested spares', () => {
  test('each fix gives the cost in its title: the best of all, then of each kind', () => {
    const text = at('2.5 /cm2', sixCores());
    const { fixes } = adviceOn(text);
    expect(fixes.map(({ preferred }) => preferred)).toEqual([true, false, false, false]);
    expect(fixes[0].title).toBe(
      'Use 1 spare core and 2 shared lanes per 2 cores: $9.91 → $4.69 (−52.6 %); area +9.2 %',
    );
    for (const kind of ['spare_cores', 'spare_lanes', 'shared_lanes']) {
      const costs = [1, 2, 3, 4, 5].map((count) => resultsOf(at('2.5 /cm2', sixCores(`${kind}: ${count}`))).gpu.cost);
      const cheapest = at('2.5 /cm2', sixCores(`${kind}: ${1 + costs.indexOf(Math.min(...costs))}`));
      expect(fixes.map(({ edits }) => applyEdits(text, edits))).toContain(cheapest);
    }
    for (const { title, edits } of fixes)
      expect(title).toContain(`→ $${resultsOf(applyEdits(text, edits)).gpu.cost.toFixed(2)}`);
    expect(check(fixed(text, 'spare-allocation')).codes).toEqual([]);
  });

  test('fewer spares are an answer too, and none is suggested for a small gain', () => {
    expect(fixed(at('0.01 /cm2', sixCores('spare_cores: 2 /* why */')), 'spare-allocation')).toContain(
      'spare_cores: 0 /* why */',
    );
    expect(check(at('0.025 /cm2', sixCores())).codes).toEqual([]);
  });

  test('kinds outside `sparing` stay as written', () => {
    expect(fixed(at('2.5 /cm2', sixCores('spare_lanes: 5, sparing: cores')), 'spare-allocation')).toContain(
      'spare_lanes: 5, sparing: cores, spare_cores: 1 }',
    );
  });

  test.each([
    ['a require that holds', at('2.5 /cm2', sixCores('', 'require area <= 92 mm2')), 92],
    ['one of any form', at('2.5 /cm2', sixCores('', 'require dies_per_wafer > 700 or yield < 1 %')), 92],
    ['the reticle', at('2.5 /cm2, reticle: 90 mm2', sixCores()), 90],
  ])('%s is kept', (_, text, largest) => {
    const after = check(fixed(text, 'spare-allocation'));
    expect(after.codes).toEqual([]);
    expect(after.results.gpu.area).toBeLessThanOrEqual(largest);
  });

  test('a require that fails already does not bind', () => {
    expect(adviceOn(at('2.5 /cm2', sixCores('', 'require area <= 80 mm2'))).message).toContain('$4.69');
  });

  test('an inherited part is overridden in place', () => {
    const base = `${sixCores('', 'block io { area: 2 mm2, count: 8 }')}`;
    const heir = 'import "base.chip"\r\nchip mine extends gpu {\r\n    optimize: cost // aim\r\n}\r\n';
    expect(fixed(heir, 'spare-allocation', { 'base.chip': base })).toBe(
      heir.replace('aim', 'aim\r\n    cores main { shared_lanes: 1 }\r\n    block io { spares: 1 }'),
    );
  });

  test.each([
    ['cold, with slow repairs', 'repair_slowdown: 60 %', ''],
    ['hot, under a formula', 'mode: hot, host: h', 'workload: amdahl'],
    ['hot, under the model', 'mode: hot, host: h', 'workload: barrier_heavy, memory_bandwidth: 1 GB/s'],
  ])('the best E[P]/C is that of trying all, %s', (_, cores, chip) => {
    const declarations = `core h { lanes: 1, lane_area: 1 mm2, skeleton_area: 0.3 mm2 }
      workload barrier_heavy { barrier_share: 20 %, memory_share: 0.2 %, serial_share: 1 % }
      workload amdahl { performance: 1 / (0.04 + 0.96 / (cores * lanes + helper_lanes / 8)) }\n`;
    const variant = (spares) =>
      at(
        '2.5 /cm2',
        declarations +
          sixCores([cores, ...spares].join(', '), `optimize: performance_per_cost, require area <= 98 mm2, ${chip}`),
      );
    let best = 0;
    for (let n = 0; n < 2 * 12 * 24; n++) {
      const spareCores = n % 2;
      const lanes = Math.floor(n / 2) % 12;
      const shared = Math.floor(n / 24);
      if (7 * spareCores + 0.79 * lanes + 0.39 * shared > 9) continue;
      const { results, errors } = check(
        variant([`spare_cores: ${spareCores}, spare_lanes: ${lanes}, shared_lanes: ${shared}, sparing: []`]),
      );
      if (errors.length === 0) best = Math.max(best, results.gpu.performancePerCost);
    }
    const { performancePerCost, spareSearch } = resultsOf(fixed(variant([]), 'spare-allocation')).gpu;
    expect(spareSearch.optimal).toBe(true);
    expectNear(performancePerCost, best);
  });
});

describe('bins', () => {
  const tiles = (
    bins,
  ) => `process p { wafer_cost: 1000 USD, defect_density: 2 /cm2, yield_model: poisson, wafer_yield: 90 % }
    chip c { process: p, block tile { area: 5 mm2, count: 2, spares: 1 }\n${bins} }`;

  test('shares, revenue and margin follow the binomial', () => {
    const { c } = resultsOf(tiles('bin two { price: 4 USD }, bin three { price: 9 USD, require tile == 3 }'));
    const good = Math.exp(-0.1);
    const three = 0.9 * good ** 3;
    const two = 0.9 * 3 * good ** 2 * (1 - good);
    expectNear(c.bins.three.share, three);
    expectNear(c.bins.two.share, two);
    expectNear(c.marginPerWafer, c.diesPerWafer * (9 * three + 4 * two) - 1000);
  });

  test.each([
    ['bin x { price: 9 USD, require tile >= 4 }', "it has 3 of 'tile'"],
    ['bin x { price: 1 USD, require tile >= 3 }, bin y { price: 2 USD }', "go to 'y'"],
  ])('an empty bin is explained: %s', (bins, reason) => {
    expect(check(tiles(bins)).findings.filter(({ code }) => code === 'empty-bin')).toMatchObject([
      { message: expect.stringContaining(reason) },
    ]);
  });

  test('a suggestion keeps every bin within reach, and is not preferred if it costs revenue', () => {
    const text = sixCores(
      'spare_cores: 4',
      'optimize: cost, bin full { price: 90 USD, require main >= 9 and main < 99 }, bin rest { price: 1 USD }',
    );
    const [fix] = adviceOn(text).fixes;
    expect(fix.title).toMatch(/^Use 3 spare cores: .*revenue −/);
    expect(fix.preferred).toBe(false);
  });
});
