import type { BlockPart, PartId } from '../../../engine/die/design';
import type { BlockDraw } from '../../../engine/die/power/components';
import { AREA, BANDWIDTH, POWER } from '../../../language/dimension';
import { fraction, quantity, truth, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, optional, required, type BlockOf } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import { moduleNre } from '../money';

/** Of cores, units of a block, or their spares. */
export const UNIT_LIMIT = 10_000_000;

export const watts = quantity(POWER, { example: '100 mW' });

export const unitYield = defaulted(
  fraction({ positive: true }),
  '100 %',
  'The chance that a unit without a defect is also fast enough and not too leaky. One that is not is lost whole.',
);

export const blockSchema = defineSchema({
  kind: 'block',
  part: true,
  description: 'Like units of anything but cores: caches, memory controllers, I/O.',
  properties: {
    area: required(quantity(AREA, { positive: true, example: '10 mm2' }), 'The area of one unit.'),
    count: defaulted(wholeNumber(1, UNIT_LIMIT), '1', 'How many units must work.'),
    spares: defaulted(wholeNumber(0, UNIT_LIMIT), '0', 'How many more units are built.'),
    critical: defaulted(fraction(), '100 %', 'The share of the area where a defect kills the unit.'),
    unit_yield: unitYield,
    bandwidth: optional(
      quantity(BANDWIDTH, { positive: true, example: '800 GB/s', units: ['GB/s', 'TB/s'] }),
      "What one running unit fetches from memory. Unless a chip sets 'memory_bandwidth', that is their sum.",
    ),
    nre: moduleNre,
    static_power: optional(watts, 'What one unit draws when it is on but idle. Spares are gated off.'),
    dynamic_power: optional(watts, 'What one unit draws on top of that, at full activity.'),
    activity: optional(fraction(), 'The share of its dynamic power that it draws. Without it, that of the lanes.'),
    filler: defaulted(
      truth,
      'false',
      'Whether it is blank silicon between the cores, which spreads their heat. It draws nothing and never fails.',
    ),
  },
  validate(block) {
    if (!block.get('filler')) return;
    if (block.parent?.schema.kind === 'core')
      block.refuse('filler', 'unknown-property', 'Filler belongs in a chip, not in a core.');
    const unused = (
      [
        'critical',
        'unit_yield',
        'count',
        'spares',
        'static_power',
        'dynamic_power',
        'activity',
        'nre',
        'bandwidth',
      ] as const
    ).find((key) => block.sets(key));
    if (unused)
      block.refuse(unused, 'unknown-property', `Filler is blank silicon, which leaves no use for ${quote(unused)}.`);
  },
});

export type UnitsBlock = BlockOf<typeof blockSchema>;

export function blockDesign(block: UnitsBlock, id: PartId): BlockPart {
  return {
    kind: 'block',
    id,
    area: block.get('area'),
    count: block.get('count'),
    spares: block.get('spares'),
    critical: block.get('filler') ? 0 : block.get('critical'),
    unitYield: block.get('unit_yield'),
  };
}

export function blockDraw(block: UnitsBlock): BlockDraw {
  return {
    static: block.get('static_power') ?? 0,
    dynamic: block.get('dynamic_power') ?? 0,
    activity: block.get('activity'),
    filler: block.get('filler') || undefined,
  };
}
