import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addTo, groupBy, groupByIndex, indexesByValue } from '../../../server/src/engine/math/group-by';
import { upTo } from '../../../server/src/engine/math/numbers';

const digit = fc.nat(9);

test('groups hold what a filter finds, in its order', () => {
  fc.assert(
    fc.property(fc.array(digit), (values) => {
      const indexes = upTo(values.length);
      const at = (value) => indexes.filter((index) => values[index] === value);
      expect(indexesByValue(10, values)).toEqual(upTo(10).map(at));
      expect(groupByIndex(10, indexes, (index) => values[index])).toEqual(upTo(10).map(at));
      expect([...groupBy(indexes, (index) => values[index])]).toEqual(
        [...new Set(values)].map((value) => [value, at(value)]),
      );
    }),
  );
});

test('totals are kept by key, in the order in which keys first come', () => {
  const totals = new Map();
  [...'bab'].forEach((key, index) => addTo(totals, key, index + 1));
  expect([...totals].flat()).toEqual(['b', 4, 'a', 2]);
});
