import { conditionsOf, whileSetTo } from '../../conditions';
import { spareRoutersSchema } from './schema';

export const spareRoutersConditions = conditionsOf(spareRoutersSchema, [
  { keys: ['minimize'], ...whileSetTo('method', 'best') },
]);
