import { expect, test } from 'vitest';
import { spreadOrder } from '../../../server/src/engine/exploration/order';
import { upTo } from '../../../server/src/engine/math/numbers';

test('the spread order visits everything once, and each tenth of it covers the space evenly', () => {
  for (const size of [1, 2, 3, 4, 6, 10, 64, 360, 9973, 10_000]) {
    const visited = upTo(size).map(spreadOrder(size));
    expect(visited.toSorted((a, b) => a - b)).toEqual(upTo(size));
  }
  const firstTenth = upTo(1000).map(spreadOrder(10_000));
  for (const digit of [(index) => index % 10, (index) => Math.floor(index / 1000)]) {
    const counts = upTo(10).map((value) => firstTenth.filter((index) => digit(index) === value).length);
    expect(Math.max(...counts) - Math.min(...counts)).toBeLessThan(10);
  }
});
