// When the properties of products count, and those that other kinds have for their sake.
import type { Block } from '../../../language/block';
import { visibleIn } from '../../../language/scope';
import { conditionsOf, type SchemaConditions } from '../../conditions';
import { blockSchema } from '../../die/block';
import { chipSchema } from '../../die/chip/schema';
import { coreSchema } from '../../die/core';
import { processSchema } from '../../die/process';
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
  conditionsOf(processSchema, [
    {
      keys: ['module_nre', 'layout_nre', 'mask_nre'],
      needs: "a 'product' with a chip of this process",
      readBy: hasProduct,
    },
  ]),
  conditionsOf(coreSchema, [{ keys: ['nre'], needs: "a 'product' with such cores", readBy: hasProduct }]),
  conditionsOf(blockSchema, [
    {
      keys: ['nre'],
      needs: "a 'product' whose chip has this block. A core's own 'nre' covers its blocks",
      holds: (block) => hasProduct(block) && !block.parent?.is(coreSchema),
    },
  ]),
];
