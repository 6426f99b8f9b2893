import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dieCost } from '../../../server/src/engine/die/cost';
import {
  dieCounter,
  diesPerWafer,
  placedDiesWhereFormulaFails,
  largestAreaFor,
  leastDecay,
} from '../../../server/src/engine/die/wafer/dies-per-wafer';
import { placeDies } from '../../../server/src/engine/die/wafer/placement';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { block, defects, design, wafer } from '../../support/designs.mjs';
import { expectNear } from '../../support/numbers';

const meter = new WorkMeter();
const usual = wafer({ edgeExclusion: 5, scribe: 0.2 });
const areas = fc.double({ min: 20, max: 3000, noNaN: true });

function countAt([x, y], side, reach = 145) {
  const pitch = side + 0.2;
  const steps = Math.ceil(reach / pitch) + 1;
  let count = 0;
  for (let i = -steps; i <= steps; i++) {
    for (let j = -steps; j <= steps; j++)
      if (Math.hypot(Math.abs(i * pitch + x) + side / 2, Math.abs(j * pitch + y) + side / 2) <= reach) count++;
  }
  return count;
}

// From Chiplet Actuary (Feng and Ma, 2022).
test.each([
  [9346, 0.09, 1, 0.9991, 45332.586, 0.2064],
  [9346, 0.09, 400, 0.702106, 129.9843, 102.4077],
  [30000, 0.2, 600, 0.321973, 82.2236, 1133.1956],
  [3984, 0.08, 200, 0.853224, 276.1954, 16.906],
])('a $%i wafer at %f /cm² with dies of %i mm²', (cost, density, area, expectedYield, dies, dieCostInDollars) => {
  const chip = {
    wafer: { ...usual, cost },
    defects: defects({ density: density / 100, clustering: 10 }),
    blocks: [block({ area })],
  };
  const figures = dieCost(design(chip), meter);
  expectNear(figures.yield, expectedYield, 0, 5e-7);
  expectNear(figures.diesPerWafer, dies, 0, 5e-5);
  expectNear(figures.cost, dieCostInDollars, 0, 5e-5);
});

test('the placed count is reached at its offset, and beaten at no offset of a fine grid', () => {
  fc.assert(
    fc.property(areas, (area) => {
      const side = Math.sqrt(area);
      const { count, offset } = placeDies(145, { width: side, height: side }, 0.2, meter);
      expect(countAt(offset, side, 145 + 2e-6)).toBe(count);
      const grid = Array.from({ length: 20 }, (_, step) => (step * (side + 0.2)) / 20);
      expect(Math.max(...grid.flatMap((x) => grid.map((y) => countAt([x, y], side))))).toBeLessThanOrEqual(count);
    }),
  );
});

// The grid counts of CATCH (UCLA NanoCAD Laboratory), which tries fewer offsets.
test.each([
  [50, 1177],
  [100, 584],
  [200, 284],
  [400, 138],
  [600, 89],
  [826, 61],
])('%i mm² places at least %i dies, and under 3 %% more', (area, published) => {
  const ratio = diesPerWafer({ ...usual, dieCount: 'placed' }, area, meter) / published;
  expect(ratio >= 1 && ratio < 1.03).toBe(true);
});

test('a die whose corners touch the edge counts, and a larger one does not', () => {
  expect(
    [100, 100.001].map((side) => placeDies(100 * Math.SQRT1_2, { width: side, height: side }, 0, meter).count),
  ).toEqual([1, 0]);
});

test('the bounds that the search relies on hold', () => {
  const placed = { ...usual, dieCount: 'placed' };
  const remembered = dieCounter(placed, meter);
  fc.assert(
    fc.property(areas, areas, (a, b) => {
      const small = Math.min(a, b);
      const large = Math.max(a, b);
      for (const one of [usual, placed]) {
        const [many, few] = [small, large].map((area) => diesPerWafer(one, area, meter));
        expect(few).toBeLessThanOrEqual(
          many * Math.exp(-leastDecay(one, small, large) * (large - small)) * (1 + 1e-12),
        );
        expect(largestAreaFor(one, few) * (1 + 1e-12)).toBeGreaterThanOrEqual(large);
      }
      expect(remembered(a)).toBe(diesPerWafer(placed, a, meter));
    }),
  );
});

test('the placed count is given exactly where the formula misses it by more than 5 %', () => {
  const wafer = { diameter: 300, edgeExclusion: 5, scribe: 0.2, dieCount: 'formula' };
  for (const area of [20, 50, 60, 100, 400, 814, 4000, 9000, 40_000]) {
    const estimate = diesPerWafer(wafer, area, new WorkMeter());
    const placed = diesPerWafer({ ...wafer, dieCount: 'placed' }, area, new WorkMeter());
    const expected = Math.abs(estimate / placed - 1) > 0.05 ? placed : undefined;
    expect(placedDiesWhereFormulaFails(wafer, area, new WorkMeter())).toBe(expected);
  }
});
