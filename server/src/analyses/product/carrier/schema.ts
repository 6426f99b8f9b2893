import type { Carrier } from '../../../engine/product/design';
import type { Block } from '../../../language/block';
import { AREA, LENGTH, PER_AREA, PLAIN } from '../../../language/dimension';
import { showNumber } from '../../../language/display';
import type { PropertyType, Schema } from '../../../language/model';
import { choice, fraction, listOf, quantity, reference } from '../../../language/property-types';
import { defaulted, defineSchema, optional, type BlockOf } from '../../../language/schema';
import { money, moneyPerArea, testProperties } from '../../die/money';
import { defectsOf, processSchema, waferOf } from '../../die/process';

const area = (example: string) => quantity(AREA, { example });

const ownProperties = {
  process: optional(
    reference(processSchema),
    'For an interposer or a fan-out: the process whose wafers it is made on.',
  ),
  layout: defaulted(
    choice('side_by_side', 'stacked', 'wafers'),
    'side_by_side',
    'Whether units lie beside each other, are stacked as tested dies, or are bonded as whole, untested wafers.',
  ),
  bond_yield: defaulted(
    { ...fraction({ positive: true }), example: '99 %' },
    '100 %',
    'The chance that one unit is bonded without a fault.',
  ),
  pin_yield: defaulted(fraction({ positive: true }), '100 %', "The chance that one of a unit's 'pins' is joined."),
  bond_defect_density: defaulted(
    quantity(PER_AREA, { to: 100 }),
    '0 /cm2',
    'Particles that spoil a bond, by the area of the unit.',
  ),
  bond_cost: defaulted(money, '0 USD', 'The price of bonding one unit.'),
  bump_cost: defaulted(moneyPerArea, '0 USD/mm2', 'The price of bumping a chip or a stack, by its area.'),
  area_cost: defaulted(
    moneyPerArea,
    '0 USD/mm2',
    "The price of the carrier by its area, beside that of any 'process'.",
  ),
  area_factor: defaulted(
    quantity(PLAIN, { from: 1, to: 1000 }),
    '1',
    'Its area over that of its units and its margin.',
  ),
  spacing: defaulted(quantity(LENGTH), '0 mm', 'The gap between units.'),
  margin: defaulted(quantity(LENGTH), '0 mm', 'The width of the border round them.'),
  min_area: defaulted(area('4000 mm2'), '0 mm2', 'Its least area, as for a socket that several products share.'),
  layer_factors: defaulted(
    listOf(quantity(PLAIN, { positive: true, example: '[1.5, 2]' })),
    '[1]',
    "What more layers multiply 'area_cost' and 'area_nre' by, for several units: below, between and above the steps.",
  ),
  layer_steps: defaulted(listOf(area('[900 mm2]')), '[]', 'The areas above which it needs the next of those factors.'),
  critical: defaulted(fraction(), '100 %', "The share of its area where a defect of its 'process' kills it."),
  ...testProperties('bare carrier'),
  nre: defaulted(money, '0 USD', 'The one-off cost of designing it in one size.'),
  area_nre: defaulted(moneyPerArea, '0 USD/mm2', 'What that grows by with its area.'),
};

const lowerCarrier: PropertyType<Block> = {
  label: 'the name of a carrier',
  kind: 'carrier',
  read: (reading) => reference(carrierSchema).read(reading),
};

const properties = {
  ...ownProperties,
  on: optional(lowerCarrier, 'The carrier that this one is then mounted on, as an interposer is on a substrate.'),
};

export const carrierSchema: Schema<typeof properties> = defineSchema({
  kind: 'carrier',
  description: 'A way of joining dies: a substrate, an interposer, a fan-out or a stack.',
  properties,
  validate(carrier) {
    const steps = carrier.get('layer_steps');
    if (steps.some((step, at) => step <= steps[at - 1]))
      carrier.refuse('layer_steps', 'out-of-range', 'Give the steps from the smallest to the largest.');
    const factors = carrier.get('layer_factors').length;
    if (factors !== steps.length + 1) {
      const message = `Give one layer factor more than there are steps: ${steps.length + 1}, not ${factors}.`;
      carrier.refuse(carrier.sets('layer_factors') ? 'layer_factors' : 'layer_steps', 'out-of-range', message);
    }
    if (carrier.get('on')?.get('layout') === 'wafers')
      carrier.refuse(
        'on',
        'out-of-range',
        "A finished assembly is no wafer, so it cannot go on a carrier with 'layout: wafers'.",
      );
  },
});

export type CarrierBlock = BlockOf<typeof carrierSchema>;

/** The carrier, then the one that it is on, and so on. */
export function carrierLevels(carrier: CarrierBlock): CarrierBlock[] {
  const lower = carrier.get('on');
  return [carrier, ...(lower?.is(carrierSchema) ? carrierLevels(lower) : [])];
}

export function carrierDesign(carrier: CarrierBlock, key: number): Carrier {
  const process = carrier.get('process');
  return {
    key,
    silicon: process && { wafer: waferOf(process), defects: defectsOf(process), critical: carrier.get('critical') },
    layout: carrier.get('layout'),
    layerFactors: carrier.get('layer_factors'),
    layerSteps: carrier.get('layer_steps'),
    areaFactor: carrier.get('area_factor'),
    spacing: carrier.get('spacing'),
    margin: carrier.get('margin'),
    minArea: carrier.get('min_area'),
    areaCost: carrier.get('area_cost'),
    bumpCost: carrier.get('bump_cost'),
    bondCost: carrier.get('bond_cost'),
    bondYield: carrier.get('bond_yield'),
    pinYield: carrier.get('pin_yield'),
    bondDefectDensity: carrier.get('bond_defect_density'),
    test: { cost: carrier.get('test_cost'), coverage: carrier.get('test_coverage') },
    nre: carrier.get('nre'),
    areaNre: carrier.get('area_nre'),
  };
}

/** A yield as it was written. The last digits of a bond yield matter. */
export const showBondYield = (share: number): string => `${showNumber(100 * share, 8)} %`;
