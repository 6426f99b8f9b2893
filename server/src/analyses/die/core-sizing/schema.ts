import type { Hardening, Sizing } from '../../../engine/die/sizing/layout';
import { AREA, MONEY, PLAIN } from '../../../language/dimension';
import { showArea, showNumber } from '../../../language/display';
import { choice, fraction, quantity, reference, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, optional, required, type BlockOf, type Schema } from '../../../language/schema';
import { defectsOf, processSchema, waferOf } from '../process';
import { plainResult, shareResult, truthResult } from '../../results';

export const CORE_LIMIT = 1_000_000;

const area = (example: string) => quantity(AREA, { positive: true, example });

const properties = {
  process: required(reference(processSchema), 'The process that the die is made in.'),
  useful_area: required(area('400 mm2'), 'The area that must work, in all cores together.'),
  core_overhead: defaulted(area('1 mm2'), '1 mm2', 'What each core adds: its router, and its own clock and supply.'),
  min_core_size: optional(area('5 mm2'), 'The least useful area that a core may have.'),
  max_core_size: optional(area('50 mm2'), 'The most useful area that a core may have.'),
  cores: optional(wholeNumber(1, CORE_LIMIT, '8'), 'A number of working cores of your own, to judge against the best.'),
  spare_cores: optional(wholeNumber(0, CORE_LIMIT), "The spares that go with 'cores'. Without it, none."),
  protected_share: defaulted(
    fraction({ positive: true }),
    '20 %',
    "For the comparison with redundancy inside a core: the share of a core's useful area that spare units can repair.",
  ),
  protected_units: defaulted(
    wholeNumber(1, 10_000),
    '1',
    'How many like units that share consists of. With 1, a spare unit duplicates it.',
  ),
  oversized_share: defaulted(
    fraction({ positive: true }),
    '20 %',
    "For the comparison with oversized devices: the share of a core's useful area that is enlarged.",
  ),
  oversizing: defaulted(quantity(PLAIN, { from: 1, to: 10 }), '1.2', 'The factor by which its features are enlarged.'),
  method: defaulted(
    choice('best', 'closed_form'),
    'best',
    'With closed_form, the published core size with its spares rounded up, which best never trails.',
  ),
};

export const coreSizingSchema: Schema<typeof properties> = defineSchema({
  kind: 'core_sizing',
  description: 'The size of core, and the number of spare cores, that make a useful area cheapest.',
  properties,
  results: {
    cores: plainResult('The cores that must work, in the cheapest design.'),
    spare_cores: plainResult('How many more it builds.'),
    core_area: { dimension: AREA, description: 'Of one core, with its overhead.' },
    area: { dimension: AREA, description: "The die's area, spares included." },
    yield: shareResult('The share of dies that work.'),
    cost: { dimension: MONEY, description: 'The wafer cost for each working die.' },
    lower_bound: { dimension: MONEY, description: 'No size of core and number of spares costs less.' },
    optimal: truthResult('Whether it is proven the cheapest.'),
  },
  validate(block) {
    const { usefulArea, fewestCores, mostCores } = sizingOf(block);
    const useful = showArea(usefulArea);
    const cores = block.get('cores');
    if (fewestCores > CORE_LIMIT)
      block.refuse('max_core_size', 'limit-exceeded', `A die may have at most ${showNumber(CORE_LIMIT)} cores.`);
    if (fewestCores > mostCores)
      block.refuse('min_core_size', 'out-of-range', `No whole number of cores of an allowed size makes ${useful}.`);
    if (cores === undefined && block.sets('spare_cores'))
      block.refuse('spare_cores', 'missing-property', "'spare_cores' needs 'cores'.");
    if (cores !== undefined && (cores < fewestCores || cores > mostCores)) {
      const limit = cores < fewestCores ? "above 'max_core_size'" : "below 'min_core_size'";
      block.refuse('cores', 'out-of-range', `Each core would have ${showArea(usefulArea / cores)}, which is ${limit}.`);
    }
  },
});

export type CoreSizingBlock = BlockOf<typeof coreSizingSchema>;

export function sizingOf(block: CoreSizingBlock): Sizing {
  const process = block.get('process');
  const usefulArea = block.get('useful_area');
  return {
    wafer: waferOf(process),
    defects: defectsOf(process),
    usefulArea,
    overhead: block.get('core_overhead'),
    fewestCores: Math.max(1, Math.ceil(usefulArea / (block.get('max_core_size') ?? Infinity) - 1e-9)),
    mostCores: Math.min(CORE_LIMIT, Math.floor(usefulArea / (block.get('min_core_size') ?? 0) + 1e-9)),
  };
}

export const NO_HARDENING: Hardening = { type: 'none' };

export const unitsOf = (block: CoreSizingBlock): Hardening & { type: 'units' } => ({
  type: 'units',
  share: block.get('protected_share'),
  units: block.get('protected_units'),
});

export const oversizedOf = (block: CoreSizingBlock): Hardening & { type: 'oversized' } => ({
  type: 'oversized',
  share: block.get('oversized_share'),
  factor: block.get('oversizing'),
});
