import type { Block } from '../../../../language/block';
import { MONEY, PLAIN } from '../../../../language/dimension';
import { showList } from '../../../../language/display';
import { fraction, quantity, wholeNumber } from '../../../../language/property-types';
import {
  defaulted,
  defineSchema,
  required,
  type BlockOf,
  type Variable,
  type Variables,
} from '../../../../language/schema';
import { didYouMean } from '../../../../language/suggest';
import { quote } from '../../../../syntax/text';
import { UNIT_LIMIT } from '../../block';
import { nestedParts } from '../part-schemas';

export const enableSchema = defineSchema({
  kind: 'enable',
  description: 'What runs in a product, as part: units. The bin requires that many, and the rest are switched off.',
  properties: {},
  entries: wholeNumber(1, UNIT_LIMIT),
});

export const binSchema = defineSchema({
  kind: 'bin',
  part: true,
  description:
    "A product. It may take the working dies that meet its 'require's, and dies are sold so as to earn the most.",
  properties: {
    price: required(quantity(MONEY, { example: '100 USD' }), 'What one die sells for.'),
    max_share: defaulted(
      fraction({ positive: true }),
      '100 %',
      'The most that the market takes, as a share of all dies made.',
    ),
  },
  children: [enableSchema],
  variables: (bin) => bin.parent?.once(countsIn) ?? {},
  validate(bin) {
    bin.children(enableSchema).at(1)?.refuse(undefined, 'duplicate-name', "A bin has only one 'enable'.");
  },
});

export type BinBlock = BlockOf<typeof binSchema>;

/** Each part's working units, and for each group the lists of those within its units. */
function countsIn(chip: Block): Variables {
  const parts = nestedParts(chip);
  const totals = parts.map((part): [string, Variable] => [
    part.name,
    {
      part,
      dimension: PLAIN,
      description:
        part.parent === chip
          ? 'Its working units.'
          : 'Its working units, within working units of the groups around it.',
    },
  ]);
  const lists = parts.flatMap((group) =>
    nestedParts(group).map((part): [string, Variable] => [
      `${group.name}.${part.name}`,
      {
        part,
        perUnitOf: group,
        dimension: PLAIN,
        description: `A list of the working units of ${quote(part.name)} in each working ${quote(group.name)}.`,
      },
    ]),
  );
  return Object.fromEntries([...totals, ...lists]);
}

/** Refuses an `enable` that names no part of the chip, and notes the names that do. */
export function checkEnables(chip: Block): void {
  const parts = new Map(nestedParts(chip).map((part) => [part.name, part]));
  for (const enable of chip.children(binSchema).flatMap((bin) => bin.children(enableSchema))) {
    for (const { key, node } of enable.entries()) {
      const target = parts.get(key);
      if (target && node) chip.session.uses.push({ file: enable.file, span: node.key, target });
      if (target) continue;
      const { hint, fixes } = node ? didYouMean(key, node.key, [...parts.keys()]) : { hint: '', fixes: [] };
      const advice = hint || ` It has ${showList([...parts.keys()].slice(0, MOST_NAMED).map(quote))}.`;
      enable.refuse(node?.key, 'unknown-name', `${quote(chip.name)} has no part ${quote(key)}.${advice}`, fixes);
    }
  }
}

const MOST_NAMED = 16;
