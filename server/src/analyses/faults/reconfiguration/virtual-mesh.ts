import type { Context, Outcome } from '../../analysis';
import type { Noc } from '../../network/noc/model';
import type { ReconfigurationBlock } from './properties';
import { setupOf } from './setup';
import { solveDie } from './solve';

interface VirtualMesh {
  /** The physical network. */
  noc: Noc;
  columns: number;
  rows: number;
  /** The physical router of each virtual position, in row order. */
  map: number[];
  /** The routers whose cores are dead. */
  faults: number[];
}

/** Undefined for a block with a chip, which has no single map, and for one whose own report is an error. */
export function virtualMeshOf(block: ReconfigurationBlock, context: Context): Outcome<VirtualMesh | undefined> {
  const setup = setupOf(block);
  if (setup.group) return { done: true, value: undefined };
  const outcome = solveDie(setup, context);
  if (!outcome.done) return outcome;
  if ('refusal' in outcome.value) return { done: true, value: undefined };
  const { noc, virtual, faults } = setup;
  const { map } = outcome.value.answer;
  return { done: true, value: { noc, columns: virtual.columns, rows: virtual.rows, map, faults } };
}
