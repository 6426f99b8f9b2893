import type { Assembly } from '../../../engine/product/assembly';
import { productIn, type Catalogue } from '../../../engine/product/design';
import { ProductAppraisal, type ProductFigures } from '../../../engine/product/figures';
import type { Context, Outcome, Task } from '../../analysis';
import { cachedListing, type Listing } from './catalogue';
import type { ProductBlock } from './schema';

export interface ProductOutcome {
  figures: ProductFigures;
  assembly: Assembly;
  /** The cost with other bond yields for its own carrier. */
  byBondYield: { bondYield: number; cost: number }[];
}

/** The bond yields of Chiplet Actuary's interposer and substrate, and that of CATCH. */
const PUBLISHED_BOND_YIELDS = [0.95, 0.99, 0.999];

/** Of the last unit of a catalogue. */
export const productTask: Task<Catalogue, ProductOutcome> = {
  name: 'product cost',
  run(catalogue, meter) {
    const index = catalogue.length - 1;
    const product = productIn(catalogue, index);
    const appraisal = new ProductAppraisal(catalogue, meter);
    const byBondYield = PUBLISHED_BOND_YIELDS.map((bondYield) => {
      const carriers = product.carriers.with(0, { ...product.carriers[0], bondYield });
      const other = new ProductAppraisal(catalogue.with(index, { ...product, carriers }), meter);
      return { bondYield, cost: other.figuresOf(index).cost };
    });
    return { figures: appraisal.figuresOf(index), assembly: appraisal.assemblies[index], byBondYield };
  },
};

/** A product with its figures. */
export interface Product extends ProductOutcome, Listing {
  block: ProductBlock;
}

export function productOf(block: ProductBlock, context: Context): Outcome<Product> {
  const listing = cachedListing([block], context);
  if (!listing.done) return listing;
  const outcome = context.compute(productTask, listing.value.catalogue);
  return outcome.done ? { done: true, value: { block, ...listing.value, ...outcome.value } } : outcome;
}
