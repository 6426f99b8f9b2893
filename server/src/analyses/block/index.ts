import type { Block } from '../../engine/chip/design';
import { AREA } from '../../language/dimension';
import { fraction, quantity, wholeNumber } from '../../language/property-types';
import { defaulted, defineSchema, required, type BlockOf } from '../../language/schema';

/** Of cores, units of a block, or their spares. */
export const UNIT_LIMIT = 10_000_000;

export const blockSchema = defineSchema({
  kind: 'block',
  part: true,
  description: 'Like units of anything but cores: caches, memory controllers, I/O.',
  properties: {
    area: required(quantity(AREA, { positive: true, example: '10 mm2' }), 'The area of one unit.'),
    count: defaulted(wholeNumber(1, UNIT_LIMIT), '1', 'How many units must work.'),
    spares: defaulted(wholeNumber(0, UNIT_LIMIT), '0', 'How many more units are built.'),
    critical: defaulted(fraction(), '100 %', 'The share of the area where a defect kills the unit.'),
  },
});

export function blockDesign(block: BlockOf<typeof blockSchema>): Block {
  return {
    area: block.get('area'),
    count: block.get('count'),
    spares: block.get('spares'),
    critical: block.get('critical'),
  };
}
