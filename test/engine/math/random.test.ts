import { expect, test } from 'vitest';
import { drawByWeight, drawFrom, seededRandom, shuffle, weightedChooser } from '../../../server/src/engine/math/random';
import { expectNear } from '../../support/numbers';

const DRAWS = 40_000;

/** Expects each outcome within four standard errors of its chance, and no other outcome. */
function expectChances(draw, chances) {
  const random = seededRandom(1);
  const counts = {};
  for (let drawn = 0; drawn < DRAWS; drawn++) {
    const outcome = draw(random);
    counts[outcome] = (counts[outcome] ?? 0) + 1;
  }
  expect(Object.keys(counts).sort()).toEqual(Object.keys(chances).sort());
  for (const [outcome, chance] of Object.entries(chances))
    expectNear(counts[outcome] / DRAWS, chance, 0, 4 * Math.sqrt((chance * (1 - chance)) / DRAWS));
}

test('every item, and every order, is as likely', () => {
  expectChances((random) => drawFrom('abc', random), { a: 1 / 3, b: 1 / 3, c: 1 / 3 });
  expectChances(
    (random) => shuffle([...'abc'], random).join(''),
    Object.fromEntries(['abc', 'acb', 'bac', 'bca', 'cab', 'cba'].map((order) => [order, 1 / 6])),
  );
});

test('an index is as likely as its weight, and one of no weight is never drawn', () => {
  const weights = [0, 1e-200, 0, 3e-200, 0];
  expectChances((random) => drawByWeight(weights, random), { 1: 1 / 4, 3: 3 / 4 });
  expect([0, 1 - 2 ** -32].map(weightedChooser(weights))).toEqual([1, 3]);
  expect(weightedChooser([0, Number.MIN_VALUE, 0])(0.9)).toBe(1);
});
