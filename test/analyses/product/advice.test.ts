// Advice on products, against listings of all designs and against what its fixes do.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CODES } from '../../../server/src/analyses/registry';
import { applyEdits } from '../../../server/src/syntax/text';
import { dielens } from '../../support/command';
import { expectNear } from '../../support/numbers';
import { check, folderWith, resultsOf } from '../../support/specs';

const upTo = (count) => [...Array(count).keys()];
const findingOn = (text, code, name = '') =>
  check(text).findings.find((one) => one.code === code && text.startsWith(name, one.span.start));
const afterFix = (text, code, name?) => applyEdits(text, findingOn(text, code, name).fixes[0].edits);

describe("a chip's spares", () => {
  const anyDesign = fc.record({
    coverage: fc.constantFrom(20, 90, 100),
    carrier: fc.constantFrom('organic', 'silicon_interposer', 'die_on_wafer'),
    litho: fc.constantFrom(0, 30),
    volumes: fc.constantFrom(['', ''], ['volume: 1e6,', 'volume: 3e7,']),
    price: fc.constantFrom(10, 900),
  });
  const spec = ({ coverage, carrier, litho, volumes, price }, tiles, ports) => `
process fab extends n5 { defect_density: 0.5 /cm2, litho_share: ${litho} % }
component hbm { price: ${price} USD, area: 110 mm2 }
chip die {
  process: fab, test_coverage: ${coverage} %
  block tiles { area: 5 mm2, count: 24, spares: ${tiles} }, block ports { area: 3 mm2, count: 4, spares: ${ports} }
}
product large { ${volumes[0]} carrier: ${carrier}, dies compute { type: die, count: 4 }, dies memory { type: hbm } }
product small { ${volumes[1]} carrier: organic, dies compute { type: die } }`;

  test('make the products that hold it cheapest, by their volumes', () => {
    fc.assert(
      fc.property(anyDesign, (design) => {
        const meanCost = ({ large, small }) =>
          design.volumes[0] ? (large.totalCost + 30 * small.totalCost) / 31 : (large.cost + small.cost) / 2;
        const listed = upTo(8).flatMap((tiles) =>
          upTo(4).map((ports) => meanCost(resultsOf(spec(design, tiles, ports)))),
        );
        const text = spec(design, 0, 0);
        expectNear(resultsOf(text).die.spareSearch.best, Math.min(...listed));
        expectNear(meanCost(resultsOf(afterFix(text, 'spare-allocation', 'tiles'))), Math.min(...listed));
      }),
      { numRuns: 6 },
    );
  });

  const PLAIN = spec({ coverage: 20, carrier: 'organic', litho: 0, volumes: ['', ''], price: 900 }, 0, 0);

  test.each([
    PLAIN.replace('product small {', 'product small { require area <= 570 mm2,'),
    `${PLAIN}\nrequire small.area <= 570 mm2`,
  ])('keep a `require` on a product', (text) => {
    expect(resultsOf(afterFix(PLAIN, 'spare-allocation', 'tiles')).small.area).toBeGreaterThan(570);
    expect(resultsOf(text).die.spareSearch.limitedBy).toEqual(['require']);
    expect(resultsOf(afterFix(text, 'spare-allocation', 'tiles')).small.area).toBeLessThanOrEqual(570);
  });

  test('keep a die within its base', () => {
    const text = `${PLAIN}\nchip floor { process: n7, block b { area: 140 mm2 } }
product stack { carrier: die_on_wafer, base: floor, dies up { type: die } }`;
    expect(resultsOf(text).die.spareSearch.limitedBy).toEqual(['base']);
    expect(resultsOf(afterFix(text, 'spare-allocation', 'tiles')).die.area).toBeLessThanOrEqual(140);
  });

  test('serve the die alone where no product of it could work', () => {
    const text = PLAIN.replace('count: 4 }, dies memory', 'count: 9000 }, dies memory').replace(
      'carrier: organic, dies compute { type: die, c',
      'carrier: fan_out, dies compute { type: die, c',
    );
    expect(findingOn(text, 'spare-allocation', 'tiles').message).not.toContain('products');
  });
});

describe('spare dies and pins', () => {
  const spec = (
    bond,
    compute,
    memory,
    more = '',
  ) => `carrier rough extends organic { bond_yield: ${bond} %, pin_yield: 99.99 % }
component logic { price: 30 USD, area: 80 mm2, quality: 98 % }
component hbm { price: 200 USD, area: 110 mm2 }
product p {
  carrier: rough
  dies compute { type: logic, count: 12, spares: ${compute}${more} }
  dies memory { type: hbm, count: 4, spares: ${memory} }
}`;

  test.each([80, 92, 97, 99.9])('are those of the cheapest product at a bond yield of %d %%', (bond) => {
    const listed = upTo(12).flatMap((compute) =>
      upTo(5).map((memory) => resultsOf(spec(bond, compute, memory)).p.cost),
    );
    expectNear(resultsOf(afterFix(spec(bond, 9, 4), 'spare-allocation')).p.cost, Math.min(...listed));
  });

  test('are preferred only where the set has such spares already', () => {
    const isPreferred = (text) => findingOn(text, 'spare-allocation').fixes[0].preferred;
    expect([isPreferred(spec(99.9, 0, 0)), isPreferred(spec(99.9, 5, 0))]).toEqual([false, true]);
  });

  test('pins are added until they lose next to no bonds', () => {
    const text = spec(99.9, 1, 0, ', pins: 3200, pin_group: 32');
    expect(findingOn(text, 'spare-allocation').message).toContain('spare pins cost nothing');
    const mended = afterFix(text, 'spare-allocation');
    expect(mended).toContain('spare_pins: 2');
    expectNear(resultsOf(mended).p.cost, resultsOf(mended.replace(/, pins: .*spare_pins: 2/, '')).p.cost, 1e-4);
  });
});

test('`fix` settles on random products, lowers what is sold, and brings no warning', () => {
  const anyFile = fc.record({
    tiles: fc.nat(6),
    spares: fc.nat(3),
    coverage: fc.constantFrom(10, 100),
    bond: fc.constantFrom(90, 99.5),
    volume: fc.constantFrom('', 'volume: 2e6,'),
  });
  fc.assert(
    fc.property(anyFile, ({ tiles, spares, coverage, bond, volume }) => {
      const text = `process fab extends n5 { defect_density: 0.4 /cm2 }
carrier board extends organic { bond_yield: ${bond} % }
chip die { process: fab, test_coverage: ${coverage} %, block tiles { area: 5 mm2, count: 24, spares: ${tiles} } }
product p { ${volume} carrier: board, dies compute { type: die, count: 6, spares: ${spares} } }`;
      const folder = folderWith({ 'a.chip': text });
      expect(dielens(folder, 'fix', 'a.chip').stdout).not.toContain('not applied');
      expect(dielens(folder, 'check', 'a.chip').stdout).not.toContain('= fix:');
      const [{ results, diagnostics }] = JSON.parse(
        dielens(folder, 'check', 'a.chip', '--format', 'json').stdout,
      ).files;
      const costOf = ({ p }) => p.totalCost ?? p.cost;
      expect(costOf(results)).toBeLessThanOrEqual(costOf(resultsOf(text)));
      expect(diagnostics.filter(({ code }) => CODES[code].severity !== 'info')).toEqual([]);
    }),
    { numRuns: 6 },
  );
});

describe('a better test', () => {
  const spec = (test) => `chip die { process: n5, ${test}, block b { area: 300 mm2 } }
component hbm { price: 500 USD, area: 110 mm2 }
product p { carrier: organic, dies compute { type: die }, dies memory { type: hbm } }`;

  test.each(['test_coverage: 0 %', 'test_coverage: 80 %, test_cost: 2 USD'])(
    'than %s gains what it says, up to its break-even price',
    (test) => {
      const text = spec(test);
      const { message, fixes } = findingOn(text, 'better-test');
      const mended = afterFix(text, 'better-test');
      expect(fixes[0].preferred).toBeFalsy();
      expect(fixes[0].title).toContain(`→ $${resultsOf(mended).p.cost.toFixed(2)}`);
      const [, coverage, price] = /with (.*) coverage .* less than \$([\d.]+):/.exec(message);
      expectNear(
        resultsOf(spec(`test_coverage: ${coverage}, test_cost: ${price} USD`)).p.cost,
        resultsOf(text).p.cost,
        1e-4,
      );
      expect(check(mended).codes).toEqual([]);
    },
  );

  test('is not suggested where it would cost more than it saves', () =>
    expect(check(spec('test_coverage: 80 %, test_cost: 300 USD')).codes).toEqual([]));
});

test('a base that is too small is grown by blank silicon, at the price in the title', () => {
  const text = `chip floor { process: n7, block filler { area: 60 mm2 } }
chip top { process: n5, block b { area: 83.333 mm2 } }
product p { carrier: die_on_wafer, base: floor, dies up { type: top } }`;
  const { message, fixes } = findingOn(text, 'does-not-fit', 'floor');
  expect(message).toContain('need 83.3 mm²');
  const { results, codes } = check(afterFix(text, 'does-not-fit'));
  expect(codes).toEqual([]);
  expectNear(results.floor.area, 83.4);
  expect(fixes[0].title).toContain(`→ $${results.p.cost.toFixed(2)}`);
});
