import { randomNormal } from 'd3-random';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sumOf, upTo } from '../../../server/src/engine/math/numbers';
import { estimateMean } from '../../../server/src/engine/math/probability/estimate';
import { seededRandom } from '../../../server/src/engine/math/random';
import {
  pathsOf,
  periodFor,
  periodRange,
  slowestDelay,
  slowHazard,
} from '../../../server/src/engine/die/variation/delay';
import { timedYield } from '../../../server/src/engine/die/variation/timed-yield';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { dieYield } from '../../../server/src/engine/die/yield/die-yield';
import { anyCoreSet, tinyDesigns } from '../../support/brute-force';
import { defects, design } from '../../support/designs.mjs';
import { layOut, repair } from '../../support/die-model.mjs';
import { expectNear } from '../../support/numbers';

const GATE = { delay: 1, variation: 0.1, correlation: 0 };
const slowest = (...all) => slowestDelay(all, new WorkMeter());

describe('the slowest path', () => {
  test.each([
    [16, 100, 1.06269, 0.01074],
    [4, 10_000, 1.19258, 0.01521],
  ])('of depth %i, among %i', (depth, count, mean, deviation) => {
    const delay = slowest(pathsOf(GATE, depth, count));
    expect([delay.mean / depth, delay.deviation / depth]).toEqual([
      expect.closeTo(mean, 5),
      expect.closeTo(deviation, 5),
    ]);
  });

  test('one path is itself, and two have a closed form', () => {
    expect(slowest(pathsOf(GATE, 16, 1))).toEqual({
      nominal: 16,
      mean: expect.closeTo(16, 9),
      deviation: expect.closeTo(0.4, 9),
    });
    expectNear(slowest(pathsOf({ ...GATE, correlation: 1 }, 16, 1)).deviation, 1.6);
    expectNear(slowest(pathsOf(GATE, 16, 2)).mean, 16 + 0.4 / Math.sqrt(Math.PI));
  });

  test('the mean rises with the number of paths', () => {
    const means = upTo(10).map((power) => slowest(pathsOf(GATE, 9, 10 ** power)).mean);
    means.slice(1).forEach((mean, index) => expect(mean).toBeGreaterThan(means[index]));
  });

  test('unlike circuits, against gates drawn one by one', () => {
    const normal = randomNormal.source(seededRandom(3))();
    const path = (depth) => {
      const common = normal();
      return sumOf(upTo(depth), () => 1 + 0.1 * (Math.sqrt(0.3) * common + Math.sqrt(0.7) * normal()));
    };
    const dies = upTo(3000).map(() => Math.max(...upTo(3).map(() => path(8)), ...upTo(20).map(() => path(2) + 6)));
    const gate = { ...GATE, correlation: 0.3 };
    const { value, high } = estimateMean(dies);
    expectNear(slowest(pathsOf(gate, 8, 3), pathsOf(gate, 2, 20, 6)).mean, value, 0, 2 * (high - value));
  });

  test('a quantile of one path', () => {
    const all = [pathsOf(GATE, 1, 1)];
    const period = periodFor((time) => Math.exp(-slowHazard(all, time)), 0.975, periodRange(all));
    expectNear(period, 1.1959964, 1e-7);
  });
});

describe('yield at a clock', () => {
  const PATHS = [{ count: 2, mean: 1, deviation: 0.1 }];
  const timed = (chip) => ({
    design: chip,
    paths: { inUnit: Object.fromEntries(chip.parts.map(({ id }) => [id, PATHS])), unspared: [] },
  });

  test("with time to spare it is the chip's own", () => {
    const agrees = (chip) =>
      expectNear(timedYield(timed(chip), 9, new WorkMeter()), dieYield(chip, new WorkMeter()).total, 1e-10);
    fc.assert(fc.property(tinyDesigns, agrees), { numRuns: 30 });
  });

  test('it agrees with listing every state and speed of a small die', () => {
    const designs = fc
      .tuple(anyCoreSet({ lanes: 1, count: 3, spares: 1 }), fc.constantFrom(0, 0.1, 0.1, 1))
      .map(([coreSet, repairSlowdown]) =>
        design({
          defects: defects({ density: 0.3, distribution: 'poisson' }),
          coreSets: [{ ...coreSet, repairSlowdown }],
        }),
      )
      .filter((chip) => layOut(chip).areas.length <= 10);
    const agrees = (chip) => {
      const layout = layOut(chip);
      const cores = layout.coreSets[0].clusters.flatMap((cluster) => cluster.cores);
      const inTime = (period) => Math.exp(-slowHazard(PATHS, period));
      const flawless = inTime(1.15);
      const repaired = inTime(1.15 * (1 - chip.parts[0].repairSlowdown));
      let total = 0;
      for (let set = 0; set < 2 ** layout.areas.length; set++) {
        const dead = layout.areas.map((_, part) => (set >> part) & 1);
        const hazards = layout.areas.map((area) => 0.3 * area);
        // A slow core is lost as one with a dead skeleton is.
        for (const { body, main } of cores)
          hazards[body[0].units[0]] -= Math.log(main.some((lane) => dead[lane]) ? repaired : flawless);
        const chance = hazards.reduce(
          (all, hazard, part) => all * (dead[part] ? -Math.expm1(-hazard) : Math.exp(-hazard)),
          1,
        );
        if (repair(layout, dead)) total += chance;
      }
      expectNear(timedYield(timed(chip), 1.15, new WorkMeter()), total, 1e-9);
    };
    fc.assert(fc.property(designs, agrees), { numRuns: 120 });
  });
});
