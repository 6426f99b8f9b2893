import { AREA } from '../../../language/dimension';
import { fraction, quantity } from '../../../language/property-types';
import { defaulted, defineSchema, required } from '../../../language/schema';
import type { Analysis } from '../../analysis';
import { money } from '../../die/money';

export const componentSchema = defineSchema({
  kind: 'component',
  description: 'A part that is bought ready to bond, such as a stack of memory.',
  properties: {
    price: required({ ...money, example: '240 USD' }, 'What one costs.'),
    area: required(quantity(AREA, { positive: true, example: '110 mm2' }), 'What one covers.'),
    quality: defaulted(fraction({ positive: true }), '100 %', 'The chance that one works as it is delivered.'),
  },
});

export const componentAnalysis: Analysis<typeof componentSchema.properties> = {
  schema: componentSchema,
  starters: { component: { name: 'memory' } },
};
