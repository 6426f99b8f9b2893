import { pointsOf } from '../../../engine/faults/reconfiguration/grid';
import { conditionsOf } from '../../conditions';
import { reconfigurationSchema } from './schema';
import { setupOf } from './setup';

export const reconfigurationConditions = conditionsOf(reconfigurationSchema, [
  { keys: ['deviation_weight'], needs: "a 'mapping'", holds: (block) => block.sets('mapping') },
  {
    keys: ['spares'],
    needs: 'more routers with cores than the virtual grid takes',
    holds: (block) => setupOf(block).sites.length > pointsOf(block.get('virtual')),
    decidedByOthers: true,
    mayOverride: true,
  },
  {
    keys: ['dies'],
    needs: 'a spare core, since every working die is then flawless',
    holds: (block) => setupOf(block).floorplan.spares.length > 0,
    decidedByOthers: true,
    mayOverride: true,
  },
]);
