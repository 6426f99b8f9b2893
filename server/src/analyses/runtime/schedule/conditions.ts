import { conditionsOf, whileSetTo } from '../../conditions';
import { physicalNocOf, routersIn } from '../platform/schema';
import type { ScheduleBlock } from './properties';
import { scheduleSchema } from './schema';

export const scheduleConditions = conditionsOf(scheduleSchema, [
  { keys: ['step_size'], ...whileSetTo('method', 'dynamic', 'best'), inComparison: true },
  { keys: ['seed'], ...whileSetTo('method', 'random', 'best'), inComparison: true },
  ...(['faults', 'busy'] as const).map((key) => ({
    keys: [key],
    needs: 'a core at one of these routers. They have no places',
    holds: (block: ScheduleBlock) => namesCore(block, routersIn(block, key)),
    mayOverride: true as const,
  })),
]);

function namesCore(block: ScheduleBlock, routers: number[]): boolean {
  return routers.length === 0 || routers.some((router) => physicalNocOf(block).places[router] > 0);
}
