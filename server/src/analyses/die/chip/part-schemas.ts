// The kinds of part that a chip is built from, beside `block`.
import type { Block } from '../../../language/block';
import { AREA } from '../../../language/dimension';
import { choice, fraction, listOf, orWord, quantity, reference, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, required, type BlockOf } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import { blockSchema, UNIT_LIMIT, unitYield } from '../block';
import { coreSchema, LANE_LIMIT } from '../core';

/** What `sparing` calls each kind of spare. */
export const SPARING_WORDS = { cores: 'units', lanes: 'lanes', shared_lanes: 'sharedLanes' } as const;

export const coresSchema = defineSchema({
  kind: 'cores',
  part: true,
  description: 'A set of cores of one type, with their spares.',
  properties: {
    type: required(reference(coreSchema), 'The type of core.'),
    count: required(
      wholeNumber(1, UNIT_LIMIT, '8'),
      'How many cores must work. In a group, that is in each of its units.',
    ),
    spare_cores: defaulted(wholeNumber(0, UNIT_LIMIT), '0', 'How many more cores are built.'),
    spare_lanes: defaulted(wholeNumber(0, LANE_LIMIT), '0', 'Spare lanes for each core.'),
    shared_lanes: defaulted(
      wholeNumber(0, LANE_LIMIT),
      '0',
      'Spare lanes for each cluster, which any of its cores can use.',
    ),
    shared_by: defaulted(
      orWord(wholeNumber(1, UNIT_LIMIT), 'all', Infinity),
      '2',
      'Cores in a cluster; the last cluster may be smaller. With all, the shared lanes are one pool.',
    ),
    unit_yield: unitYield,
    sparing: defaulted(
      listOf(choice('cores', 'lanes', 'shared_lanes')),
      '[cores, lanes, shared_lanes]',
      'The kinds of spare that a suggestion may change.',
    ),
    host: defaulted(
      orWord(reference(coreSchema), 'none', undefined),
      'none',
      "A core in each cluster whose lanes are the cluster's spare and shared lanes. Only its skeleton and blocks add area.",
    ),
    host_failure: defaulted(
      choice('tolerated', 'fatal'),
      'tolerated',
      'Whether a dead host takes only its lanes with it, or kills the die.',
    ),
    mode: defaulted(
      choice('cold', 'hot'),
      'cold',
      'Whether spares that repair nothing stay off, or do work. Hot lanes need a host.',
    ),
    repair_slowdown: defaulted(
      fraction(),
      '0 %',
      'The share of its clock that a core loses when it uses a spare or shared lane.',
    ),
    repair_area: defaulted(
      quantity(AREA, { example: '0.1 mm2' }),
      '0 mm2',
      'The wiring that lane repair adds to each core, where there are spare or shared lanes. It counts as skeleton.',
    ),
  },
  validate(cores) {
    const type = cores.get('type');
    const key = (['spare_lanes', 'shared_lanes', 'host'] as const).find((own) => cores.get(own));
    if (!key || !type.sets('area')) return;
    const message = `${quote(type.name)} is given by its 'area' alone, so its lanes cannot be spared. Give it 'lane_area' and 'skeleton_area' in place of that.`;
    cores.refuse(key, 'out-of-range', message);
  },
});

export const groupSchema = defineSchema({
  kind: 'group',
  part: true,
  description:
    'Like units that each hold cores, blocks and further groups, such as the clusters of a GPU. A unit works if every part in it has its count.',
  properties: {
    count: required(wholeNumber(1, UNIT_LIMIT, '8'), 'How many units must work.'),
    spares: defaulted(wholeNumber(0, UNIT_LIMIT), '0', 'How many more units are built.'),
  },
  children: [coresSchema, blockSchema],
  validate(group) {
    if (group.children().length > 0) return;
    const message = `${quote(group.name)} is empty. Give it 'cores', a 'block' or a 'group'.`;
    group.refuse(undefined, 'missing-property', message);
  },
});
groupSchema.children?.push(groupSchema);

export type CoresBlock = BlockOf<typeof coresSchema>;
export type GroupBlock = BlockOf<typeof groupSchema>;

/** The core sets, groups and blocks that stand directly in a chip or a group, in the order of the die's tree. */
export const ownParts = (holder: Block): Block[] => [
  ...holder.children(coresSchema),
  ...holder.children(groupSchema),
  ...holder.children(blockSchema),
];

/** Those at every level, each before the parts within it. */
export const nestedParts = (holder: Block): Block[] =>
  ownParts(holder).flatMap((part) => [part, ...(part.is(groupSchema) ? nestedParts(part) : [])]);

export const nestedCores = (holder: Block): CoresBlock[] => nestedParts(holder).filter((part) => part.is(coresSchema));

/** The top-level block that a part stands in. */
export const outermost = (part: Block): Block => (part.parent ? outermost(part.parent) : part);
