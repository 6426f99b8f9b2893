import type { Block } from '../../../language/block';
import { ifValid } from '../../../language/invalid';
import { freeNames, type FreeName, type NameProvider } from '../../names';
import { routerNames } from '../../network/noc/names';
import { controllersSchema, memorySchema } from './properties';

export const ISOLATION_NAMES: NameProvider = {
  keys: (block) => (block.is(memorySchema) ? controllerNames(block.parent?.parent) : []),
  values: routerNames,
};

function controllerNames(isolation: Block | undefined): FreeName[] {
  const tables = ifValid(() => isolation?.children(controllersSchema)) ?? [];
  const keys = tables.flatMap((table) => ifValid(() => table.entries()) ?? []).map(({ key }) => key);
  return freeNames('controller', keys);
}
