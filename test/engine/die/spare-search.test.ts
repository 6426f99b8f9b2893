import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dieCost } from '../../../server/src/engine/die/cost';
import { NO_SPARES, withAllocation } from '../../../server/src/engine/die/spares/allocation';
import { searchSpares } from '../../../server/src/engine/die/spares/search';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { anyDefects, anyCoreSet } from '../../support/brute-force';
import { block, core, defects, design, coreSet, wafer } from '../../support/designs.mjs';
import { expectNear } from '../../support/numbers';

const meter = new WorkMeter();
const figuresOf = (chip, allocation) => dieCost(withAllocation(chip, allocation), meter);
const product = (lists) =>
  lists.reduce((all, list) => all.flatMap((start) => list.map((item) => [...start, item])), [[]]);
const upTo = (most) => Array.from({ length: most + 1 }, (_, count) => count);
const forEachPart = ({ parts }, sparesOf) =>
  Object.fromEntries(parts.map((part, index) => [part.id, sparesOf(part, index)]));
const rangeTo = (chip, most) => ({
  low: forEachPart(chip, () => NO_SPARES),
  high: forEachPart(chip, ({ kind }) =>
    kind === 'cores' ? { units: most, lanes: most, sharedLanes: most } : { ...NO_SPARES, units: most },
  ),
});
const choicesUpTo = (most) =>
  product([most.units, most.lanes, most.sharedLanes].map(upTo)).map(([units, lanes, sharedLanes]) => ({
    units,
    lanes,
    sharedLanes,
  }));
const search = (chip, most, goal, work = Infinity) =>
  searchSpares(chip, rangeTo(chip, most), { toBeat: 0, largestArea: 858, ...goal }, work, meter);

function cheapestByTrying(chip, most, { largestArea = 858, accepts = () => true } = {}) {
  const allocations = product(Object.values(rangeTo(chip, most).high).map(choicesUpTo))
    .map((choices) => forEachPart(chip, (_, index) => choices[index]))
    .filter(accepts);
  return Math.min(
    ...allocations.map((one) => figuresOf(chip, one)).map(({ area, cost }) => (area <= largestArea ? cost : Infinity)),
  );
}

const chips = (coreSets, blocks) =>
  fc
    .record({
      wafer: fc.constantFrom(
        wafer(),
        wafer({ scribe: 0.2, edgeExclusion: 5, yield: 0.9 }),
        wafer({ dieCount: 'placed', diameter: 100 }),
      ),
      defects: anyDefects(0.003, 0.02, 0.08),
      coreSets: fc.array(anyCoreSet({ lanes: 8, count: 12, spares: 0 }), { minLength: coreSets, maxLength: coreSets }),
      blocks: fc.array(
        fc.record({ area: fc.constantFrom(0.5, 2, 6), count: fc.integer({ min: 2, max: 9 }) }).map(block),
        { minLength: blocks, maxLength: blocks },
      ),
    })
    .map(design);

test.each([
  [1, 0, 5, 25],
  [1, 2, 2, 12],
  [2, 0, 2, 6],
  [0, 5, 3, 12],
])(
  '%i core sets and %i blocks: the search finds what trying all up to %i spares finds',
  (coreSets, blocks, most, numRuns) => {
    fc.assert(
      fc.property(chips(coreSets, blocks), (chip) => {
        const cheapest = cheapestByTrying(chip, most);
        expectNear(figuresOf(chip, search(chip, most).best).cost, cheapest);
        const open = search(chip, Infinity);
        expect(open.proven).toBe(true);
        expect(figuresOf(chip, open.best).cost).toBeLessThanOrEqual(cheapest * (1 + 1e-9));
      }),
      { numRuns },
    );
  },
);

test('limits on area, and arbitrary conditions, give the best that remains', () => {
  fc.assert(
    fc.property(chips(1, 1), fc.integer({ min: 0, max: 9 }), (chip, room) => {
      const largestArea = figuresOf(chip, rangeTo(chip, 0).low).area + room + 0.01;
      const goal = {
        largestArea,
        accepts: (allocation) =>
          Object.values(allocation)
            .flatMap(Object.values)
            .reduce((a, b) => a + b) %
            2 ===
          0,
      };
      expectNear(figuresOf(chip, search(chip, 3, goal).best).cost, cheapestByTrying(chip, 3, goal));
    }),
    { numRuns: 15 },
  );
});

test('for a million cores, no neighbour of the answer is cheaper', () => {
  const chip = design({
    defects: defects({ density: 0.5 }),
    coreSets: [coreSet({ count: 1e6, core: core({ lanes: 4, laneArea: 1e-4, skeletonArea: 1e-4 }) })],
  });
  const { best, proven } = search(chip, Infinity);
  const cores = best['cores.0'].units;
  expect(proven && cores > 250).toBe(true);
  for (const other of [cores - 1, cores + 1, 2 * cores])
    expect(figuresOf(chip, { 'cores.0': { ...NO_SPARES, units: other } }).cost).toBeGreaterThan(
      figuresOf(chip, best).cost,
    );
});

test('a search that runs out of work says so, and its bound holds', () => {
  const chip = design({ coreSets: [coreSet({ count: 20 }), coreSet({ count: 30 })], blocks: [block({ count: 8 })] });
  const short = search(chip, Infinity, {}, 3e6);
  const whole = search(chip, Infinity);
  expect([short.proven, whole.proven]).toEqual([false, true]);
  expect(short.bound).toBeGreaterThanOrEqual(whole.bound);
});

test('an allocation of unknown merit is not passed over in silence', () => {
  const outcome = (of) => search(design({ coreSets: [coreSet()] }), 2, { measure: { of, ceiling: () => 1 } });
  expect([
    outcome(() => 1).proven,
    outcome((allocation) => (allocation['cores.0'].units === 1 ? undefined : 1)).proven,
  ]).toEqual([true, false]);
});
