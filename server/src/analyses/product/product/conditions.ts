// When the properties of products count, and those that other kinds have for their sake.
import type { Block } from '../../../language/block';
import { visibleIn } from '../../../language/scope';
import { conditionsOf, type SchemaConditions } from '../../conditions';
import { blockSchema } from '../../die/block';
import { chipSchema } from '../../die/chip/schema';
import { coreSchema } from '../../die/core';
import { diesSchema, productSchema, type DiesBlock } from './schema';

const hasProduct = ({ scope }: Block): boolean =>
  visibleIn(scope).some((binding) => binding.type === 'block' && binding.is(productSchema));

const hasPins = {
  needs: "'pins'",
  holds: (dies: DiesBlock) => dies.get('pins') > 0,
  decidedBy: ['pins'] as const,
};

export const PRODUCT_CONDITIONS: SchemaConditions[] = [
  conditionsOf(diesSchema, [
    { keys: ['pin_group', 'spare_pins'], ...hasPins },
    {
      keys: ['pins'],
      needs: "a carrier that has a 'pin_yield'",
      holds: ({ parent }) => !parent?.is(productSchema) || parent.get('carrier').sets('pin_yield'),
      decidedByOthers: true,
    },
  ]),
  conditionsOf(chipSchema, [
    {
      keys: ['test_cost', 'test_coverage', 'nre'],
      needs: "a 'product' that holds this chip. The chip's own cost leaves it out",
      holds: hasProduct,
    },
  ]),
  conditionsOf(blockSchema, [
    {
      keys: ['nre'],
      needs: "a place in a chip. A core's own 'nre' covers its blocks",
      holds: ({ parent }) => !parent?.is(coreSchema),
    },
  ]),
];
