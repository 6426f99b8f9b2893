import { conditionsOf } from '../../conditions';
import { appIn } from '../../network/guarantees/traffic';
import { tdmSchema } from './schema';

export const tdmConditions = conditionsOf(tdmSchema, [
  {
    keys: ['max_hops'],
    needs: "a flow that has no 'max_hops' of its own",
    holds: (block) => appIn(block)?.flows.some(({ maxHops }) => maxHops === undefined) ?? true,
  },
]);
