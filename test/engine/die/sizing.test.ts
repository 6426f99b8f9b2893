import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sumOf, upTo } from '../../../server/src/engine/math/numbers';
import * as published from '../../../server/src/engine/die/sizing/published';
import { cheapestLayout, priced } from '../../../server/src/engine/die/sizing/search';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { anyDefects } from '../../support/brute-force';
import { defects, wafer } from '../../support/designs.mjs';
import { choose, expectNear } from '../../support/numbers';

// Markovskiy (2009, table 4.1).
const thesis = (density = 0.0002, more = {}) => ({
  wafer: wafer({ cost: 1250 }),
  defects: defects({ density, clustering: 3 }),
  ...{ usefulArea: 400, overhead: 1, fewestCores: 1, mostCores: 1e6 },
  ...more,
});
const NONE = { type: 'none' };
const price = (sizing, cores, spareCores, hardening = NONE, spareUnits = 0) =>
  priced(sizing, hardening, { cores, spareCores, spareUnits }, new WorkMeter());
const search = (sizing, more = {}, work = 1e9) =>
  cheapestLayout({ sizing, hardening: NONE, spared: true, largestDie: Infinity, ...more }, work, new WorkMeter());

describe('the published forms', () => {
  test('the chances of defects add up to 1, and tend to Poisson', () => {
    const model = thesis().defects;
    expect(published.defectChance(model, 0, 400)).toBeCloseTo(0.924084, 6);
    expect(sumOf(upTo(200), (count) => published.defectChance(model, count, 20_000))).toBeCloseTo(1, 10);
    expect(published.defectChance({ ...model, clustering: 1e10 }, 0, 400)).toBeCloseTo(Math.exp(-0.08), 9);
  });

  test.each([
    [0.0002, 1, 70.3805],
    [0.002, 1, 22.0373],
    [0.0002, 0.1, 22.327],
    [0.0002, 5, 156.482],
  ])('the best core at %f /mm² and an overhead of %f mm² has %f mm²', (density, overhead, area) => {
    for (const usefulArea of [400, 50])
      expect(published.optimalCoreArea(thesis(density, { overhead, usefulArea }))).toBeCloseTo(area, 3);
  });

  test('that core makes the spared die least', () => {
    for (const density of [0.0002, 0.002, 0.02]) {
      for (const overhead of [0.1, 1, 5]) {
        const sizing = thesis(density, { overhead });
        const areaAt = (factor) => published.sparedDie(sizing, (factor * 400) / published.optimalCoreArea(sizing)).area;
        expect(areaAt(1)).toBeLessThan(Math.min(areaAt(0.999), areaAt(1.001)));
      }
    }
  });

  test('by the printed count, four times the area costs twice as much', () => {
    const dies = (usefulArea) => {
      const sizing = thesis(0.0002, { usefulArea });
      const { area } = published.sparedDie(sizing, usefulArea / published.optimalCoreArea(sizing));
      return published.printedDieCount(sizing, area);
    };
    expectNear(dies(400) / dies(1600), 2);
    expect(published.printedDieCount(thesis(), 400)).toBeCloseTo(33.32, 2);
  });

  test('oversizing never wins, and the stated defaults give 3 cores, not 11', () => {
    expect(published.bestOversizing(thesis())).toEqual({ factor: 1, cores: 3, merit: expect.closeTo(98.596, 3) });
    expect(published.oversizingMerit(thesis(), 11, 1)).toBeCloseTo(97.078, 3);
    expect(published.bestOversizing(thesis(0.003)).cores).toBe(11);
    for (const density of [0.002, 0.02]) expect(published.bestOversizing(thesis(density)).factor).toBe(1);
  });

  test('redundancy inside a core', () => {
    const duplicated = { share: 0.2, replication: 2 };
    expect(published.redundantArea(thesis(), 6, duplicated)).toBeCloseTo(492.339, 3);
    expect(published.redundantArea(thesis(), 6, duplicated, 'corrected')).toBeCloseTo(491.31, 3);
    expectNear(
      published.redundantArea(thesis(), 6, { ...duplicated, share: 0 }),
      published.sparedDie(thesis(), 6).area,
    );
    expect(published.breakEvenReplication(thesis())).toBeCloseTo(1.0226, 4);
    expect(published.breakEvenReplication(thesis(0.002))).toBeCloseTo(1.0658, 4);
    for (const replication of [1.5, 2])
      expect(published.bestRedundancy(thesis(), replication)).toMatchObject({ share: 0, cores: 6 });
    expect(published.bestRedundancy(thesis(), 1.01).share).toBe(1);
  });
});

describe('whole spares', () => {
  test.each([
    [0.0002, 6, 0, 0.923005, 9.603],
    [0.0002, 6, 1, 0.995342, 10.588],
    [0.0002, 6, 2, 0.999732, 12.266],
    [0.002, 34, 3, 0.971164, 10.816],
    [0.002, 18, 1, 0.783643, 12.415],
  ])('at %f /mm², %i + %i cores', (density, cores, spares, share, cost) => {
    const sized = price(thesis(density), cores, spares);
    expect(sized).toMatchObject({ yield: expect.closeTo(share, 6), cost: expect.closeTo(cost, 3) });
    // Inclusion and exclusion needs no integral.
    const clean = (count) => (1 + (count * sized.coreArea * density) / 3) ** -3;
    const exactly = (dead) =>
      choose(cores + spares, dead) *
      sumOf(upTo(dead + 1), (spared) => (-1) ** spared * choose(dead, spared) * clean(cores + spares - dead + spared));
    expectNear(sized.yield, sumOf(upTo(spares + 1), exactly), 1e-8);
  });

  test('oversized devices add area and leave the yield', () => {
    const [plain, oversized] = [NONE, { type: 'oversized', share: 0.5, factor: 2 }].map((hardening) =>
      price(thesis(0.002), 10, 1, hardening),
    );
    expectNear(oversized.yield, plain.yield);
    expectNear(oversized.area, 11 * (20 + 20 * 4 + 1));
  });

  test('the search agrees with trying every layout', () => {
    const hardenings = [NONE, { type: 'units', share: 0.8, units: 6 }, { type: 'oversized', share: 0.3, factor: 1.1 }];
    const cases = fc.record({
      defects: anyDefects(0.001, 0.01, 0.03),
      overhead: fc.constantFrom(0.5, 3),
      fewestCores: fc.integer({ min: 1, max: 3 }),
      hardening: fc.constantFrom(...hardenings),
      spared: fc.boolean(),
      largestDie: fc.constantFrom(125, 160),
    });
    const agrees = ({ hardening, spared, largestDie, ...more }) => {
      const sizing = thesis(0, { usefulArea: 100, mostCores: 12, ...more });
      let least = Infinity;
      for (let cores = sizing.fewestCores; cores <= 12; cores++) {
        for (let spares = Number(spared); spares <= 0.6 * cores; spares++) {
          for (const units of hardening.type === 'units' ? [1, 2, 3, 4] : [0]) {
            const { area, cost } = price(sizing, cores, spares, hardening, units);
            if (area <= largestDie * (1 + 1e-12)) least = Math.min(least, cost);
          }
        }
      }
      const { best, lowerBound } = search(sizing, { hardening, spared, largestDie });
      expect([best?.cost ?? Infinity, lowerBound]).toEqual([least, least]);
    };
    fc.assert(fc.property(cases, agrees), { numRuns: 30 });
  });

  test('a search that is cut short keeps a true bound', () => {
    const sizing = thesis(0.01, { overhead: 0.2 });
    const short = search(sizing, {}, 2e6);
    const whole = search(sizing);
    expect(whole.lowerBound).toBe(whole.best.cost);
    expect(short.lowerBound).toBeLessThan(whole.best.cost);
    expect(short.best.cost).toBeGreaterThanOrEqual(whole.best.cost);
  });
});
