import { expect, test } from 'vitest';
import { estimateMean, estimateShare, quantile } from '../../../server/src/engine/math/probability/estimate';
import { seededRandom } from '../../../server/src/engine/math/random';

test("a share's ends are those at which it lies 1.96 standard errors away", () => {
  const { value, low, high } = estimateShare(81, 263);
  for (const end of [low, high])
    expect(Math.abs(value - end) / Math.sqrt((end * (1 - end)) / 263)).toBeCloseTo(1.96, 3);
  expect(estimateShare(20, 20)).toEqual({ value: 1, low: expect.closeTo(20 / (20 + 1.96 ** 2), 4), high: 1 });
});

test("a mean's interval holds the truth about 95 times in 100", () => {
  const random = seededRandom(3);
  const estimates = Array.from({ length: 2000 }, () => estimateMean(Array.from({ length: 100 }, random)));
  const share = estimates.filter(({ low, high }) => low <= 0.5 && high >= 0.5).length / 2000;
  expect(Math.abs(share - 0.95)).toBeLessThan(0.02);
  expect([0, 0.5, 1].map((one) => quantile([4, 1, 3, 2], one))).toEqual([1, 2, 4]);
});
