import { conditionsOf } from '../../conditions';
import { networkOf, throughputSchema } from './schema';

export const throughputConditions = conditionsOf(throughputSchema, [
  {
    keys: ['senders'],
    needs: "a 'mapping', here or as the noc's 'traffic'",
    holds: (block) => block.sets('mapping') || typeof networkOf(block).get('traffic') !== 'string',
  },
  {
    keys: ['variation_scope', 'required_share', 'dies'],
    needs: "a 'link_variation' above 0",
    holds: (block) => block.get('link_variation') > 0,
  },
]);
