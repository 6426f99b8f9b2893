import { expect, test } from 'vitest';
import { fits, reaches } from '../../../server/src/engine/math/margins';

test('rounding does not decide whether a limit is met, but a millionth does', () => {
  expect([0.1 + 0.2 <= 0.3, fits(0.1 + 0.2, 0.3), fits(0.3000003, 0.3)]).toEqual([false, true, false]);
  expect([0.7 + 0.1 >= 0.8, reaches(0.7 + 0.1, 0.8), reaches(0.7999992, 0.8)]).toEqual([false, true, false]);
});
