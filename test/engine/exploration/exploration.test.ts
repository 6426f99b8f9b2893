import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Front } from '../../../server/src/engine/exploration/front';
import { spreadOrder } from '../../../server/src/engine/exploration/order';
import { upTo } from '../../../server/src/engine/math/numbers';
import { seededRandom } from '../../../server/src/engine/math/random';
import { WorkMeter } from '../../../server/src/engine/math/work';

function frontOf(points, meter = new WorkMeter()) {
  const front = new Front(meter);
  points.forEach((point, index) => front.add(point, index));
  return front.points.flatMap(({ items }) => items).sort((a, b) => a - b);
}

test('the front is the points that no other beats, with ties, and whatever the rounding', () => {
  const cases = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 0, max: 700 }), fc.nat(1e6));
  fc.assert(
    fc.property(cases, ([objectives, count, seed]) => {
      const random = seededRandom(seed);
      // Points near a plane give a large front.
      const whole = upTo(count).map(() => {
        const free = upTo(objectives - 1).map(() => Math.floor(12 * random()));
        return [...free, Math.floor(3 * random()) - free.reduce((a, b) => a + b, 0)];
      });
      const beats = (a, b) => a.every((value, at) => value <= b[at]) && a.some((value, at) => value < b[at]);
      const expected = upTo(count).filter((index) => !whole.some((other) => beats(other, whole[index])));
      const rounded = whole.map((point) => point.map((value) => value * (1 + 2e-16 * Math.floor(3 * random()))));
      expect([frontOf(whole), frontOf(rounded)]).toEqual([expected, expected]);
    }),
    { numRuns: 25 },
  );
});

test('with two objectives, the work for a point does not grow with the front', () => {
  const meter = new WorkMeter();
  const points = upTo(20_000).map(spreadOrder(20_000));
  expect(
    frontOf(
      points.map((x) => [x, -x]),
      meter,
    ),
  ).toHaveLength(20_000);
  expect(meter.spent / 20_000).toBeLessThan(1000);
});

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
