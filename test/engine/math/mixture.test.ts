import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Mixture } from '../../../server/src/engine/math/probability/mixture';
import { WorkMeter } from '../../../server/src/engine/math/work';

const chance = fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100);
const caseOf = (width) =>
  fc.record({
    weight: chance,
    distributions: fc.array(fc.array(chance, { maxLength: 4 }), { minLength: width, maxLength: width }),
  });

test.each([
  ['cells', 3],
  ['a hash table', 5000],
])('a mixture kept in %s has the chances of every combination listed', (_, most) => {
  const cases = fc.nat(3).chain((width) => fc.array(caseOf(width), { minLength: 1, maxLength: 4 }));
  fc.assert(
    fc.property(cases, (all) => {
      const mixture = new Mixture(
        all[0].distributions.map((_, axis) => most + axis),
        1e-18,
        new WorkMeter(),
      );
      const listed = {};
      for (const { weight, distributions } of all) {
        mixture.add(distributions, weight);
        const terms = distributions.reduce(
          (outer, chances) =>
            outer.flatMap(([key, joint]) => chances.map((one, count) => [[...key, count], joint * one])),
          [[[], weight]],
        );
        for (const [key, joint] of terms) if (joint > 0) listed[key] = (listed[key] ?? 0) + joint;
      }
      const found = mixture
        .outcomes()
        .ranked()
        .filter((outcome) => outcome.chance > 0);
      expect(found.map(({ key }) => key.join()).sort()).toEqual(Object.keys(listed).sort());
      for (const outcome of found) expect(outcome.chance).toBeCloseTo(listed[outcome.key], 12);
    }),
  );
});
