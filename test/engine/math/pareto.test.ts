import fc from 'fast-check';
import { expect, test } from 'vitest';
import { spreadOrder } from '../../../server/src/engine/exploration/order';
import { upTo } from '../../../server/src/engine/math/numbers';
import { paretoFront, ParetoFront } from '../../../server/src/engine/math/pareto';
import { seededRandom } from '../../../server/src/engine/math/random';
import { WorkMeter } from '../../../server/src/engine/math/work';

test('a front holds one of each point that nothing beats', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(5), fc.nat(5), fc.nat(5))), (points) => {
      const beaten = (b) => points.some((a) => a.join() !== b.join() && a.every((value, axis) => value <= b[axis]));
      const expected = new Set(points.filter((point) => !beaten(point)).map(String));
      expect(
        paretoFront(points, (point) => point)
          .map(String)
          .sort(),
      ).toEqual([...expected].sort());
    }),
  );
});

const pointLists = fc
  .integer({ min: 1, max: 4 })
  .chain((length) =>
    fc.array(fc.array(fc.nat(6), { minLength: length, maxLength: length }), { maxLength: 60, size: 'max' }),
  );
const isNoWorse = (a, b) => a.every((value, axis) => value <= b[axis]);

test('an item joins just when no earlier one is as good, and stays just when no later one is better', () =>
  fc.assert(
    fc.property(pointLists, (points) => {
      const front = new ParetoFront();
      const joins = points.map((point, index) => !points.slice(0, index).some((other) => isNoWorse(other, point)));
      expect(points.map((point, index) => [front.admits(point), front.add(point, index)])).toEqual(
        joins.map((one) => [one, one]),
      );
      const isDominated = (point) => points.some((other) => isNoWorse(other, point) && !isNoWorse(point, other));
      const staying = upTo(points.length).filter((index) => joins[index] && !isDominated(points[index]));
      expect(front.items).toEqual(staying.sort((a, b) => points[a][0] - points[b][0]));
    }),
  ));

test('equal items share one point, and the points are in rising order', () => {
  const front = new ParetoFront({ keepsEquals: true });
  const points = { a: [1, 3, 1], b: [1, 2, 2], c: [1, 3, 1], d: [0, 9, 9], e: [1, 3, 2] };
  for (const [name, point] of Object.entries(points)) front.add(point, name);
  expect(front.points.map(({ items }) => items)).toEqual([['d'], ['b'], ['a', 'c']]);
});

function frontOf(points, meter = new WorkMeter()) {
  const front = new ParetoFront({ keepsEquals: true, meter });
  points.forEach((point, index) => front.add(point, index));
  return front.items.sort((a, b) => a - b);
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
