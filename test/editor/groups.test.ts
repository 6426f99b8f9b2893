// The editor's help within groups and products.
import { expect, test } from 'vitest';
import { completionsAt } from '../../server/src/editor/completion';
import { hoverAt } from '../../server/src/editor/hover';
import { occurrenceAt } from '../../server/src/editor/symbols';
import { rename } from '../../server/src/editor/rename';
import { toPlainText } from '../../server/src/editor/render';
import { applyEdits } from '../../server/src/syntax/text';
import { lensesOf, reportOf } from '../support/reports';
import { check } from '../support/specs';

const GPU = `core unit { area: 3 mm2 }
chip gpu {
  process: n7
  group gpc { count: 2, spares: 1, group tpc { count: 2, spares: 1, cores sms { type: unit, count: 2, sparing: [] } } }
  bin full { price: 90 USD, require gpc.tpc >= [3, 3] and sms >= 12, enable { tpc: 6, sms: 12 } }
}
chip heir extends gpu { group gpc { group tpc { spares: 2, cores sms { unit_yield: 99 % } } } }
`;

/** A bar in `to` marks the cursor. */
function at(from, to) {
  const source = GPU.replace(from, to);
  return [check(source.replace('|', '')).snapshot, source.indexOf('|')];
}

test.each([
  ['spares: 1, group tpc', '|, group tpc', ['spares', 'group', 'cores', 'block']],
  ['sparing: []', '|', ['unit_yield', 'repair_area']],
  ['tpc: 6, sms: 12', '|', ['gpc', 'tpc', 'sms']],
  ['sms >= 12', '|', ['gpc', 'tpc', 'sms']],
  ['gpc.tpc', 'gpc.|', ['tpc', 'sms']],
  ['unit_yield: 99 %', '|', ['spare_cores']],
])('completion in place of %s', (from, to, labels) => {
  const [{ spec }, offset] = at(from, to);
  expect(completionsAt(spec, offset).items.map(({ label }) => label)).toEqual(expect.arrayContaining(labels));
});

test.each([
  ['group tpc', 'group t|pc', 'tpc'],
  ['enable { tpc', 'enable { t|pc', 'tpc'],
  ['gpc.tpc', 'g|pc.tpc', 'gpc'],
  ['sms >= 12', 's|ms >= 12', 'sms'],
])('a rename at %s reaches the lists, the products and the overrides', (from, to, name) => {
  const [{ spec }, offset] = at(from, to);
  const edits = rename(occurrenceAt(spec, offset), 'other', [spec]);
  expect(applyEdits(GPU, edits.get(spec))).toBe(GPU.replaceAll(name, 'other'));
});

test('lenses', () =>
  expect(lensesOf(GPU.replace(/chip heir.*/, ''))).toMatchInlineSnapshot(`
  [
    "54.0 mm² · yield >99.999 % · $8.70 a good die · at 0.09 /cm², α 10",
    "all bins: revenue $96,568 · margin $87,222 a wafer · $8.71 a sold die",
    "E[P] 12.0 Gop/s · E[P]/C 1.38 Gop/s per $ · lane throughput",
    "2 of 3 units · 1 spare: +18.0 mm², yield 99.98 % → >99.999 %, cost +50.3 %",
    "best spares: margin $131,326 (+50.6 %)",
    "2 of 3 units · 1 spare: +18.0 mm², yield 99.96 % → >99.999 %, cost +50.3 %",
    "99.9 % of dies · 1073 a wafer, which earn $96,568",
    "E[P] 12.0 Gop/s",
  ]
`));

test('the hover of a group', async () =>
  expect(toPlainText((await hoverAt(...at('group tpc', 'group t|pc'))).sections)).toMatchInlineSnapshot(`
    "A unit of tpc has 6.00 mm²
    Units that must work       Die      Yield    Cost  Margin a wafer
    2 of 2                36.0 mm²    99.96 %   $5.79          −$9346
    As written: 2 of 3    54.0 mm²  >99.999 %   $8.70         $87,222
    2 of 4                72.0 mm²      100 %  $11.66         $62,785
    2 of 5                90.0 mm²      100 %  $14.66         $48,021
    2 of 6                 108 mm²      100 %  $17.70         $38,165
    All other spares stay as written, at 0.09 /cm², α 10.

    Spares
    All numbers of the spares that may change were compared, at 0.09 /cm², α 10. It assumes that only defects lose units. Above 1.74 /cm², the present spares do better."
  `));

test('the hover of its chip', async () =>
  expect(toPlainText((await hoverAt(...at('chip gpu', 'chip g|pu'))).sections)).toMatchInlineSnapshot(`
    "Part           Area  Spares in it  Dies lost
    gpc        54.0 mm²      30.0 mm²  <0.0001 %
    Whole die  54.0 mm²      30.0 mm²  <0.0001 %
    Yield >99.999 %: exact for n7 at 0.09 /cm², α 10, clustered over the die.
    Cost: $9346 a wafer ÷ 1074 dies = $8.70 a die; ÷ yield = $8.70 a good die, before test and package.

    E[P] 12.00 Gop/s · lane throughput
    Likeliest classes  Working dies  Performance
    12 cores                 99.9 %  12.00 Gop/s
    8 cores                 0.084 %  8.000 Gop/s
    Ê_s, the likeliest class alone: 12.00 Gop/s (0.028 % too high). Ê_m, the 1 likeliest class that covers 95 %: 11.99 Gop/s (0.056 % too low).
    Summed over 2 classes of working die.

    Revenue $96,568 a wafer · margin $87,222
    Bin                  Price  Of all dies  A wafer  Revenue        E[P]
    full                $90.00       99.9 %     1073  $96,568  12.0 Gop/s
    Working, in no bin       –      0.084 %    0.900        –           –
    Not working              –     3.8e-6 %  4.13e-5        –           –

    Spares
    All numbers of the spares that may change were compared, at 0.09 /cm², α 10. It assumes that only defects lose units. Above 1.74 /cm², the present spares do better."
  `));

test('pictures', async () =>
  expect((await reportOf(GPU, 'gpu').figures()).map(({ title }) => title)).toMatchInlineSnapshot(`
    [
      "Die",
      "Wafer",
      "Yield loss by part",
      "Margin against spares in gpc",
      "Margin against spares in tpc",
      "Margin against defect density",
      "Bins",
      "One die or several?",
    ]
  `));
