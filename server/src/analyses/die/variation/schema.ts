import type { Block } from '../../../language/block';
import { DATA, FREQUENCY, MONEY, PLAIN, TIME } from '../../../language/dimension';
import { showNumber } from '../../../language/display';
import { addItems } from '../../../language/edits';
import { choice, fraction, quantity, reference, wholeNumber } from '../../../language/property-types';
import {
  defaulted,
  defineSchema,
  optional,
  required,
  type BlockOf,
  type PropertyType,
  type Schema,
} from '../../../language/schema';
import { quote } from '../../../syntax/text';
import { requiredShare, shareWithin } from '../../required-share';
import { onlyWith, shareResult } from '../../results';
import { blockSchema } from '../block';
import { coresSchema, nestedCores, outermost } from '../chip/part-schemas';
import { chipSchema } from '../chip/schema';

const PATHS_LIMIT = 100;

const time = (positive: boolean) => quantity(TIME, { positive, example: '20 ps', units: ['ps', 'ns'] });
const gates = (example?: string) => quantity(PLAIN, { from: 1, to: 10_000, example });

export const chipPart: PropertyType<Block> = {
  label: "a chip's cores or block, such as gpu.l2",
  kind: coresSchema.kind,
  read(reading) {
    const { value } = reading;
    const isPart = value.type === 'block' && (value.block.is(coresSchema) || value.block.is(blockSchema));
    return isPart ? value.block : reading.wrongType(this.label);
  },
};

export const pathsSchema = defineSchema({
  kind: 'paths',
  description: 'The near-critical paths of one circuit: few and deep in logic, many and shallow in a memory.',
  properties: {
    depth: required(gates('16'), 'The gates on each path.'),
    count: required(wholeNumber(1, 1e9, '100'), 'How many such paths one core, or one unit of its part, has.'),
    wire_delay: defaulted(time(false), '0 ps', 'What each path takes beside its gates. It does not vary.'),
    oversizing: defaulted(
      quantity(PLAIN, { from: 1, to: 10 }),
      '1',
      "The factor by which its gates' features are enlarged, which divides their variation.",
    ),
    part: optional(chipPart, "The part of 'chip' that has these paths. Without it, every core."),
  },
});

export const routerStagesSchema = defineSchema({
  kind: 'router_stages',
  description: "A router's buffer, crossbar and link, each one stage of its pipeline.",
  properties: {
    buffer_flits: defaulted(wholeNumber(1, 1e6), '8', 'The depth of an input buffer.'),
    flit: defaulted(
      quantity(DATA, { from: 1 / 8, to: 2 ** 17, units: ['bit', 'B'] }),
      '64 bit',
      'The width of a buffer, and of a link.',
    ),
    sense_amplifier: defaulted(gates(), '2', "The buffer's read-out, in gate delays."),
    ports: defaulted(wholeNumber(2, 1000), '5', 'The inputs of the crossbar.'),
    repeaters: defaulted(gates(), '4', 'The gates along a link.'),
    wire_delay: defaulted(time(false), '0 ps', 'What a link takes beside its repeaters. It does not vary.'),
  },
  validate(block) {
    if (!Number.isInteger(8 * block.get('flit')))
      block.refuse('flit', 'out-of-range', 'A flit is a whole number of bits.');
  },
});

const properties = {
  gate_delay: required(time(true), 'The mean delay of one gate.'),
  // Beyond this, a normal delay would too often be negative.
  gate_variation: required(shareWithin(0, 0.25, '10 %'), "The standard deviation of a gate's delay, over its mean."),
  correlation: defaulted(fraction(), '0 %', 'Between the delays of any two gates on one path.'),
  chip: optional(reference(chipSchema), 'The chip whose parts have these paths, and whose spares replace slow ones.'),
  target_clock: optional(quantity(FREQUENCY, { positive: true, example: '2 GHz' }), 'The clock that a die must reach.'),
  required_share: requiredShare,
  clocking: defaulted(
    choice('global', 'per_core'),
    'global',
    "Whether a die's cores share one clock, or each runs at its own speed.",
  ),
};

export const variationSchema: Schema<typeof properties> = defineSchema({
  kind: 'variation',
  description: "The spread of the clock that random gate delays cause, and a chip's yield at a target clock.",
  properties,
  children: [pathsSchema, routerStagesSchema],
  results: {
    nominal_clock: { dimension: FREQUENCY, description: 'The clock without variation.' },
    median_clock: { dimension: FREQUENCY, description: 'Half of the working dies reach it.' },
    safe_clock: { dimension: FREQUENCY, description: "The 'required_share' of the working dies reach it." },
    ...onlyWith("'clocking: per_core'", {
      mean_clock: { dimension: FREQUENCY, description: 'The mean clock of a core.' },
    }),
    ...onlyWith("a 'chip' that has cores and no measured workload", {
      expected_performance: {
        dimension: FREQUENCY,
        lenient: true,
        description: "The chip's E[P] at the clocks that its dies reach.",
      },
    }),
    ...onlyWith("a 'target_clock'", {
      speed_yield: shareResult('The share of the working dies that reach the target.'),
    }),
    ...onlyWith("a 'chip' and a 'target_clock'", {
      yield: shareResult("The share of the chip's dies that work and reach it."),
      cost: { dimension: MONEY, description: 'The wafer cost for each such die.' },
    }),
  },
  validate(block) {
    const paths = block.children(pathsSchema);
    const routers = block.children(routerStagesSchema);
    const chip = block.get('chip');
    if (paths.length + routers.length === 0) {
      const edits = addItems(block.file.tree.text, block.node.body, ['paths logic { depth: 16, count: 100 }']);
      const message = `${quote(block.name)} has nothing to time yet. Give it 'paths' or 'router_stages'.`;
      block.refuse(undefined, 'missing-property', message, [{ title: 'Add paths', edits }]);
    }
    if (paths.length > PATHS_LIMIT)
      block.refuse(undefined, 'limit-exceeded', `A variation may have at most ${showNumber(PATHS_LIMIT)} 'paths'.`);
    if (routers.length > 1) routers[1].refuse(undefined, 'duplicate-name', "A variation has one 'router_stages'.");
    const coreless = chip && nestedCores(chip).length === 0 && `${quote(chip.name)} has no cores`;
    for (const own of paths) {
      const part = own.get('part');
      if (!part && coreless) own.refuse(undefined, 'missing-property', `${coreless}, so these paths need a 'part'.`);
      if (part && !chip) own.refuse('part', 'missing-property', "'part' needs the variation's 'chip'.");
      if (part && chip && outermost(part) !== chip)
        own.refuse('part', 'out-of-range', `${quote(part.name)} is not a part of ${quote(chip.name)}.`);
    }
    if (coreless && !chip.get('noc'))
      routers.at(0)?.refuse(undefined, 'missing-property', `${coreless} and no noc, and so no routers.`);
  },
});

export type VariationBlock = BlockOf<typeof variationSchema>;
