import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addOutcomes } from '../../../server/src/engine/math/probability/joint';
import { Tally } from '../../../server/src/engine/math/probability/tally';
import { WorkMeter } from '../../../server/src/engine/math/work';

function tallyOf(keys, scale = 1) {
  const tally = new Tally(2);
  keys.forEach(([a, b], index) => tally.add([a, b * scale], 2 ** -index));
  return tally;
}

// Keys that lie far apart do not fit on a grid.
test.each([1, 1e6])('outcomes %d apart add up as every pair does, also after a sum was abandoned', (scale) => {
  const keys = fc.array(fc.tuple(fc.nat(4), fc.integer({ min: -3, max: 3 })), { maxLength: 12 });
  fc.assert(
    fc.property(keys, keys, fc.nat(8), (some, others, limit) => {
      const first = tallyOf(some, scale);
      const second = tallyOf(others, scale).ranked();
      const pruning = { cutoff: 1e-4, limit, meter: new WorkMeter() };
      pruning.meter.attempt(100, () => addOutcomes(first, second, pruning));
      const wanted = {};
      for (const a of first.ranked()) {
        for (const b of second) {
          const key = a.key.map((count, axis) => count + b.key[axis]);
          const chance = a.chance * b.chance;
          if (chance >= 1e-4 && key[0] <= limit) wanted[key] = (wanted[key] ?? 0) + 2 * chance;
        }
      }
      const total = addOutcomes(first, second, pruning);
      total.addAll(addOutcomes(first, second, pruning), 1);
      expect(total.size).toBe(Object.keys(wanted).length);
      expect(Object.fromEntries(total.ranked().map(({ key, chance }) => [key, chance]))).toEqual(wanted);
    }),
  );
});
