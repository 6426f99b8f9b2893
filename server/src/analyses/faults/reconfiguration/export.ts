import { columnOf, rowOf } from '../../../engine/faults/reconfiguration/grid';
import { writeCsv } from '../../../formats/writers';
import type { Context, ExportedFiles } from '../../analysis';
import type { ReconfigurationBlock } from './schema';
import { setupOf } from './setup';
import { virtualMeshOf } from './virtual-mesh';

const COLUMNS = ['virtual_id', 'virtual_x', 'virtual_y', 'router', 'router_x', 'router_y'];

/** The table that firmware looks a virtual core up in. Sampled dies have no single one. */
export function exportMap(block: ReconfigurationBlock, context: Context): ExportedFiles | undefined {
  const outcome = virtualMeshOf(block, context);
  if (!outcome.done || !outcome.value) return undefined;
  const { grid, virtual } = setupOf(block);
  const rows = outcome.value.map.map((router, position) => [
    ...[position, columnOf(virtual, position), rowOf(virtual, position)],
    ...[router, columnOf(grid, router), rowOf(grid, router)],
  ]);
  return { files: { [`${block.name}.csv`]: writeCsv(COLUMNS, rows) } };
}
