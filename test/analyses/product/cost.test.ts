// The cost of products against Chiplet Actuary, closed forms and a factory that builds them one by one.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { enough, expectNear } from '../../support/numbers';
import { randomSource } from '../../support/random.mjs';
import { resultsOf } from '../../support/specs';

// From Chiplet Actuary (Feng and Ma, 2022), with each die on a fan-out or an interposer named apart.
test.each([
  ['n3', 150, 4, 'organic', 476.334046, 614_700_000],
  ['n10', 35, 2, 'organic', 10.072365, 52_600_000],
  ['n28', 500, 1, 'organic', 53.323212, 84_500_000],
  ['n20', 60, 3, 'organic', 19.704739, 29_280_000],
  ['n7', 180, 3, 'fan_out', 161.278661],
  ['n5', 120, 6, 'silicon_interposer', 442.686811],
  ['n55', 300, 2, 'silicon_interposer', 98.575726],
])('the library: %s, %d mm² × %d on %s', (process, area, count, carrier, cost, nre = undefined) => {
  const { p } = resultsOf(`chip c { process: ${process}, block b { area: ${area} mm2 } }
product p { carrier: ${carrier}, dies all { type: c, count: ${count} } }`);
  expectNear(p.cost, cost, 0, 1e-6);
  if (nre) expectNear(p.nre, nre, 1e-10);
});

const percent = (share) => `${100 * share} %`;

const factorySpec = (design) => `process fab { wafer_cost: 9000 USD, defect_density: 0.2 /cm2, yield_model: poisson }
chip top { process: fab, test_cost: 2 USD, test_coverage: ${percent(design.dieCoverage)}, block b { area: 60 mm2 } }
chip bottom { process: fab, test_cost: 3 USD, test_coverage: 90 %, block b { area: 90 mm2 } }
component memory { price: 50 USD, area: 40 mm2, quality: 97 % }
carrier bonder { layout: stacked, bond_yield: 96 %, bond_cost: 1 USD, bump_cost: 0.02 USD/mm2 }
carrier board { area_factor: 2, area_cost: 0.01 USD/mm2, bond_yield: 95 %, bond_cost: 4 USD }
carrier middle { on: board, bond_yield: 98 %, pin_yield: 99 %, bump_cost: 0.03 USD/mm2, area_cost: 0.05 USD/mm2 }
product stack { carrier: bonder, base: bottom, test_cost: 5 USD, test_coverage: ${percent(design.stackCoverage)}, dies up { type: top, count: 2 } }
product card {
  carrier: middle, test_cost: 7 USD, test_coverage: ${percent(design.cardCoverage)}
  dies stacks { type: stack, count: 2, spares: ${design.spares} }
  dies memories { type: memory, count: 2, pins: 10, pin_group: 4, spare_pins: ${design.sparePins} }
}`;

/** Builds cards until so many have shipped, and books every dollar. */
function runFactory(design, { top, bottom }, shipped) {
  const random = randomSource(3);
  const chance = (share) => random.uniform() < share;
  const books = { dieCost: 0, componentCost: 0, packageCost: 0, testCost: 0 };
  const passing = (make, price, coverage) => {
    for (;;) {
      const works = make();
      books.testCost += price;
      if (works || !chance(coverage)) return works;
    }
  };
  const chip =
    ({ area, diesPerWafer }) =>
    () => {
      books.dieCost += 9000 / diesPerWafer;
      return chance(Math.exp(-0.002 * area));
    };
  const working = (units, make) => Array.from({ length: units }, make).filter(Boolean).length;
  const stack = () => {
    const base = passing(chip(bottom), 3, 0.9);
    books.packageCost += 2;
    books.dieCost += 2 * 0.02 * 60;
    return working(2, () => passing(chip(top), 2, design.dieCoverage) && chance(0.96)) === 2 && base;
  };
  const area = 90 * (2 + design.spares) + 80;
  const pinsHold = () => [4, 4, 2].every((size) => working(size + design.sparePins, () => chance(0.99)) >= size);
  const module = () => {
    books.packageCost += 0.05 * area;
    books.dieCost += 0.03 * 90 * (2 + design.spares);
    books.componentCost += 100;
    const stacks = working(2 + design.spares, () => passing(stack, 5, design.stackCoverage) && chance(0.98));
    return stacks >= 2 && working(2, () => chance(0.97) && chance(0.98) && pinsHold()) === 2;
  };
  const card = () => {
    books.packageCost += 0.01 * 2 * area + 4;
    return passing(module, 7, design.cardCoverage) && chance(0.95);
  };
  return { books, good: working(shipped, () => passing(card, 7, design.cardCoverage)) };
}

test('stacks, escapes, spare dies and spare pins on two carriers agree with a factory', () => {
  const coverage = fc.constantFrom(0, 0.6, 1);
  const anyDesign = fc.record({
    dieCoverage: coverage,
    stackCoverage: coverage,
    cardCoverage: coverage,
    spares: fc.nat(2),
    sparePins: fc.nat(1),
  });
  const shipped = 20_000;
  fc.assert(
    fc.property(anyDesign, (design) => {
      const results = resultsOf(factorySpec(design));
      const { card } = results;
      const { books, good } = runFactory(design, results, shipped);
      const tolerance = 4 / Math.sqrt(good);
      for (const [figure, spent] of Object.entries(books)) expectNear(card[figure], spent / good, tolerance);
      expectNear(card.quality, good / shipped, tolerance);
      expectNear(card.cost, card.dieCost + card.componentCost + card.packageCost + card.testCost);
      expectNear(card.shippedCost, card.cost * card.quality);
    }),
    { numRuns: 15 },
  );
});

const CHIPS = `chip small { process: n7, test_cost: 9 USD, block b { area: 50 mm2 } }
chip large { process: n5, test_cost: 9 USD, block b { area: 80 mm2 } }
`;

test('wafers are bonded untested, on the grid of the largest die', () => {
  const { small, large, p } = resultsOf(`${CHIPS}carrier whole { layout: wafers }
product p { carrier: whole, base: small, dies up { type: large } }`);
  expectNear(p.cost, (9346 + 16988) / large.diesPerWafer / (small.yield * large.yield));
  expectNear(p.area, 80);
  expectNear(p.scrapCost, p.cost * (1 - small.yield * large.yield));
});

test('a bridge takes no area, but its bond must hold', () => {
  const { p } = resultsOf(`${CHIPS}carrier board { bond_yield: 90 %, spacing: 1 mm, margin: 2 mm }
product p { carrier: board, dies main { type: large, count: 2, spares: 1 }, dies bridges { type: small, count: 3, buried: true } }`);
  expectNear(p.area, (Math.sqrt(3) * (Math.sqrt(80) + 1) + 4) ** 2);
  expectNear(p.yield, enough(0.9, 2, 1) * 0.9 ** 3);
});

describe('one-off cost', () => {
  const LINE = `process fab extends n7 { module_nre: 10 USD/mm2, layout_nre: 1 USD/mm2, mask_nre: 1000 USD }
carrier socket { nre: 70 USD, min_area: 900 mm2 }
core sm { lanes: 4, lane_area: 1 mm2, skeleton_area: 2 mm2, block l1 { area: 1 mm2 } }
block port { area: 3 mm2 }
chip a { process: fab, cores main { type: sm, count: 2, spare_lanes: 1 }, block io extends port { count: 2 }, block own { area: 3 mm2 } }
chip b { process: fab, nre: 500 USD, group pair { count: 3, spares: 1, cores main { type: sm, count: 2 } }, block io extends port { } }
product first { carrier: socket, volume: 10, dies all { type: a, count: 2 } }
product second { carrier: socket, volume: 5, dies all { type: b } }
`;

  test('a product alone bears each design once', () => {
    const { first, second } = resultsOf(LINE);
    expect(first).toMatchObject({ moduleNrePerUnit: 13, chipNrePerUnit: 102.5, packageNrePerUnit: 7, nre: 1225 });
    expect(second).toMatchObject({ moduleNrePerUnit: 20, chipNrePerUnit: 100, packageNrePerUnit: 14, nre: 670 });
  });

  test('a family shares by copies, and its units bear the whole', () => {
    const { line, first } = resultsOf(`${LINE}family line { products: [first, second] }`);
    expect([line.nre, first.nre]).toEqual([130 + 1025 + 500 + 70, 1225]);
    // 40 of 80 cores and 5 of 45 ports are in the second product.
    expectNear(line.products.second.moduleNrePerUnit, ((70 * 40) / 80 + (30 * 5) / 45) / 5);
    expectNear(line.products.second.packageNrePerUnit, 70 / 15);
    expectNear(10 * line.products.first.nrePerUnit + 5 * line.products.second.nrePerUnit, line.nre);
  });
});

test('products that double at every level take no longer than a list', () => {
  const levels = Array.from(
    { length: 40 },
    (_, at) => `product p${at + 1} { carrier: free, dies a { type: p${at} }, dies b { type: p${at} } }`,
  );
  const { p40 } = resultsOf(
    ['carrier free { layout: stacked }', 'component p0 { price: 1 USD, area: 1 mm2 }', ...levels].join('\n'),
  );
  expectNear(p40.cost, 2 ** 40);
});
