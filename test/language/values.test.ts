import { expect, test } from 'vitest';
import { showChange, showMoney, showNumber, showPercent } from '../../server/src/language/display';
import { showValue } from '../../server/src/language/values';
import { check, expectError } from '../support/specs';

function valueOf(expression) {
  const { snapshot, errors } = check(`let value = ${expression}\nlet n = 4\nlet s = 2`);
  expect(errors).toEqual([]);
  return showValue(snapshot.spec.values.find(({ item }) => item === snapshot.spec.file.tree.items[0])?.given);
}

test.each([
  ['1 + 2 * 3 ^ 2', '19'],
  ['-2 ^ 2 + 2 ^ -1 + 2 ^ 3 ^ 2', '508.5'],
  ['10 - 4 - 3', '3'],
  ['not 1 > 2 and (false or 0.1 + 0.2 <= 0.3)', 'true'],
  ['min(3, n, 9) + max(1, 2) + floor(0.3 / 0.1) + ceil(1.2) + round(2.5) + log2(8) + exp(0)', '17'],
  ['sqrt(4 cm2)', '20 mm'],
  ['1mm2 + 1 mm² + 1 mm^2 + 1e6 um2 + 1_000_000 µm² + 0.01 cm2', '6 mm²'],
  ['0.25 /cm2 + 2.5e-3/mm² + 0.25 / cm2 + 0.25 cm^-2 + 1 defects/cm2', '2 /cm²'],
  ['3000 USD + $3000 + 16_988USD', '$22,988'],
  ['10 mm2/n + 10 mm2 / s', '7.5 mm²'],
  ['$2/mm2 * 5 mm2', '$10'],
  ['50 % * .5', '0.25'],
  ['1 GB/s + 8 Gb/s + 8000 Mbit/s + 1000 MB/s', '4 GB/s'],
  ['1 MiB / 1 KiB + 1 kB / 1 B', '2024'],
  ['(1 s + 1000 ms + 1e6 us + 1e9 ns) * 500 MHz', '2,000,000,000'],
  ['2 pJ/bit * 1 Gbit/s + 1 mW', '3 mW'],
  ['30 years', '30 years'],
  ['85 degC - (-40 degC)', '125 K'],
  ['70 degC + 5 K > 345 K', 'true'],
  ['5\u00a0mm2 − 1\u202fmm2', '4 mm²'],
  ['n7.wafer_cost / 2', '$4673'],
  ['thesis_sm.l1.area', '1.3901 mm²'],
  ['n7.wafer_diameter', '300 mm'],
  ['[hot, n7, (1, n), 2..n]', '[hot, n7, (1, 4), 2..4]'],
  ['n7.die_count == formula', 'true'],
])('%s is %s', (expression, shown) => expect(valueOf(expression)).toBe(shown));

test.each([
  ['let a = 3 mm2 + «1 GHz»', 'wrong-unit', "takes an area (mm2, um2 or cm2), but '1 GHz' is a frequency"],
  ['let a = «3» + 1 mm2', 'missing-unit', "'3' has no unit"],
  ['let a = 3 «mm3»', 'wrong-unit', "'mm3' is not a unit."],
  ['let a = «sqrt(2 mm)»', 'wrong-unit', 'Divide by a unit first'],
  ['let a = floor(«2 mm»)', 'wrong-unit', 'takes a plain number'],
  ['let a = «2 * 40 degC»', 'wrong-unit', 'in K'],
  ['let a = «1 / 0»', 'out-of-range', 'divides by zero'],
  ['let a = «sqrt(-1)»', 'out-of-range', 'no finite value'],
  ['let a = «1e999»', 'out-of-range', 'too large'],
  ['let a = 1 + «"two"»', 'wrong-type', 'takes a number, not a string'],
  ['let a = «1 < 2» < 3', 'wrong-type', 'not a condition'],
  ['let a = «sqr»(4)', 'unknown-name', "Did you mean 'sqrt'"],
  ['let a = «min»()', 'wrong-type', 'min(a, b, …)'],
  ['let a = «constructor»', 'unknown-name', 'not declared'],
  ['let a = n7.«wafer_costs»', 'unknown-name', "Did you mean 'wafer_cost'"],
  ['let a = b + 1\nlet b = «a»', 'circular-reference', 'a → b → a'],
])('%j', (source, code, message) => void expectError(source, code, message));

test('a figure is never rounded to certainty, or to nothing', () => {
  expect([1, 0.999_999_9, 0.999_97, 0.9996, 0.917, 0.004, 3e-20, 0].map(showPercent)).toEqual([
    ...['100 %', '>99.999 %', '99.997 %', '99.96 %', '91.7 %', '0.40 %', '3.0e-18 %', '0 %'],
  ]);
  expect([0.002_064, 4.5, 1133.2, 123_456.7, -20].map(showMoney)).toEqual([
    '$0.00206',
    '$4.50',
    '$1133',
    '$123,457',
    '−$20.00',
  ]);
  expect([showChange(100, 94.4), showChange(1, 30), showChange(1e6, 2), showNumber(0.000_123_456, 6)]).toEqual([
    '−5.6 %',
    '30.0×',
    '500,000× less',
    '0.000123456',
  ]);
});
