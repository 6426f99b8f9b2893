// The engine's catalogue for some products, from their text.
import { coreArea } from '../../../engine/die/area';
import { builtCores, clusterCount } from '../../../engine/die/design';
import type { DieFigures } from '../../../engine/die/holders';
import { builtIn, partsIn } from '../../../engine/die/parts';
import type { Catalogue, CatalogueEntry, ModuleDesign } from '../../../engine/product/design';
import type { Block } from '../../../language/block';
import type { BlockOf } from '../../../language/schema';
import type { Context, Outcome } from '../../analysis';
import { blockSchema, type UnitsBlock } from '../../die/block';
import { dieCostOf } from '../../die/chip/cached-appraisal';
import { chipOf, type Chip } from '../../die/chip/chip';
import { coresSchema } from '../../die/chip/part-schemas';
import { chipSchema, type ChipBlock } from '../../die/chip/schema';
import type { CoreBlock } from '../../die/core';
import { carrierDesign, carrierLevels } from '../carrier/schema';
import type { componentSchema } from '../component';
import { diesSchema, productSchema, unitsIn, type ProductBlock } from './schema';

/** Some products with all that they hold. */
export interface Listing {
  catalogue: Catalogue;
  /** The text of each unit. */
  blocks: Block[];
}

/** The blocks, each after all that it holds. */
export function blocksUnder(roots: Block[]): Block[] {
  const found = new Set<Block>();
  const visit = (block: Block): void => {
    if (found.has(block)) return;
    if (block.is(productSchema)) unitsIn(block).forEach(visit);
    found.add(block);
  };
  roots.forEach(visit);
  return [...found];
}

/** `dieOf` gives the figures of each chip. */
export function listingOf(roots: Block[], dieOf: (chip: ChipBlock) => DieFigures): Listing {
  const blocks = blocksUnder(roots);
  const indexes = new Map(blocks.map((block, index) => [block, index]));
  const indexOf = (block: Block) => indexes.get(block) as number;
  const keyOf = keyMaker();
  const catalogue = blocks.map((block): CatalogueEntry => {
    if (block.is(chipSchema)) return chipUnit(block, dieOf(block), keyOf);
    if (block.is(productSchema)) return productUnit(block, indexOf, keyOf);
    const component = block as BlockOf<typeof componentSchema>;
    return {
      kind: 'component',
      price: component.get('price'),
      area: component.get('area'),
      quality: component.get('quality'),
    };
  });
  return { catalogue, blocks };
}

/** Stands in for a die whose yield would take too much work, so that no product of it has a cost. */
const UNKNOWN_DIE: DieFigures = { area: 1, waferCost: 1, diesPerWafer: 1, yield: 0 };

/** With the figures of the chips from their cached tasks. */
export function cachedListing(roots: Block[], context: Context): Outcome<Listing> {
  let isWaiting = false;
  const listing = listingOf(roots, (chip) => {
    const outcome = dieCostOf(chip.once(chipOf).design, context);
    isWaiting ||= !outcome.done;
    return plainDie(outcome.done ? outcome.value : undefined);
  });
  return isWaiting ? { done: false } : { done: true, value: listing };
}

/** Without what no product reads, which would only lengthen a cache key. */
export function plainDie({ area, waferCost, diesPerWafer, yield: share }: DieFigures = UNKNOWN_DIE): DieFigures {
  return { area, waferCost, diesPerWafer, yield: share };
}

/** Gives the same number for the same things in the same order. */
type KeyMaker = (...things: unknown[]) => number;

function keyMaker(): KeyMaker {
  const numbers = new Map<unknown, number>();
  const numberOf = (thing: unknown) => {
    if (!numbers.has(thing)) numbers.set(thing, numbers.size);
    return numbers.get(thing) as number;
  };
  return (...things) => numberOf(things.map(numberOf).join());
}

function productUnit(product: ProductBlock, indexOf: (block: Block) => number, keyOf: KeyMaker): CatalogueEntry {
  const base = product.get('base');
  return {
    kind: 'product',
    carriers: carrierLevels(product.get('carrier')).map((carrier) => carrierDesign(carrier, keyOf(carrier))),
    base: base && indexOf(base),
    dieSets: product.children(diesSchema).map((dies) => ({
      unit: indexOf(dies.get('type')),
      count: dies.get('count'),
      spares: dies.get('spares'),
      pins: dies.get('pins'),
      pinGroup: dies.get('pin_group'),
      sparePins: dies.get('spare_pins'),
      buried: dies.get('buried'),
    })),
    test: { cost: product.get('test_cost'), coverage: product.get('test_coverage') },
    volume: product.get('volume'),
  };
}

function chipUnit(block: ChipBlock, die: DieFigures, keyOf: KeyMaker): CatalogueEntry {
  const process = block.get('process');
  const nre = block.get('nre');
  return {
    kind: 'chip',
    die,
    test: { cost: block.get('test_cost'), coverage: block.get('test_coverage') },
    modules: modulesOf(block.once(chipOf), keyOf),
    nre: nre ?? process.get('mask_nre'),
    areaNre: nre === undefined ? process.get('layout_nre') : 0,
  };
}

/** Two modules are one design if they have the same process, area, and declaration at the root of `extends`. */
function modulesOf({ block, design, parts }: Chip, keyOf: KeyMaker): ModuleDesign[] {
  const process = block.get('process');
  const moduleOf = (text: CoreBlock | UnitsBlock, area: number, copies: number): ModuleDesign => ({
    key: keyOf(process, area, text.layers(text.place)[0].node),
    nre: (text as UnitsBlock).get('nre') ?? process.get('module_nre') * area,
    copies,
  });
  return partsIn(design).flatMap((part): ModuleDesign[] => {
    const text = parts.get(part.id);
    const copies = builtIn(design, part.id);
    if (part.kind === 'block' && text?.is(blockSchema))
      return text.get('filler') ? [] : [moduleOf(text, part.area, copies)];
    if (part.kind !== 'cores' || !text?.is(coresSchema)) return [];
    const host = text.get('host');
    const hosts = (copies / builtCores(part)) * clusterCount(part);
    const own = moduleOf(text.get('type'), coreArea(part.core), copies);
    return host && part.host ? [own, moduleOf(host, coreArea(part.host), hosts)] : [own];
  });
}
