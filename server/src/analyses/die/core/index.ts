import { coreArea } from '../../../engine/die/area';
import type { Core, PartId } from '../../../engine/die/design';
import { childId } from '../../../engine/die/parts';
import type { Draw } from '../../../engine/die/power/components';
import { AREA, DATA, FREQUENCY } from '../../../language/dimension';
import { showArea } from '../../../language/display';
import { fraction, quantity, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, optional, required, type BlockOf } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import type { Analysis } from '../../analysis';
import { blockDesign, blockSchema, watts, type UnitsBlock } from '../block';
import { moduleNre } from '../money';
import { CORE_STARTERS } from './starters';
import { CORE_SYNONYMS } from './synonyms';

/** Of a core, and of the spare lanes of a core or a cluster. */
export const LANE_LIMIT = 100_000;

export const coreSchema = defineSchema({
  kind: 'core',
  description: 'A type of SIMT core: its lanes, its skeleton and its blocks, or just its area.',
  properties: {
    lanes: {
      ...required(wholeNumber(1, LANE_LIMIT, '32'), "How many lanes must work. With 'area', the default is 1."),
      unless: 'area',
      default: '1',
    },
    lane_area: {
      ...required(quantity(AREA, { positive: true, example: '0.1 mm2' }), "The area of one lane. Not with 'area'."),
      unless: 'area',
    },
    skeleton_area: {
      ...required(
        quantity(AREA, { example: '1 mm2' }),
        "The area that no lane can stand in for: fetch, decode, scheduling, write-back. Not with 'area'.",
      ),
      unless: 'area',
    },
    area: optional(
      quantity(AREA, { positive: true, example: '4 mm2' }),
      'The whole core, as a die photo gives it. Any killing defect loses such a core, and it has no spare lanes.',
    ),
    critical: defaulted(fraction(), '100 %', "The share of 'area' where a defect kills the core."),
    clock: defaulted(quantity(FREQUENCY, { positive: true }), '1 GHz', 'Each lane does at most one operation a cycle.'),
    warps: defaulted(
      wholeNumber(1, LANE_LIMIT),
      '16',
      'Warps that a core holds, to hide memory latency. For the built-in model.',
    ),
    warp_size: optional(
      wholeNumber(1, LANE_LIMIT, '32'),
      "The threads of a warp, which diverge together. Without it, as many as 'lanes'.",
    ),
    cache: defaulted(
      quantity(DATA),
      '64 KiB',
      "The capacity of a core's cache. For the built-in model; it adds no area.",
    ),
    lane_static_power: optional(
      watts,
      'What one lane draws when it is on but idle. Lanes that do not run are gated off.',
    ),
    lane_dynamic_power: optional(watts, 'What one lane draws on top of that, at one operation in every cycle.'),
    skeleton_static_power: optional(watts, 'What the skeleton draws when it is on but idle.'),
    skeleton_dynamic_power: optional(watts, 'What the skeleton draws on top of that, when it issues in every cycle.'),
    nre: moduleNre,
  },
  children: [blockSchema],
  validate(core) {
    if (!core.sets('area')) return;
    const detail = (['lane_area', 'skeleton_area'] as const).find((key) => core.sets(key));
    if (detail) {
      const message = `Give a core's whole 'area', or its 'lane_area' and 'skeleton_area', but not both. This one has ${quote(detail)}.`;
      core.refuse('area', 'unknown-property', message);
    }
    const message =
      "A core's 'area' includes its blocks. To model them apart, give 'lane_area' and 'skeleton_area' in its place.";
    core.children(blockSchema).at(0)?.refuse(undefined, 'unknown-property', message);
  },
});

export const coreAnalysis: Analysis<typeof coreSchema.properties> = {
  schema: coreSchema,
  synonyms: CORE_SYNONYMS,
  starters: CORE_STARTERS,
  report: (core) => ({
    findings: [],
    notes: [{ block: core, hint: showArea(coreArea(coreDesign(core, core.schema.kind))) }],
  }),
};

export type CoreBlock = BlockOf<typeof coreSchema>;

/** The blocks of a core, with their ids within `owner`. */
export const blocksIn = (core: CoreBlock, owner: PartId): [PartId, UnitsBlock][] =>
  core.children(blockSchema).map((block, index) => [childId(owner, index), block]);

export function coreDesign(core: CoreBlock, owner: PartId): Core {
  const area = core.get('area');
  const areas =
    area === undefined
      ? { laneArea: core.get('lane_area'), skeletonArea: core.get('skeleton_area') }
      : { laneArea: 0, skeletonArea: area, critical: core.get('critical') };
  return {
    lanes: core.get('lanes'),
    ...areas,
    clock: core.get('clock'),
    warps: core.get('warps'),
    warpSize: core.get('warp_size'),
    cache: core.get('cache'),
    blocks: blocksIn(core, owner).map(([id, block]) => blockDesign(block, id)),
  };
}

export function drawIn(core: CoreBlock, unit: 'lane' | 'skeleton'): Draw {
  return { static: core.get(`${unit}_static_power`) ?? 0, dynamic: core.get(`${unit}_dynamic_power`) ?? 0 };
}
