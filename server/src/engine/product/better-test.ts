// Whether a more thorough test of a unit would pay for itself in the products that hold it.
import { leastBy } from '../math/numbers';
import type { WorkMeter } from '../math/work';
import type { Test } from './design';
import { ProductAppraisal } from './figures';
import type { Market } from './holders';

/** The coverages that are tried. */
const COVERAGES = [0.9, 0.95, 0.99, 0.999];

/** Where nothing tells what coverage costs, this one is priced. */
const USUAL_COVERAGE = 0.99;

export interface BetterTest {
  test: Test;
  /** False where the present test gives no price to go by, so that `test` keeps its cost. */
  isPriced: boolean;
  /** The mean cost of what is sold. */
  before: number;
  after: number;
  /** The price of the test at which it would gain nothing. */
  breakEvenPrice: number;
}

/** Each further pattern is taken to catch the same share of the faults left, so that price goes with −ln(1 − coverage). */
export function betterTest({ catalogue, unit, sold }: Market, meter: WorkMeter): BetterTest | undefined {
  const written = catalogue[unit];
  if (written.kind === 'component') return undefined;
  const costWith = (test: Test) =>
    new ProductAppraisal(catalogue.with(unit, { ...written, test }), meter).meanCost(sold);
  const { cost, coverage } = written.test;
  const isPriced = cost > 0 && coverage > 0;
  const tests = (isPriced ? COVERAGES : [USUAL_COVERAGE])
    .filter((own) => own > coverage)
    .map((own) => ({
      coverage: own,
      cost: isPriced ? Number(((cost * Math.log1p(-own)) / Math.log1p(-coverage)).toPrecision(3)) : cost,
    }));
  if (tests.length === 0) return undefined;
  const test = leastBy(tests, costWith);
  const before = costWith(written.test);
  const after = costWith(test);
  // Cost is linear in the price of a test.
  const slope = costWith({ ...test, cost: test.cost + 1 }) - after;
  if (!(after < before && before < Infinity && slope > 0)) return undefined;
  return { test, isPriced, before, after, breakEvenPrice: test.cost + (before - after) / slope };
}
