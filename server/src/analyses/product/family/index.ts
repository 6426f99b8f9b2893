import { sumOf } from '../../../engine/math/numbers';
import type { Catalogue } from '../../../engine/product/design';
import { ProductAppraisal, volumeCosts, type ProductFigures, type VolumeCosts } from '../../../engine/product/figures';
import { shareNre } from '../../../engine/product/one-off-cost';
import type { Block } from '../../../language/block';
import { MONEY } from '../../../language/dimension';
import { showMoney, showNumber } from '../../../language/display';
import { listOf, reference } from '../../../language/property-types';
import { defineSchema, required } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import type { Analysis, Report, Task } from '../../analysis';
import { cachedListing } from '../product/catalogue';
import { productSchema, type ProductBlock } from '../product/schema';
import { showLargeMoney } from '../product/words';

const familySchema = defineSchema({
  kind: 'family',
  description:
    'Products that share the one-off cost (NRE) of the modules, chips and packages that they have in common.',
  properties: { products: required(listOf(reference(productSchema)), "Its products, each with a 'volume'.") },
  results: { nre: { dimension: MONEY, description: 'The one-off cost of all its designs, each counted once.' } },
  validate(family) {
    const products = family.get('products');
    if (products.length === 0) family.refuse('products', 'out-of-range', 'Give at least one product.');
    const twice = products.find((product, at) => products.indexOf(product) < at);
    if (twice) family.refuse('products', 'duplicate-name', `${quote(twice.name)} is in the family twice.`);
    const unsold = products.find((product) => !product.sets('volume'));
    if (unsold)
      family.refuse(
        'products',
        'missing-property',
        `NRE is shared by volume, so give ${quote(unsold.name)} a 'volume'.`,
      );
  },
});

interface FamilyCosts {
  nre: number;
  /** For each product: on its own, and in the family. */
  members: { alone: ProductFigures; shared: VolumeCosts }[];
}

const familyTask: Task<{ catalogue: Catalogue; products: number[] }, FamilyCosts> = {
  name: 'family cost',
  run({ catalogue, products }, meter) {
    const appraisal = new ProductAppraisal(catalogue, meter);
    const { nre, perUnit } = shareNre(catalogue, appraisal.assemblies, products);
    const members = products.map((product, at) => {
      const alone = appraisal.figuresOf(product);
      return { alone, shared: volumeCosts(alone.cost, perUnit[at]) };
    });
    return { nre, members };
  },
};

export const familyAnalysis: Analysis<typeof familySchema.properties> = {
  schema: familySchema,
  starters: { family: { name: 'line' } },
  tasks: [familyTask],
  report(block, context) {
    const products = block.get('products');
    const listing = cachedListing(products, context);
    const indexes = listing.done ? products.map((product) => listing.value.blocks.indexOf(product)) : [];
    const outcome =
      listing.done && context.compute(familyTask, { catalogue: listing.value.catalogue, products: indexes });
    if (!outcome || !outcome.done) return { findings: [], notes: [{ block }] };
    const broken = products.find((_, at) => outcome.value.members[at].alone.cost === Infinity);
    if (!broken) return reportFamily(block, products, outcome.value);
    return {
      findings: [],
      notes: [{ block, lenses: [{ id: 'nre', text: `no cost: ${quote(broken.name)} has none` }] }],
    };
  },
};

function reportFamily(block: Block, products: ProductBlock[], { nre, members }: FamilyCosts): Report {
  const shown = showLargeMoney(nre);
  const apart = showLargeMoney(sumOf(members, ({ alone }) => alone.nre));
  const rows = members.map(({ alone, shared }, at) => [
    products[at].name,
    showNumber(products[at].get('volume') ?? 0),
    ...[alone.cost, shared.nrePerUnit, shared.totalCost, alone.totalCost ?? alone.cost].map(showMoney),
  ]);
  const bars = members.map(({ alone, shared }, at) => {
    const text = `${showMoney(shared.totalCost)} · ${showMoney(alone.totalCost ?? alone.cost)} alone`;
    const { name } = products[at];
    return { label: name, value: shared.totalCost, text, tip: `${name}: ${text}` };
  });
  const table = { columns: ['Product', 'Volume', 'Cost', 'NRE a unit', 'Total', 'Total alone'], rows };
  return {
    result: { nre, products: Object.fromEntries(members.map(({ shared }, at) => [products[at].name, shared])) },
    summary: { NRE: shown, 'NRE apart': apart },
    findings: [],
    notes: [
      {
        block,
        lenses: [
          {
            id: 'nre',
            text: `NRE ${shown} shared, against ${apart} apart`,
            headlines: [{ label: 'NRE', value: nre, shown }],
          },
        ],
        details: () => [
          { table, lines: ['Every copy of a module, a chip or a package bears the same part of its design.'] },
        ],
      },
    ],
    figures: () =>
      Promise.resolve([
        { type: 'bars', title: 'Total cost of a unit', caption: 'With the NRE that it bears in the family.', bars },
      ]),
  };
}
