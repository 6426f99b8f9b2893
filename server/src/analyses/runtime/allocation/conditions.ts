import { conditionsOf, whileSetTo } from '../../conditions';
import { allocationSchema } from './schema';

export const allocationConditions = conditionsOf(allocationSchema, [
  { keys: ['cache_weight'], ...whileSetTo('method', 'best') },
]);
