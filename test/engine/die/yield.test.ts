import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dieArea } from '../../../server/src/engine/die/area';
import { sumOf } from '../../../server/src/engine/math/numbers';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { conditionsFor } from '../../../server/src/engine/die/yield/conditions';
import { CoreLosses } from '../../../server/src/engine/die/yield/core-losses';
import { dieYield } from '../../../server/src/engine/die/yield/die-yield';
import { anyDefects, anyCoreSet, everyWorkingDie, tinyDesigns } from '../../support/brute-force';
import { block, core, defects, design, coreSet } from '../../support/designs.mjs';
import { choose, enough, expectNear } from '../../support/numbers';
import { sampleDice } from '../../support/sampler.mjs';

const yieldOf = (parts) => dieYield(design(parts), new WorkMeter()).total;

function expectSampled(chip, dice) {
  const exact = yieldOf(chip);
  const sampled = sampleDice(design(chip), dice).filter(Boolean).length / dice;
  expectNear(sampled, exact, 0, 4.5 * Math.sqrt((exact * (1 - exact)) / dice) + 2 / dice);
  return exact;
}

test('any mix of spares gives what listing every state of the die gives', () => {
  fc.assert(
    fc.property(tinyDesigns, (chip) =>
      expectNear(
        yieldOf(chip),
        sumOf(everyWorkingDie(chip), ({ chance }) => chance),
        1e-9,
      ),
    ),
    { numRuns: 250 },
  );
});

test('unlimited lanes give the limit that many approach, dead hosts and all', () => {
  fc.assert(
    fc.property(anyDefects(0.03, 0.15), anyCoreSet({ lanes: 8, count: 12, spares: 4 }), (defects, cores) => {
      const [condition] = conditionsFor({ ...defects, scope: 'block' }, 0);
      const enoughWith = (lanes) =>
        new CoreLosses({ ...cores, spareLanes: lanes, sharedLanes: lanes }, condition, new WorkMeter()).atMost(
          cores.count + cores.spareCores,
          cores.spareCores,
        );
      expectNear(enoughWith(Infinity), enoughWith(60), 1e-9);
      expect(enoughWith(1)).toBeLessThanOrEqual(enoughWith(Infinity) * (1 + 1e-12));
    }),
  );
});

test('larger mixes agree with scattering defects', () => {
  const coreSets = fc.array(anyCoreSet({ lanes: 8, count: 12, spares: 4 }), { minLength: 1, maxLength: 2 });
  fc.assert(
    fc.property(fc.record({ defects: anyDefects(0.03, 0.15), coreSets }), (chip) => void expectSampled(chip, 4000)),
    { numRuns: 30 },
  );
});

test.each([
  ['a pool for many cores', { count: 300, spareCores: 12, sharedLanes: 40, sharedBy: Infinity }],
  ['a few large clusters', { count: 300, spareCores: 22, sharedLanes: 9, sharedBy: 90 }],
  [
    'spare blocks inside the cores',
    { count: 100, spareCores: 25, core: core({ lanes: 2, laneArea: 1, blocks: [block({ count: 2, spares: 1 })] }) },
  ],
])('%s agrees with scattering defects', (_, spares) => {
  const exact = expectSampled({ coreSets: [coreSet({ core: core({ lanes: 8, laneArea: 0.8 }), ...spares })] }, 6000);
  expect(exact > 0.1 && exact < 0.9).toBe(true);
});

describe('the equations of Mozafari (2018)', () => {
  const apart = defects({ scope: 'block' });
  const [lane, skeleton, host] = [0.1319, 1.5801, 0.4].map((area) => (1 + (0.025 * area) / 4) ** -4);
  const withSpares = (spares) => yieldOf({ defects: apart, coreSets: [coreSet(spares)] });

  test('3.2 and 3.3: spare cores and spare lanes', () => {
    expectNear(withSpares({ spareCores: 2, spareLanes: 1 }), enough(skeleton * enough(lane, 32, 1), 6, 2));
  });
  test('3.4 and 3.5: a lane shared by two cores', () => {
    const alone = enough(lane, 32, 1);
    const pair = alone ** 2 + 2 * lane * choose(33, 2) * (1 - lane) ** 2 * lane ** 31 * alone;
    expectNear(withSpares({ spareLanes: 1, sharedLanes: 1 }), (pair * skeleton ** 2) ** 3);
  });
  test('4.1 and 4.4: shared lanes in hosts that must work', () => {
    const spares = { sharedLanes: 2, host: core({ skeletonArea: 0.4 }), hostFailure: 'fatal' };
    expectNear(withSpares(spares), (enough(lane, 64, 2) * skeleton ** 2 * host) ** 3);
  });
});

describe('from one core to a million', () => {
  const cut = (count, spares) => [
    coreSet({ count, core: core({ lanes: 4, laneArea: 100 / count, skeletonArea: 200 / count }), ...spares }),
  ];
  const counts = [1, 7, 4096, 1_000_000];

  test.each(counts)('%i cores without spares give the whole-die formulas', (count) => {
    for (const density of [1e-9, 0.001, 0.3]) {
      const x = 600 * density;
      const under = (model) => yieldOf({ defects: defects({ density, ...model }), coreSets: cut(count) });
      for (const clustering of [0.01, 0.5, 3, 60, 1e6, 1e12])
        expectNear(under({ clustering }), Math.exp(-clustering * Math.log1p(x / clustering)));
      expectNear(under({ distribution: 'poisson' }), Math.exp(-x));
      expectNear(under({ distribution: 'murphy' }), (Math.expm1(-x) / x) ** 2);
    }
  });

  test('spare cores follow the negative binomial count of defects, where each defect hits another core', () => {
    const count = 10_000_000;
    const spareCores = 300;
    const clustering = 3;
    const chip = { defects: defects({ density: 0.5, clustering }), coreSets: cut(count, { spareCores }) };
    const mean = 0.5 * dieArea(design(chip));
    let term = (1 + mean / clustering) ** -clustering;
    let total = 0;
    for (let n = 0; n <= spareCores; n++)
      [total, term] = [total + term, (term * (n + clustering) * mean) / ((n + 1) * (mean + clustering))];
    expectNear(yieldOf(chip), total, 5e-5);
  });

  test('a pool without spare cores is one large set of lanes', () => {
    const lanes = {
      core: core({ lanes: 4, laneArea: 1e-4, skeletonArea: 0 }),
      count: 1_000_000,
      sharedLanes: 210,
      sharedBy: Infinity,
    };
    const model = defects({ density: 0.5 });
    expectNear(
      yieldOf({ defects: model, coreSets: [coreSet(lanes)] }),
      yieldOf({ defects: model, blocks: [block({ area: 1e-4, count: 4e6, spares: 210 })] }),
    );
  });

  test('lanes shared by one core are spare lanes', () => {
    const under = (spares) =>
      yieldOf({ defects: defects({ density: 6 }), coreSets: cut(1_000_000, { spareCores: 1200, ...spares }) });
    expectNear(under({ sharedLanes: 1, sharedBy: 1 }), under({ spareLanes: 1 }), 1e-8);
    expect(under({ spareLanes: 1 })).toBeLessThan(0.9);
  });
});

test('no defects lose no die, and wafer yield multiplies the rest', () => {
  const chip = design({ defects: defects({ density: 0 }), coreSets: [coreSet({ sharedLanes: 1 })] });
  expect(yieldOf({ ...chip, wafer: { ...chip.wafer, yield: 0.9 } })).toBe(0.9);
});

test.each([0.01, 0.5, 4, 10, 1e6, 1e12])(
  'at α %d, the conditions give the negative binomial counts of defects',
  (clustering) => {
    for (const expected of [1e-6, 0.02, 0.7, 3, 12, 60]) {
      const model = { density: expected, distribution: 'negative_binomial', clustering, scope: 'die' };
      const conditions = conditionsFor(model, 1);
      let exact = Math.exp(-clustering * Math.log1p(expected / clustering));
      let terms = conditions.map(({ weight, hazard }) => weight * Math.exp(-hazard(1)));
      for (let count = 1; count < 100; count++) {
        expectNear(
          terms.reduce((all, term) => all + term),
          exact,
          1e-9,
          1e-11,
        );
        exact *= (expected * (clustering + count - 1)) / ((clustering + expected) * count);
        terms = terms.map((term, at) => (term * conditions[at].hazard(1)) / count);
      }
    }
  },
);
