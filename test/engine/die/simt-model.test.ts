import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../../server/src/engine/math/formula/formula';
import { rangeOf } from '../../../server/src/engine/math/formula/intervals';
import { populationOf } from '../../../server/src/engine/die/performance/classes';
import { modelPerformance } from '../../../server/src/engine/die/performance/simt-model';
import { performanceOf, performanceRange } from '../../../server/src/engine/die/performance/sources';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { anyCoreSet } from '../../support/brute-force';
import { core, design, coreSet } from '../../support/designs.mjs';
import { expectNear } from '../../support/numbers';

const IDEAL = {
  serialFraction: 0,
  threads: Infinity,
  divergence: 0,
  memoryShare: 0,
  accessSize: 4,
  workingSet: Infinity,
  barrierShare: 0,
};

function speed(workload, { memory, type, dieClass = [6, 0, 0, 0] } = {}) {
  const coreSets = [coreSet({ core: core(type), host: core(), repairSlowdown: 0.1 })];
  return modelPerformance(
    { ...IDEAL, ...workload },
    { latency: 100e-9, bandwidth: Infinity, ...memory },
    coreSets,
    dieClass,
  );
}

describe('limits', () => {
  test('an ideal workload runs at lane throughput', () =>
    expectNear(speed({}, { dieClass: [7, 2, 3, 6] }), (6.8 * 32 + 6) * 1e9));

  test("Amdahl's law", () => {
    expectNear(speed({ serialFraction: 0.02 }), 1e9 / (0.02 + 0.98 / 192));
    expectNear(speed({ serialFraction: 0.02 }, { dieClass: [1e9, 0, 0, 0] }), 50e9, 1e-6);
  });

  test.each([0.001, 0.05, 0.5])('the roofline, with a memory share of %f', (memoryShare) => {
    expectNear(
      speed({ memoryShare }, { memory: { latency: 0, bandwidth: 50e9 } }),
      Math.min(192e9, 50e9 / (4 * memoryShare)),
    );
  });

  test('few threads leave lanes idle', () => expectNear(speed({ threads: 48 }), 48e9));

  test('warps hide latency until the core is full', () => {
    // Each warp issues for 1 cycle, and waits for 10.
    expectNear(speed({ memoryShare: 0.1 }, { type: { warps: 4 } }), (192e9 * 4) / 11);
    expectNear(speed({ memoryShare: 0.1 }, { type: { warps: 12 } }), 192e9);
  });

  test('a cache saves the share of the working set that it holds', () => {
    const withCache = (cache) => speed({ memoryShare: 0.1, workingSet: 1000 }, { type: { warps: 1, cache } });
    [
      [0, 11],
      [500, 6],
      [1000, 1],
      [9000, 1],
    ].forEach(([cache, cycles]) => expectNear(withCache(cache), 192e9 / cycles));
  });

  test('divergence at worst halves a wide core, and spares a core of one lane', () => {
    expectNear(speed({ divergence: 0.5 }), 96e9, 1e-8);
    expectNear(speed({ divergence: 0.5 }, { type: { lanes: 1 } }), 6e9);
  });

  test('at barriers all cores run as the slowest does', () =>
    expectNear(speed({ barrierShare: 1 }, { dieClass: [6, 1, 0, 0] }), 0.9 * 192e9));
});

const formulas = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      0,
      1,
      -2,
      0.5,
      ...['cores', 'repaired', 'helper_lanes', 'helper_cores', 'lanes', 'clock'].map((variable) => ({ variable })),
    ),
    fc.record({
      operation: fc.constantFrom('+', '-', '*', '/', '^', 'min', 'max'),
      operands: fc.tuple(tie('formula'), tie('formula')),
    }),
    fc.record({ operation: fc.constantFrom('sqrt', 'log2', 'exp', 'floor'), operands: fc.tuple(tie('formula')) }),
  ),
})).formula;

const outside = (value, [low, high]) =>
  Number.isFinite(value) && (value < low - 1e-9 * Math.abs(low) || value > high + 1e-9 * Math.abs(high));

test("a formula's range holds its values", () => {
  fc.assert(
    fc.property(formulas, fc.integer({ min: -3, max: 3 }), (formula, x) => {
      expect(
        outside(
          evaluate(formula, () => x),
          rangeOf(formula, () => [Math.min(x, 1), x + 2]),
        ),
      ).toBe(false);
    }),
    { numRuns: 2000 },
  );
});

test("a source's range holds every class, as the search assumes", () => {
  const share = fc.constantFrom(0, 0.05, 0.6);
  const workload = fc.record({
    serialFraction: share,
    divergence: share,
    memoryShare: share,
    barrierShare: share,
    threads: fc.constantFrom(3, 40, Infinity),
  });
  const sources = fc.oneof(
    fc.constant({ type: 'throughput' }),
    formulas.map((formula) => ({ type: 'formula', formula })),
    workload.map((some) => ({
      type: 'model',
      workload: { ...IDEAL, ...some },
      memory: { latency: 1e-7, bandwidth: 5e9 },
    })),
  );
  fc.assert(
    fc.property(
      sources,
      fc.array(anyCoreSet({ lanes: 4, count: 3, spares: 1 }), { minLength: 1, maxLength: 2 }),
      (source, some) => {
        const die = design({ coreSets: some });
        const coreSets = die.parts;
        const range = performanceRange(source, coreSets);
        const { classes } = populationOf(die, 1e-7, new WorkMeter());
        expect(classes.filter(({ key }) => outside(performanceOf(source, coreSets, key), range))).toEqual([]);
      },
    ),
    { numRuns: 200 },
  );
});
