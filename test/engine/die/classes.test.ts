import fc from 'fast-check';
import { expect, test } from 'vitest';
import { binShares } from '../../../server/src/engine/die/bins/shares';
import { countVariable } from '../../../server/src/engine/die/census/counts';
import { coreSetsOf } from '../../../server/src/engine/die/parts';
import { sumOf } from '../../../server/src/engine/math/numbers';
import { populationOf } from '../../../server/src/engine/die/performance/classes';
import { expectedPerformance, meanPerformance, ROUGH } from '../../../server/src/engine/die/performance/expectation';
import { laneThroughput } from '../../../server/src/engine/die/performance/sources';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { anyDefects, anyCoreSet, everyWorkingDie, tinyDesigns } from '../../support/brute-force';
import { core, defects, design, coreSet } from '../../support/designs.mjs';
import { expectNear } from '../../support/numbers';
import { sampleDice } from '../../support/sampler.mjs';

const meter = new WorkMeter();
const THROUGHPUT = [{ source: { type: 'throughput' }, weight: 1 }];
const total = (dies) => sumOf(dies, ({ chance }) => chance);
const hotShared = design({
  defects: defects({ density: 0.004, clustering: 10 }),
  coreSets: [
    coreSet({
      count: 132,
      spareCores: 12,
      sharedLanes: 2,
      host: core({ skeletonArea: 0.4 }),
      mode: 'hot',
      repairSlowdown: 0.045,
    }),
  ],
});

test('every class has the chance that listing every state of the die gives it', () => {
  fc.assert(
    fc.property(tinyDesigns, (chip) => {
      const dies = everyWorkingDie(chip);
      const { classes, dropped } = populationOf(chip, 1e-15, meter);
      expect(dropped).toBeLessThan(1e-10);
      for (const { key, chance } of classes) {
        expectNear(
          chance,
          total(dies.filter(({ dieClass }) => dieClass.join() === key.join())) / total(dies),
          1e-8,
          1e-10,
        );
      }
    }),
    { numRuns: 250 },
  );
});

test('the mean throughput, taken cluster by cluster, is that over every state of the die', () => {
  fc.assert(
    fc.property(tinyDesigns, (chip) => {
      const dies = everyWorkingDie(chip);
      const mean =
        sumOf(dies, ({ chance, dieClass }) => chance * laneThroughput(coreSetsOf(chip), dieClass)) / total(dies);
      expectNear(meanPerformance({ die: chip, sources: THROUGHPUT }, Infinity, meter), mean, 1e-9);
      expectNear(meanPerformance({ die: chip, sources: THROUGHPUT }, Infinity, meter, ROUGH), mean, 5e-5);
    }),
    { numRuns: 250 },
  );
});

test('on a large die it is that over the classes, for a small part of the work', () => {
  const byClasses = new WorkMeter();
  const byClusters = new WorkMeter();
  const { expected } = expectedPerformance({ die: hotShared, sources: THROUGHPUT }, Infinity, byClasses);
  expectNear(meanPerformance({ die: hotShared, sources: THROUGHPUT }, Infinity, byClusters), expected, 1e-9);
  expectNear(meanPerformance({ die: hotShared, sources: THROUGHPUT }, Infinity, meter, ROUGH), expected, 1e-5);
  expect(byClusters.spent).toBeLessThan(byClasses.spent / 10);
  expect(meanPerformance({ die: hotShared, sources: THROUGHPUT }, 1000, meter)).toBeUndefined();
});

test('the classes of larger dies add up to the yield, which other formulas give', () => {
  const chips = fc
    .record({ defects: anyDefects(0.01, 0.04), coreSets: fc.tuple(anyCoreSet({ lanes: 8, count: 9, spares: 2 })) })
    .map(design);
  fc.assert(fc.property(chips, (chip) => expectNear(total(populationOf(chip, 1e-14, meter).classes), 1, 1e-8)));
});

test('144 cores with hot shared lanes agree with scattering defects', () => {
  const { expected, population } = expectedPerformance({ die: hotShared, sources: THROUGHPUT }, Infinity, meter);
  const dies = sampleDice(hotShared, 8000).filter(Boolean);
  const values = dies.map(({ dieClass }) => laneThroughput(coreSetsOf(hotShared), dieClass));
  const mean = sumOf(values, (value) => value) / values.length;
  expectNear(mean, expected, 0, (4 * Math.sqrt(sumOf(values, (value) => (value - mean) ** 2))) / values.length);
  for (const { key, chance } of population.likeliest) {
    expectNear(
      dies.filter(({ dieClass }) => dieClass.join() === key.join()).length / dies.length,
      chance,
      0,
      4 * Math.sqrt(chance / dies.length),
    );
  }
});

test('pruning loses exactly the probability that it states', () => {
  const [coarse, fine] = [1e-6, 1e-14].map((cutoff) => populationOf(hotShared, cutoff, meter));
  const exact = new Map(fine.classes.map(({ key, chance }) => [key.join(), chance]));
  expect(coarse.classes.every(({ key, chance }) => chance <= exact.get(key.join()) * (1 + 1e-9))).toBe(true);
  expect(coarse.dropped).toBeGreaterThan(1e-5);
  expectNear(coarse.dropped, total(fine.classes) - total(coarse.classes), 0, 1e-8);
});

test('with too little work, E[P] is given only where every class performs alike', () => {
  expect(expectedPerformance({ die: hotShared, sources: THROUGHPUT }, 1000, meter)).toBeUndefined();
  const cold = design({ coreSets: [coreSet({ spareCores: 3, spareLanes: 2 })] });
  expect(expectedPerformance({ die: cold, sources: THROUGHPUT }, 1000, meter).expected).toBe(192e9);
});

test('a million hot cores give the mean of the binomial', () => {
  const tiny = core({ lanes: 1, laneArea: 1e-4, skeletonArea: 0 });
  const chip = design({
    defects: defects({ density: 3, distribution: 'poisson' }),
    coreSets: [coreSet({ core: tiny, count: 999_000, spareCores: 1000, mode: 'hot' })],
  });
  expectNear(expectedPerformance({ die: chip, sources: THROUGHPUT }, Infinity, meter).expected, 1e15 * Math.exp(-3e-4));
});

test('each working die goes to the most expensive bin that it meets', () => {
  const atLeast = (operand, count) => ({ operation: '>=', operands: [operand, count] });
  fc.assert(
    fc.property(tinyDesigns, fc.integer({ min: 1, max: 4 }), fc.integer({ min: 2, max: 7 }), (chip, few, many) => {
      const first = countVariable({ part: chip.parts[0].id });
      const last = countVariable({ part: chip.parts.at(-1).id });
      const bins = [
        { price: 1, conditions: [atLeast(first, few)] },
        { price: 2, conditions: [atLeast({ operation: '+', operands: [first, last] }, many)] },
      ].map((bin) => ({ ...bin, maxShare: 1, enabled: {} }));
      const binOf = ({ units }) => (units[0] + units.at(-1) >= many ? 1 : units[0] >= few ? 0 : 2);
      const { shares, unsold } = binShares(chip, { bins, waferYield: 1 }, meter);
      const dies = everyWorkingDie(chip);
      [...shares, unsold].forEach((share, bin) =>
        expectNear(share, total(dies.filter((die) => binOf(die) === bin)), 1e-9, 1e-11),
      );
    }),
  );
});
