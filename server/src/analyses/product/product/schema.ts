import { DIE_LIMIT, SPARE_PIN_LIMIT } from '../../../engine/product/spares';
import type { Block } from '../../../language/block';
import { AREA, MONEY } from '../../../language/dimension';
import type { PropertyType, Variable } from '../../../language/model';
import { orWord, reference, truth, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, optional, required, type BlockOf } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import { chipSchema, type ChipBlock } from '../../die/chip/schema';
import { testProperties } from '../../die/money';
import { onlyWith, shareResult } from '../../results';
import { carrierSchema } from '../carrier/schema';

/** Of one unit. */
const PIN_LIMIT = 1e9;

/** Die sets in one product. */
const DIE_SET_LIMIT = 100;

const VOLUME_LIMIT = 1e12;

const UNIT_KINDS = ['chip', 'component', 'product'];

const unitType: PropertyType<Block> = {
  label: 'the name of a chip, a component or a product',
  kind: 'chip',
  alsoTakes: (block) => UNIT_KINDS.includes(block.schema.kind),
  read(reading) {
    const { value } = reading;
    if (value.type !== 'block' || !UNIT_KINDS.includes(value.block.schema.kind)) return reading.wrongType(this.label);
    value.block.check(reading.place);
    return value.block;
  },
};

export const diesSchema = defineSchema({
  kind: 'dies',
  part: true,
  description: 'Like units in a product: chips, bought components, or smaller products such as stacks.',
  properties: {
    type: required(unitType, 'What each of them is.'),
    count: defaulted(wholeNumber(1, DIE_LIMIT), '1', 'How many must work.'),
    spares: defaulted(wholeNumber(0, DIE_LIMIT), '0', 'How many more are bonded. A dead spare does no harm.'),
    pins: defaulted(
      wholeNumber(0, PIN_LIMIT),
      '0',
      "The pins of one unit that must work, each with the carrier's 'pin_yield'.",
    ),
    pin_group: defaulted(orWord(wholeNumber(1, PIN_LIMIT), 'all', PIN_LIMIT), 'all', 'The pins that share spare pins.'),
    spare_pins: defaulted(wholeNumber(0, SPARE_PIN_LIMIT), '0', 'Spare pins for each group.'),
    buried: defaulted(truth, 'false', 'Whether they lie within the carrier, as bridges do, and take none of its area.'),
  },
});

const moneyResult = (description: string): Variable => ({ dimension: MONEY, description });

export const productSchema = defineSchema({
  kind: 'product',
  description: 'What is sold: dies and bought parts on a carrier, tested, with the one-off cost of designing them.',
  properties: {
    carrier: required(reference(carrierSchema), 'What joins its dies.'),
    base: optional(reference(chipSchema), 'The chip that its dies are stacked on.'),
    volume: optional(wholeNumber(1, VOLUME_LIMIT, '1_000_000'), 'The working units that share its one-off cost (NRE).'),
    ...testProperties('assembly, at each level of carrier'),
  },
  children: [diesSchema],
  results: {
    area: { dimension: AREA, description: 'That of its last carrier.' },
    yield: shareResult('The share of assemblies that pass its tests.'),
    quality: shareResult('The share of shipped units that work.'),
    cost: moneyResult('Of each working unit, without NRE.'),
    shipped_cost: moneyResult('Of each shipped unit, working or not.'),
    die_cost: moneyResult('The part of the cost that goes on dies and their bumps.'),
    component_cost: moneyResult('The part that goes on bought components.'),
    package_cost: moneyResult('The part that goes on carriers and bonding.'),
    test_cost: moneyResult('The part that goes on all tests.'),
    scrap_cost: moneyResult('What the cost would fall by if nothing ever failed.'),
    nre: moneyResult('The whole one-off cost of its designs.'),
    ...onlyWith("a 'volume'", {
      module_nre_per_unit: moneyResult('The NRE of its cores and blocks, for each unit.'),
      chip_nre_per_unit: moneyResult('That of its layouts and masks.'),
      package_nre_per_unit: moneyResult('That of its carriers.'),
      nre_per_unit: moneyResult('All three together.'),
      total_cost: moneyResult('The cost and the NRE of each unit.'),
    }),
  },
  validate(product) {
    const dieSets = product.children(diesSchema);
    if (dieSets.length === 0)
      product.refuse(undefined, 'missing-property', `${quote(product.name)} holds nothing yet. Give it 'dies'.`);
    if (dieSets.length > DIE_SET_LIMIT)
      product.refuse(undefined, 'limit-exceeded', `A product may have at most ${DIE_SET_LIMIT} sets of dies.`);
    if (dieSets.every((dies) => dies.get('buried')) && !product.get('base'))
      dieSets[0].refuse(
        'buried',
        'out-of-range',
        'All dies of this product are buried, which leaves its carrier no area.',
      );
    if (product.get('carrier').get('layout') === 'wafers') checkWafers(product, product.get('base'), dieSets);
  },
});

export type ProductBlock = BlockOf<typeof productSchema>;
export type DiesBlock = BlockOf<typeof diesSchema>;

function checkWafers(product: Block, base: ChipBlock | undefined, dieSets: DiesBlock[]): void {
  if (!base)
    return product.refuse('carrier', 'missing-property', "Wafers are bonded to a wafer, so give the product a 'base'.");
  const diameterOf = (chip: ChipBlock) => chip.get('process').get('wafer_diameter');
  for (const dies of dieSets) {
    const type = dies.get('type');
    if (!type.is(chipSchema))
      return dies.refuse(
        'type',
        'wrong-type',
        `Only chips can be bonded as whole wafers, and this is a ${type.schema.kind}.`,
      );
    if (diameterOf(type) !== diameterOf(base))
      dies.refuse(
        'type',
        'out-of-range',
        `The wafers of ${quote(type.name)} and ${quote(base.name)} differ in diameter, so they cannot be bonded.`,
      );
  }
}

/** The chips, components and products that stand directly in a product. */
export function unitsIn(product: ProductBlock): Block[] {
  const base = product.get('base');
  return [...(base ? [base] : []), ...product.children(diesSchema).map((dies) => dies.get('type'))];
}
