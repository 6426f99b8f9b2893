// The products of a file that a change to one unit bears on.
import { mapVariables, type Formula } from '../../../engine/math/formula/formula';
import { figureKey } from '../../../engine/product/figures';
import type { Market } from '../../../engine/product/holders';
import { isValid, type Block } from '../../../language/block';
import type { Spec } from '../../../language/check';
import { jsonNameOf } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import type { Context, Outcome } from '../../analysis';
import type { WatchedFigure } from '../../die/chip/spares/headlines';
import { blocksUnder, cachedListing, type Listing } from './catalogue';
import { productSchema, type ProductBlock } from './schema';

export interface UnitMarket extends Listing {
  market: Market;
  /** The valid products that hold the unit, or are it. */
  products: ProductBlock[];
}

/** The valid products of a file, each with all that it holds, itself included. */
const contents = new WeakMap<Spec, Map<ProductBlock, Set<Block>>>();

function contentsIn(spec: Spec): Map<ProductBlock, Set<Block>> {
  const products = () => spec.blocks.filter((block) => block.is(productSchema)).filter(isValid);
  const known = contents.get(spec) ?? new Map(products().map((product) => [product, new Set(blocksUnder([product]))]));
  contents.set(spec, known);
  return known;
}

export const productsHolding = (unit: Block, spec: Spec): ProductBlock[] =>
  [...contentsIn(spec)].flatMap(([product, held]) => (held.has(unit) ? [product] : []));

/** A product is sold if it has a volume, or is part of no other. */
export const isSold = (product: ProductBlock, spec: Spec): boolean =>
  product.sets('volume') || productsHolding(product, spec).length === 1;

export const soldProducts = (spec: Spec): ProductBlock[] =>
  [...contentsIn(spec).keys()].filter((product) => isSold(product, spec));

/** Its value is undefined if no product holds the unit. */
export function marketOf(unit: Block, spec: Spec, context: Context): Outcome<UnitMarket | undefined> {
  const products = productsHolding(unit, spec);
  if (products.length === 0) return { done: true, value: undefined };
  const listing = cachedListing(products, context);
  if (!listing.done) return listing;
  const { catalogue, blocks } = listing.value;
  const sold = products.filter((product) => isSold(product, spec)).map((product) => blocks.indexOf(product));
  return {
    done: true,
    value: { catalogue, blocks, products, market: { catalogue, unit: blocks.indexOf(unit), sold } },
  };
}

/** The key of a result, as a `require` names it. */
export const keyFor = ({ blocks }: Listing, product: Block, result: string): string =>
  figureKey(blocks.indexOf(product), jsonNameOf(result));

/** The products' own `require`s, over the keys of figures. */
export const requirementsIn = (own: UnitMarket): Formula[] =>
  own.products.flatMap((product) =>
    product.requirements.map(({ condition }) =>
      mapVariables(condition, (name) => ({ variable: keyFor(own, product, name) })),
    ),
  );

/** The products whose dies must fit a base. */
export const stacksIn = ({ products }: UnitMarket): ProductBlock[] => products.filter((product) => product.get('base'));

/** What the mean cost of the sold products is called. */
export function costLabel({ market, blocks }: UnitMarket): string {
  const sold = market.sold.map((index) => blocks[index]);
  const noun = sold.some((product) => product.sets('volume')) ? 'total cost' : 'cost';
  return sold.length === 1 ? `${noun} of ${quote(sold[0].name)}` : `mean ${noun} of ${sold.length} products`;
}

/** The figures in the products' lenses, by their keys. */
export const headlinesIn = (own: UnitMarket): WatchedFigure[] =>
  own.products.flatMap((product): WatchedFigure[] => {
    const watched = (result: string, noun: string, better: WatchedFigure['better']) => ({
      figure: keyFor(own, product, result),
      label: `${noun} of ${quote(product.name)}`,
      better,
    });
    return [
      watched('cost', 'cost', 'lower'),
      watched('yield', 'assembly yield', 'higher'),
      watched('total_cost', 'total cost', 'lower'),
    ];
  });

/** With the families of those products, whose figures only follow from theirs. */
export const weighedIn = ({ products }: UnitMarket, spec: Spec): Block[] => [
  ...products,
  ...spec.blocks.filter(({ schema }) => schema.kind === 'family'),
];
