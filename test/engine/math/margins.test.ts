import { expect, test } from 'vitest';
import {
  ceilWithMargin,
  exceeds,
  fallsShort,
  fits,
  floorWithMargin,
  reaches,
} from '../../../server/src/engine/math/margins';

test('rounding does not decide whether a limit is met, but a millionth does', () => {
  expect([0.1 + 0.2 <= 0.3, fits(0.1 + 0.2, 0.3), fits(0.3000003, 0.3)]).toEqual([false, true, false]);
  expect([0.7 + 0.1 >= 0.8, reaches(0.7 + 0.1, 0.8), reaches(0.7999992, 0.8)]).toEqual([false, true, false]);
});

test('nor does it decide whether a limit is passed or missed', () => {
  expect([0.1 + 0.2 > 0.3, exceeds(0.1 + 0.2, 0.3), exceeds(0.3000003, 0.3)]).toEqual([true, false, true]);
  expect([0.7 + 0.1 < 0.8, fallsShort(0.7 + 0.1, 0.8), fallsShort(0.7999992, 0.8)]).toEqual([true, false, true]);
});

test('nor which whole number a value is rounded to', () => {
  expect([Math.floor(0.3 / 0.1), floorWithMargin(0.3 / 0.1), floorWithMargin(2.999999)]).toEqual([2, 3, 2]);
  expect([Math.ceil(0.07 * 100), ceilWithMargin(0.07 * 100), ceilWithMargin(7.000001)]).toEqual([8, 7, 8]);
});
