// A bound on what a die earns in its bins, which is a product over the die's parts and so can steer a search.
import { allOf, anyOf } from '../../math/formula/formula';
import { neverFalls } from '../../math/formula/monotony';
import { reaches } from '../../math/margins';
import { largest, sumOf } from '../../math/numbers';
import { binConditions, type Bin } from '../bins/binning';
import { conditionsByPart } from '../census/counts';
import type { Die } from '../design';
import type { Measure } from './merit';

/**
 * A die earns each step between two prices only if it meets some bin at or above that step. A bin that the market has
 * filled, by the `shares` of a design nearby, is taken at the price of the best that it has not. The difference is paid
 * for its whole market, which is a Lagrangian bound.
 */
export function revenueBound(die: Die, bins: Bin[], shares: number[]): Pick<Measure, 'levels' | 'floor'> {
  const isFull = bins.map(({ maxShare }, bin) => maxShare < 1 && reaches(shares[bin], maxShare));
  const openPrices = bins.filter((_, bin) => !isFull[bin]).map(({ price }) => price);
  const prices = bins.map(({ price }) => largest(openPrices.filter((open) => open <= price)));
  const local = bins.map((bin) => conditionsByPart(die, binConditions(die, bin)));
  const steps = [...new Set(prices)].sort((a, b) => b - a);
  const levels = steps.map((price, step) => {
    const above = local.filter((_, bin) => prices[bin] >= price);
    const conditions = die.parts.flatMap(({ id }) => {
      const asked = above.map((own) => own[id].filter(neverFalls));
      return asked.every(({ length }) => length > 0) ? [[id, anyOf(asked.map(allOf))] as const] : [];
    });
    return { worth: price - (steps[step + 1] ?? 0), conditions: Object.fromEntries(conditions) };
  });
  return { levels, floor: sumOf(bins, ({ price, maxShare }, bin) => (price - prices[bin]) * maxShare) };
}
