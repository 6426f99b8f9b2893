import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  bisect,
  bitCount,
  commonDivisor,
  firstWhere,
  indexOfLargest,
  product,
  runningTotals,
  smallest,
  upTo,
} from '../../../server/src/engine/math/numbers';

const digit = fc.nat(9);

test('running totals end with the sum, and may start above 0', () => {
  expect([runningTotals([]), runningTotals([2, -1, 4]), runningTotals([2, 3], 10)]).toEqual([[], [2, 1, 5], [12, 15]]);
});

test('the extremes of a list are those of Math, and the first wins a tie', () => {
  fc.assert(
    fc.property(fc.array(digit, { minLength: 1 }), (values) => {
      expect([smallest(values), indexOfLargest(values)]).toEqual([
        Math.min(...values),
        values.indexOf(Math.max(...values)),
      ]);
    }),
  );
});

test('a binary search finds what a scan finds, and reads nothing past its range', () => {
  fc.assert(
    fc.property(fc.array(digit), digit, (values, least) => {
      const sorted = values.toSorted();
      const found = firstWhere(0, sorted.length, (index) => {
        expect(index).toBeLessThan(sorted.length);
        return sorted[index] >= least;
      });
      expect(found).toBe(values.filter((value) => value < least).length);
    }),
  );
  expect(firstWhere(0, 2 ** 31, (index) => index >= 2 ** 31 - 5)).toBe(2 ** 31 - 5);
});

test('a bisection ends on the side that holds, whichever end that is', () => {
  expect(bisect(0, 2, (x) => x * x <= 2)).toBeCloseTo(Math.SQRT2, 14);
  expect(bisect(0, 1, (x) => x < 0.3, 3)).toBe(0.25);
  expect(bisect(1, 0, (x) => x > 0.3, 3)).toBe(0.375);
});

test('the common divisor is the largest number that divides both', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 60 }), fc.nat(60), (a, b) => {
      expect(commonDivisor(a, b)).toBe(upTo(a + 1).findLast((divisor) => a % divisor === 0 && b % divisor === 0));
    }),
  );
});

test('the bits counted are the ones among the binary digits, the sign included', () => {
  fc.assert(
    fc.property(fc.integer(), (bits) => {
      expect(bitCount(bits)).toBe((bits >>> 0).toString(2).replaceAll('0', '').length);
    }),
  );
});

test('a product starts from its first factor, which may keep it from underflow', () => {
  expect([product([]), product([2, 3, 7]), product([2 ** -600, 2 ** -600], 2 ** 600)]).toEqual([1, 42, 2 ** -600]);
});
