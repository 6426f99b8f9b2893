// Products as a function of one of their dies, for the search for that die's spares.
import { SOLD_COST, type DieFigures, type Holders } from '../die/holders';
import type { WorkMeter } from '../math/work';
import type { Catalogue, ChipUnit } from './design';
import { ProductAppraisal } from './figures';

/** A unit, with the products that hold it and are sold. */
export interface Market {
  catalogue: Catalogue;
  unit: number;
  sold: number[];
}

/** The market's unit must be a chip. */
export function holdersIn({ catalogue, unit, sold }: Market, meter: WorkMeter): Holders {
  const known = new WeakMap<DieFigures, ProductAppraisal>();
  const appraisalWith = (die: DieFigures, bound: boolean) =>
    new ProductAppraisal(catalogue.with(unit, { ...(catalogue[unit] as ChipUnit), die }), meter, bound);
  return {
    figureWith(die, figure) {
      const appraisal = known.get(die) ?? appraisalWith(die, false);
      known.set(die, appraisal);
      return figure === SOLD_COST ? appraisal.meanCost(sold) : appraisal.figure(figure);
    },
    leastCostWith: (die) => appraisalWith(die, true).meanCost(sold),
  };
}
