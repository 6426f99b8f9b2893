import { expect, test } from 'vitest';
import { expectNear } from './numbers';

test.each([
  [5, 5 + 1e-12],
  [0, 0],
  [0, 1e-4, 0, 1e-3],
  [Infinity, Infinity],
])('%d is near %d', (...call) => {
  expect(() => expectNear(...call)).not.toThrow();
});

test.each([
  [5, 5.001],
  [5, Infinity],
  [5, -Infinity],
  [Infinity, 5],
  [-Infinity, Infinity],
  [NaN, NaN],
  [5, NaN],
  [undefined, 5],
  [null, 0],
  [5, 6, Infinity],
])('%s is not near %d', (...call) => {
  expect(() => expectNear(...call)).toThrow('should be near');
});
