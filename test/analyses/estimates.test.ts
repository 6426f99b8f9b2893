import { expect, test } from 'vitest';
import { showEstimate, showSampledShare } from '../../server/src/analyses/estimates';

test.each([
  [[1.25, 1.2, 1.4], '≈ 1.25 (1.20 to 1.40)'],
  [[1.25, 1.2, Infinity], '≈ 1.25 (1.20 to unknown)'],
  [[1.25, 1.249, 1.251], '≈ 1.25'],
  [[1.25, 1.25, 1.25], '1.25'],
  [[0, 0, 0], '0.00'],
])('%j is shown as %s', ([value, low, high], text) =>
  expect(showEstimate({ value, low, high }, (end) => end.toFixed(2))).toBe(text),
);

test('a narrow interval of a share keeps its ends apart', () =>
  expect(showSampledShare({ value: 0.9923, low: 0.99224, high: 0.99236 })).toBe('≈ 99.230 % (99.224 % to 99.236 %)'));
