import { expect, test } from 'vitest';
import { allowedRise, temperatureAt } from '../../../server/src/engine/math/annealing';
import { expectNear } from '../../support/numbers';

test('cooling falls by the same factor in each equal step', () => {
  [8, 4, 2, 1].forEach((temperature, step) => expectNear(temperatureAt(8, 1, step / 3), temperature, 1e-12));
});

test("a rise passes with Boltzmann's chance, and none does once it is frozen", () => {
  const draws = Array.from({ length: 10_000 }, (_, index) => () => index / 10_000);
  const passing = (rise, temperature) => draws.filter((random) => rise <= allowedRise(temperature, random)).length;
  for (const rise of [0, 0.5, 2, 7]) expectNear(passing(rise, 2) / draws.length, Math.exp(-rise / 2), 0, 1e-4);
  expect(passing(1e-9, 0)).toBe(0);
});
