import { commonDivisor } from '../math/numbers';

const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

/**
 * Visits each of 0 … size − 1 once, in steps of about the golden section. Any stretch of turns is then spread evenly, so
 * it is a fair sample and a fair share of the work.
 */
export function spreadOrder(size: number): (turn: number) => number {
  let stride = Math.round(size * GOLDEN_SECTION);
  while (commonDivisor(stride, size) > 1) stride++;
  return (turn) => (turn * stride) % size;
}
