import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dieArea } from '../../../server/src/engine/die/area';
import { allParts, byPart, coreSetsOf, uncoreOf } from '../../../server/src/engine/die/parts';
import { sum, sumOf } from '../../../server/src/engine/math/numbers';
import { componentsOf } from '../../../server/src/engine/die/power/components';
import { floorplanOf, MOST_TILES } from '../../../server/src/engine/die/heat/floorplan';
import { ThermalGrid } from '../../../server/src/engine/die/heat/grid';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { block, core, design, coreSet } from '../../support/designs.mjs';
import { cellsOf, finiteVolumes, stack } from '../../support/finite-volumes.mjs';
import { expectNear } from '../../support/numbers';

const WHOLE = { x0: 0, y0: 0, x1: 1, y1: 1 };
const solve = (slabs, side, size, regions, powers) =>
  new ThermalGrid(slabs, side, size, new WorkMeter()).solve(regions, powers);

/** A package no wider than its die, through which heat can only go straight down. */
const column = (side, more) =>
  stack({ spreader: { ...stack().spreader, side }, sink: { ...stack().sink, side }, ...more });
const inSeries = (slabs, side) =>
  sumOf([slabs.die, slabs.interface, slabs.spreader, slabs.sink], (layer) => layer.thickness / layer.conductivity) /
    side ** 2 +
  slabs.sinkResistance;

const share = fc.double({ min: 0, max: 1, noNaN: true });
const region = fc.tuple(share, share, share, share).map(([a, b, c, d]) => {
  return { x0: Math.min(a, b), x1: Math.max(a, b), y0: Math.min(c, d), y1: Math.max(c, d) };
});
const sources = fc.array(fc.tuple(region, fc.integer({ min: 1, max: 50 })), { minLength: 1, maxLength: 5 });

describe('the grid', () => {
  test('an even load on a column meets the resistances in series', () => {
    const { cells } = solve(column(12), 12, 16, [WHOLE], [40]);
    for (const cell of cells) expectNear(cell - 318.15, 40 * inSeries(column(12), 12));
  });

  test('a half-heated thin die follows the equation of a fin', () => {
    const sheet = { thickness: 0.001, conductivity: 100 };
    const paste = { thickness: 0.01, conductivity: 1e-4 };
    const perfect = { thickness: 1, conductivity: 1e6, side: 10 };
    const slabs = stack({ die: sheet, interface: paste, spreader: perfect, sink: perfect, sinkResistance: 0 });
    const { cells } = solve(slabs, 10, 64, [{ ...WHOLE, x1: 0.5 }], [5]);
    // k·t·θ″ = h·θ − q, with no flow through either end.
    const h = paste.conductivity / paste.thickness;
    const flux = 5 / 50;
    const m = Math.sqrt(h / (sheet.conductivity * sheet.thickness));
    const tail = (x) => ((flux / h / 2) * Math.cosh(m * x)) / Math.cosh(m * 5);
    for (let cell = 0; cell < 64; cell++) {
      const x = ((cell + 0.5) * 10) / 64;
      expectNear(cells[20 * 64 + cell] - 318.15, x < 5 ? flux / h - tail(x) : tail(10 - x), 1e-3);
    }
  });

  test('a small source on a thick block meets the spreading resistance of a half space', () => {
    const none = { thickness: 1e-9, conductivity: 1 };
    const copper = { thickness: 100, conductivity: 0.4, side: 200 };
    const slabs = stack({
      die: none,
      interface: none,
      spreader: copper,
      sink: { ...none, side: 200 },
      sinkResistance: 0,
    });
    // The mean over a square of side a under an even flux is 0.4732 P / (k·a).
    expectNear(solve(slabs, 0.2, 16, [WHOLE], [1]).means[0] - 318.15, 0.4732 / (0.4 * 0.2), 0.01);
  });

  test('energy balances: wherever heat is made, all of it goes through every layer', () => {
    fc.assert(
      fc.property(sources, (some) => {
        const regions = some.map(([own]) => own);
        const powers = some.map(([, power]) => power);
        const { cells } = solve(column(9), 9, 16, regions, powers);
        expectNear(sum(cells) / cells.length - 318.15, sum(powers) * inSeries(column(9), 9));
      }),
    );
  });

  test('energy balances in a wider package: each K/W more to the air adds 1 K for each W', () => {
    const regions = [{ ...WHOLE, x1: 0.3, y0: 0.6 }, WHOLE];
    const powers = [7, 3];
    const [before, after] = [5, 6].map((sinkResistance) => solve(stack({ sinkResistance }), 9, 16, regions, powers));
    before.cells.forEach((cell, index) => expectNear(after.cells[index] - cell, 10, 1e-4));
  });

  test.each([
    ['a small die', 2, stack()],
    ['a die nearly as wide as its spreader', 27, stack()],
    [
      'a tall passive sink',
      7,
      stack({
        spreader: { ...stack().spreader, side: 10 },
        sink: { side: 20, thickness: 30, conductivity: 0.2 },
        sinkResistance: 1,
      }),
    ],
  ])('%s agrees with finite volumes in three dimensions', (_, side, slabs) => {
    const cells = cellsOf(16);
    const powers = cells.map(({ x0, y0 }) => (x0 < 0.25 && y0 < 0.5 ? 0.5 : 0.1));
    const { rises, leaving } = finiteVolumes(slabs, side, 16, powers);
    expectNear(leaving, sum(powers), 1e-5);
    const own = solve(slabs, side, 16, cells, powers);
    const peak = Math.max(...rises);
    expectNear(own.peak - 318.15, peak, 0.015);
    rises.forEach((rise, cell) => expectNear(own.cells[cell] - 318.15, rise, 0, 0.03 * peak));
  });
});

describe('the floorplan', () => {
  const draw = { static: 1, dynamic: 1 };
  const planOf = (die, fillers = 0) => {
    const components = componentsOf(die, {
      coreSets: byPart(coreSetsOf(die), () => ({ lane: draw, skeleton: draw, hostSkeleton: draw })),
      blocks: {
        ...byPart(allParts(die), () => draw),
        ...byPart(uncoreOf(die).slice(0, fillers), () => ({ static: 0, dynamic: 0, filler: true })),
      },
    });
    return { components, tiles: floorplanOf(die, components) };
  };
  const areaOf = ({ x0, y0, x1, y1 }) => (x1 - x0) * (y1 - y0);

  test('tiles fill the die without overlap, and hold all of every component at its true area', () => {
    const few = fc.integer({ min: 0, max: 3 });
    const coreSets = fc.record({
      core: fc.constantFrom(
        core(),
        core({ skeletonArea: 0 }),
        core({ blocks: [block({ area: 1, count: 2, spares: 1 }), block({ area: 0.01 })] }),
      ),
      count: fc.constantFrom(1, 2, 7, 20, 5000),
      ...{ spareCores: few, spareLanes: few, sharedLanes: few },
      sharedBy: fc.constantFrom(1, 2, 3, Infinity),
      host: fc.constantFrom(undefined, core({ blocks: [block({ area: 0.2 })] })),
    });
    const blocks = fc.record({ count: fc.constantFrom(1, 5, 1e6), spares: few, area: fc.constantFrom(0.01, 0.3, 30) });
    fc.assert(
      fc.property(
        fc.array(coreSets, { maxLength: 3 }),
        fc.array(blocks, { minLength: 1, maxLength: 3 }),
        few,
        (some, others, fillers) => {
          const die = design({
            coreSets: some.map(coreSet),
            blocks: [...Array(fillers).fill(block()), ...others.map(block)],
          });
          const { components, tiles } = planOf(die, fillers);
          const held = components.map(() => 0);
          for (const tile of tiles) {
            tile.contents.forEach(({ component, share }) => (held[component] += share));
            const area = sumOf(tile.contents, ({ component, share }) => share * components[component].area);
            expectNear(areaOf(tile), area / dieArea(die), 1e-6, 1e-14);
          }
          expect(tiles.length).toBeLessThanOrEqual(MOST_TILES);
          held.forEach((total) => expectNear(total, 1));
          const overlap = (a, b) =>
            Math.max(0, Math.min(a.x1, b.x1) - Math.max(a.x0, b.x0)) *
            Math.max(0, Math.min(a.y1, b.y1) - Math.max(a.y0, b.y0));
          expectNear(
            sumOf(tiles, (tile) => overlap(tile, WHOLE)),
            1,
          );
          expectNear(
            sumOf(tiles, (a) => sumOf(tiles, (b) => overlap(a, b))),
            1,
          );
        },
      ),
    );
  });

  test.each([
    ['beside a large block', { blocks: [block({ area: 100 }), block({ area: 0.05 })] }],
    ['among cores', { coreSets: [coreSet()], blocks: [block({ area: 0.05 })] }],
    ['in each core', { coreSets: [coreSet({ core: core({ blocks: [block({ area: 0.05 })] }) })] }],
  ])('a small block %s is square, not a sliver that would stay cool', (_, parts) => {
    const { components, tiles } = planOf(design(parts));
    const small = tiles.filter(({ contents }) => contents[0].component === components.length - 1);
    expect(small).not.toEqual([]);
    for (const { x0, y0, x1, y1 } of small) expectNear(x1 - x0, y1 - y0);
  });

  test('a part with too many units is one tile, and the others keep their detail', () => {
    const { tiles } = planOf(
      design({ coreSets: [coreSet({ count: MOST_TILES })], blocks: [block({ count: 9, area: 1000 })] }),
    );
    expect(tiles.length).toBe(10);
  });
});
