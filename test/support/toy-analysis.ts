// An analysis that uses every sort of declaration, as one in a folder of its own would.
import { freeNames } from '../../server/src/analyses/names';
import { judgement } from '../../server/src/language/diagnostics';
import { wholeNumber } from '../../server/src/language/property-types';
import { conditionsOf } from '../../server/src/analyses/conditions';
import { defaulted, defineSchema, optional, required } from '../../server/src/language/schema';

const MOST_PINS = 100;

const pins = wholeNumber(0, 1000, '8');

const signalsSchema = defineSchema({
  kind: 'signals',
  description: 'The pins of each signal.',
  properties: {},
  entries: pins,
});

const padRingSchema = defineSchema({
  kind: 'pad_ring',
  description: 'The pads round a die.',
  properties: {
    side_pins: required(pins, 'The pins on each side.'),
    corner_pins: defaulted(pins, '0', 'The pins in each corner.'),
    corner_spares: optional(pins, 'The spares among those.'),
  },
  children: [signalsSchema],
});

const pinsTask = { name: 'pins', run: ({ side, corner }) => 4 * (side + corner) };

const pinsOf = (block, context) =>
  context.compute(pinsTask, { side: block.get('side_pins'), corner: block.get('corner_pins') }).value;

export const padRingAnalysis = {
  schema: padRingSchema,
  codes: { 'too-many-pins': judgement('warning', 'A package cannot take so many pins.') },
  conditions: [
    conditionsOf(padRingSchema, [
      { keys: ['corner_spares'], needs: "'corner_pins'", holds: (block) => block.get('corner_pins') > 0 },
    ]),
  ],
  starters: { pad_ring: { name: 'pads', lines: ['corner_pins: ‹1›'] } },
  names: { keys: () => freeNames('signal', ['clock', 'reset']) },
  synonyms: { side_pins: ['edge_pads'] },
  tasks: [pinsTask],
  exports: { pinout: (block, context) => ({ files: { [`${block.name}.pins`]: `${pinsOf(block, context)} pins\n` } }) },
  report(block, context) {
    const total = pinsOf(block, context);
    const finding = { code: 'too-many-pins', message: `${total} pins are too many.`, span: block.spanOf('side_pins') };
    return {
      result: { pins: total },
      findings: total > MOST_PINS ? [finding] : [],
      notes: [{ block, lenses: [{ id: 'pins', text: `${total} pins` }] }],
    };
  },
};
