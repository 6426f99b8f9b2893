import { conditionsOf } from '../../conditions';
import { coreSizingSchema } from './schema';

export const coreSizingConditions = conditionsOf(coreSizingSchema, [
  { keys: ['oversized_share'], needs: "an 'oversizing' above 1", holds: (block) => block.get('oversizing') > 1 },
]);
