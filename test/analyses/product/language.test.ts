// Products as they are written and shown: mistakes, lenses, hovers, pictures, `diff` and `explore`.
import { describe, expect, test } from 'vitest';
import { hoverAt } from '../../../server/src/editor/hover';
import { toPlainText } from '../../../server/src/editor/render';
import { dielens } from '../../support/command';
import { expectNear } from '../../support/numbers';
import { expectFinding, lensesOf, reportOf } from '../../support/reports';
import { check, expectError, folderWith, resultsOf } from '../../support/specs';

const PARTS = `chip die { process: n7, block b { area: 100 mm2 } }
component hbm { price: 240 USD, area: 110 mm2 }
`;
const product = (name, more) => `product ${name} { carrier: organic, dies a { type: die }, ${more} }\n`;

test.each([
  ['product «p» { carrier: organic }', 'missing-property', "Give it 'dies'"],
  ['product p { carrier: organic, dies a { type: «n7» } }', 'wrong-type', 'a chip, a component or a product'],
  ['product p { carrier: organic, dies a { type: die, buried: «true» } }', 'out-of-range', 'no area'],
  ['product p { carrier: «wafer_on_wafer», dies a { type: die } }', 'missing-property', "'base'"],
  ['product p { carrier: wafer_on_wafer, base: die, dies a { type: «hbm» } }', 'wrong-type', 'Only chips'],
  ['product p { carrier: «fan_out», dies a { type: die, count: 900 } }', 'die-too-large', 'less than one'],
  ['product p { carrier: «fan_out», dies a { type: die, count: 80 } }', 'die-too-large', 'die_count: placed'],
  [
    'carrier c { pin_yield: 50 % }\nproduct «p» { carrier: c, dies a { type: die, pins: 1e6 } }',
    'no-working-products',
    'bonds and pins',
  ],
  ['carrier c { layer_factors: «[1, 2]» }', 'out-of-range', '1, not 2'],
  ['carrier c { layer_factors: [1, 2, 3], layer_steps: «[9 mm2, 4 mm2]» }', 'out-of-range', 'smallest to the largest'],
  ['carrier c { on: «wafer_on_wafer» }', 'out-of-range', 'no wafer'],
  [`${product('p', 'test_cost: 1 USD')}family f { products: «p» }`, 'missing-property', "'volume'"],
  [`${product('p', 'volume: 5')}family f { products: «[p, p]» }`, 'duplicate-name', 'twice'],
  [product('p', 'require «cost < 5 USD»'), 'requirement-failed', 'cost is $'],
  [product('p', 'require «total_cost < 5 USD»'), 'requirement-failed', "only with a 'volume'"],
])('%s', (text, code, message) => void expectError(PARTS + text, code, message));

test.each([
  'product p { carrier: organic, dies a { type: p } }',
  'product p { carrier: organic, dies a { type: q } }\nproduct q { carrier: organic, dies a { type: p } }',
  'carrier a { on: b }\ncarrier b { on: a }',
])('a circle is refused: %s', (text) => expect(check(text).codes).toEqual(['circular-reference']));

test('a chip that has no cost is the only error, and its product and family have no result', () => {
  const text = `${PARTS.replace('100 mm2', '1e6 mm2')}${product('p', 'volume: 5')}family f { products: p }`;
  expect(check(text)).toMatchObject({ codes: ['die-too-large'] });
  expect(check(text).results).toEqual({});
});

test.each([
  ['chip c { process: n7, «test_cost»: 1 USD, block b { area: 1 mm2 } }', "a 'product'"],
  [`${PARTS}product p { carrier: organic, dies a { type: die, «pins»: 9 } }`, "'pin_yield'"],
])('%s has no effect', (text, message) => void expectFinding(text, 'no-effect', message));

const RIVALS = `${PARTS}chip twice { process: n7, block b { area: 800 mm2 } }
product one { carrier: organic, volume: 1_000_000, test_cost: 5 USD, dies compute { type: twice }, dies memory { type: hbm } }
product eight { carrier: silicon_interposer, dies compute { type: die, count: 8 }, dies memory { type: hbm } }
`;

test('lenses', () =>
  expect(lensesOf(RIVALS).slice(2)).toMatchInlineSnapshot(`
  [
    "$616.27 a good unit · assembly yield 98.0 % · bonds 99 %",
    "$1334 with NRE of $717M over 1,000,000 units",
    "$783.64 a good unit · assembly yield 62.4 % · bonds 95 %",
  ]
`));

test('the hover', async () => {
  const { sections } = await hoverAt(check(RIVALS).snapshot, RIVALS.indexOf('one {'));
  expect(toPlainText(sections)).toMatchInlineSnapshot(`
    "A working unit     Cost   Share
    Good silicon    $162.96  12.2 %
    Scrapped dies   $166.19  12.5 %
    Bought parts    $244.87  18.4 %
    Package          $37.14   2.8 %
    Test              $5.10  0.38 %
    NRE             $717.47  53.8 %
    In all            $1334
    Failures cause $171.90 of this.
    The bond yield of 'organic' is 99 %. Published figures differ: before NRE, the cost would be $669.25 at 95 % and $605.21 at 99.9 %.

    Assembly
    Dies     Units     Each   Good  Bond holds  Enough work
    compute      1  $318.60  100 %      99.0 %       99.0 %
    memory       1  $240.00  100 %      99.0 %       99.0 %
    On 'organic': 3640 mm². 98.0 % of assemblies pass.

    One-off cost (NRE) $717M
    Each of 1,000,000 units bears $397.33 for cores and blocks, $298.00 for layouts and masks, and $22.14 for carriers. Only a 'family' shares these between products.
    It costs less in all than 'eight' above 3,140,000 units."
  `);
});

test('the pictures add up, are to scale, and cross where the products cost the same', async () => {
  const { one, eight } = resultsOf(RIVALS);
  const [money, drawing, volumes] = await reportOf(RIVALS, 'one').figures();
  expectNear(
    money.bars.reduce((all, { value }) => all + value, 0),
    one.totalCost,
  );
  const areas = drawing.tiles.map(({ x0, y0, x1, y1 }) => (x1 - x0) * (y1 - y0) * one.area);
  [one.area, 800, 110].forEach((area, at) => expectNear(areas[at], area));
  const [{ x }] = volumes.series.at(-1).points;
  expectNear(one.cost + one.nre / x, eight.cost + eight.nre / x);
});

test('`diff` gives the change in a product', () => {
  const folder = folderWith({ 'a.chip': RIVALS, 'b.chip': RIVALS.replace('1_000_000', '2_000_000') });
  expect(dielens(folder, 'diff', 'a.chip', 'b.chip').stdout).toMatch(/^Figure.*\none: total cost .*−[\d.]+ %\n$/);
});

describe('explore', () => {
  const design = (chiplets, node, joint) => `let chiplets = ${chiplets}
let node = ${node}
let joint = ${joint}
chip die { process: node, block tiles { area: 5 mm2, count: 96 / chiplets }, require area <= 300 mm2 }
product p { carrier: joint, volume: 1e6, dies all { type: die, count: chiplets } }
require die.yield >= 80 %
`;
  const explore = (body) =>
    `explore e { product: p, vary { chiplets: [1, 2, 4, 8], node: [n5, n7], joint: [organic, fan_out] }, ${body} }`;

  test('varies the chiplets, the node and the carrier, within every `require`', () => {
    const all = [1, 2, 4, 8].flatMap((chiplets) =>
      ['n5', 'n7'].flatMap((node) =>
        ['organic', 'fan_out'].map((joint) => ({
          values: { chiplets, node, joint },
          ...check(design(chiplets, node, joint)),
        })),
      ),
    );
    const admitted = all.filter(({ errors, results }) => errors.length === 0 && results.p.area < 2000);
    const isBeaten = ({ results: { p } }) =>
      admitted.some(({ results: other }) => other.p.totalCost < p.totalCost && other.p.yield >= p.yield);
    const { e } = resultsOf(
      design(4, 'n5', 'organic') + explore('minimize: total_cost, maximize: yield, require area < 2000 mm2'),
    );
    const front = admitted
      .filter((one) => !isBeaten(one))
      .sort((a, b) => a.results.p.totalCost - b.results.p.totalCost);
    expect([e.designs, e.excluded, e.skipped]).toEqual([admitted.length, 16 - admitted.length, 0]);
    expect(e.front).toMatchObject(front.map(({ values, results }) => ({ values, totalCost: results.p.totalCost })));
    expect(front.length).toBeGreaterThan(1);
  });

  test.each([
    ['minimize: «power»', 'unknown-name', "A product has no 'power'"],
    ['minimize: cost, require «lifetime» > 1 years', 'wrong-type', 'lifetime'],
  ])(
    'refuses %s',
    (body, code, message) => void expectError(design(4, 'n5', 'organic') + explore(body), code, message),
  );
});
