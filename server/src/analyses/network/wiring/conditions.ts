import { conditionsOf, whileSetTo } from '../../conditions';
import { styleSchema, type WiringBlock } from './properties';
import { wiringSchema } from './schema';

export const wiringConditions = [
  conditionsOf(wiringSchema, [
    { keys: ['tolerance'], ...whileSetTo('method', 'approximation') },
    { keys: ['row_degree'], needs: "'search: true'", holds: (block) => block.get('search') },
  ]),
  conditionsOf(styleSchema, [
    {
      needs: "its name among the wiring's 'styles'",
      holds: ({ parent, name }) => (parent as WiringBlock).get('styles')?.includes(name) ?? true,
    },
    {
      keys: ['length'],
      needs: "an 'energy' or a 'delay' in this style",
      holds: (style) => style.sets('energy') || style.sets('delay'),
    },
  ]),
];
