import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupBy, indexesByValue } from '../../server/src/engine/groups';
import { upTo } from '../../server/src/engine/numbers';

const digit = fc.nat(9);

test('groups hold what a filter finds, in its order', () => {
  fc.assert(
    fc.property(fc.array(digit), (values) => {
      const indexes = upTo(values.length);
      const at = (value) => indexes.filter((index) => values[index] === value);
      expect(indexesByValue(10, values)).toEqual(upTo(10).map(at));
      expect([...groupBy(indexes, (index) => values[index])]).toEqual(
        [...new Set(values)].map((value) => [value, at(value)]),
      );
    }),
  );
});
