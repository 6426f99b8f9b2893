// Oblong dies, and how dies fill the reticle's field.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeDies } from '../../../server/src/engine/die/wafer/placement';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { expectNear } from '../../support/numbers';
import { check, resultsOf } from '../../support/specs';

const die = (width, height, process = '', more = '') => `process fab extends n7 { ${process} }
chip c { process: fab, aspect_ratio: ${width} / ${height}, block b { area: ${width * height} mm2 }${more} }`;

// The grid of CATCH (UCLA NanoCAD) tries fewer offsets.
test.each([
  [5, 8, 0.1, 3, 1558, 1558, 20],
  [8, 12, 0.2, 5, 611, 608, 8],
  [6, 24, 0.1, 3, 407, 406, 5],
  [10, 20, 0.2, 5, 284, 282, 3],
  [25.5, 32, 0.2, 3, 66, 65, 1],
])('dies of %d × %d mm', (width, height, scribe, edge, placed, byCatch, inField) => {
  const { c } = resultsOf(die(width, height, `die_count: placed, scribe: ${scribe} mm, edge_exclusion: ${edge} mm`));
  expect(c.diesPerWafer).toBe(placed);
  expectNear(c.diesPerWafer, byCatch, 0.02);
  expectNear(c.reticleUtilisation, (inField * width * height) / 858);
});

test('oblong dies are placed at least as well as on a fine grid of offsets, and as well when turned', () => {
  const side = fc.integer({ min: 9, max: 60 });
  fc.assert(
    fc.property(side, side, (width, height) => {
      const countAt = (x, y) => {
        const centres = (start, size) =>
          Array.from({ length: 41 }, (_, at) => Math.abs(start + (at - 20) * (size + 0.2)) + size / 2);
        return centres(x, width).flatMap((a) => centres(y, height).filter((b) => Math.hypot(a, b) <= 145 + 1e-5))
          .length;
      };
      const { count, offset } = placeDies(145, { width, height }, 0.2, new WorkMeter());
      expect(countAt(...offset)).toBe(count);
      expect(placeDies(145, { width: height, height: width }, 0.2, new WorkMeter()).count).toBe(count);
      for (let step = 0; step < 100; step++)
        expect(countAt(((step % 10) / 10) * width, (Math.floor(step / 10) / 10) * height)).toBeLessThanOrEqual(count);
    }),
    { numRuns: 20 },
  );
});

test('a slender die exceeds the reticle although its area does not', () => {
  expect(check(die(10, 32.7)).codes).toEqual([]);
  const [finding] = check(die(10, 32.9)).findings;
  expect(finding).toMatchObject({ code: 'exceeds-reticle', message: expect.stringContaining('26 × 33 mm') });
});

test('seams and exposures reach the cost, the bins and the clock alike', () => {
  const spec = (process) =>
    `${die(50, 60, process, ', bin all { price: 9000 USD }')}\nvariation v { chip: c, gate_delay: 1 ps, gate_variation: 1 %, target_clock: 1 GHz, paths p { depth: 1, count: 1, part: c.b } }`;
  const plain = resultsOf(spec(''));
  const { c, v } = resultsOf(spec('litho_share: 30 %, stitch_yield: 90 %'));
  // Two fields by two have four seams.
  const waferCost = 9346 * (0.7 + (0.3 * 4 * 858) / 3000);
  expectNear(c.yield, plain.c.yield * 0.9 ** 4);
  expectNear(c.cost, waferCost / (c.diesPerWafer * c.yield));
  expectNear(c.bins.all.share, c.yield);
  expectNear(c.marginPerWafer, c.revenuePerWafer - waferCost);
  expectNear(c.costPerSoldDie, c.cost);
  expectNear(v.yield, c.yield);
});

test('suggested spares stop short of an area that fills the field badly', () => {
  const spec = (spares) => `process fab extends n7 { litho_share: 35 %, defect_density: 0.8 /cm2 }
chip c { process: fab, block tiles { area: 4 mm2, count: 104, spares: ${spares} } }`;
  const costs = Array.from({ length: 30 }, (_, spares) => resultsOf(spec(spares)).c.cost);
  expectNear(resultsOf(spec(0)).c.spareSearch.best, Math.min(...costs));
  expect(costs[4]).toBeGreaterThan(costs[3]);
});

test('a die that is meant to be stitched gets its best spares', () => {
  const spec = (spares) => `process fab extends n7 { stitch_yield: 97 % }
chip c { process: fab, block tiles { area: 10 mm2, count: 170, spares: ${spares} } }`;
  const costs = Array.from({ length: 20 }, (_, spares) => resultsOf(spec(spares)).c.cost);
  expectNear(resultsOf(spec(0)).c.spareSearch.best, Math.min(...costs));
});

test('core sizing gives the cost of the chip that it describes', () => {
  const fab = 'process fab extends n7 { litho_share: 35 %, defect_density: 0.8 /cm2 }\n';
  const { z } = resultsOf(`${fab}core_sizing z { process: fab, useful_area: 410 mm2, core_overhead: 0.2 mm2 }`);
  const { c } = resultsOf(
    `${fab}chip c { process: fab, block b { area: ${z.coreArea} mm2, count: ${z.cores}, spares: ${z.spareCores} } }`,
  );
  expectNear(z.cost, c.cost);
  for (const cores of [20, 60, 90])
    for (const spares of [1, 2, 4, 8]) {
      const block = `block b { area: 410 mm2 / ${cores} + 0.2 mm2, count: ${cores}, spares: ${spares} }`;
      expect(resultsOf(`${fab}chip c { process: fab, ${block} }`).c.cost).toBeGreaterThanOrEqual(z.cost);
    }
});
