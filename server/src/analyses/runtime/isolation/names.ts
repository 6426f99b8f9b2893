import type { Block } from '../../../language/block';
import { unlessSpoiled } from '../../../language/session';
import { freeNames, type FreeName, type NameProvider } from '../../names';
import { routerNames } from '../../network/noc/names';
import { controllersSchema, memorySchema } from './schema';

export const ISOLATION_NAMES: NameProvider = {
  keys: (block) => (block.is(memorySchema) ? controllerNames(block.parent?.parent) : []),
  values: routerNames,
};

function controllerNames(isolation: Block | undefined): FreeName[] {
  const tables = unlessSpoiled(() => isolation?.children(controllersSchema)) ?? [];
  const keys = tables.flatMap((table) => unlessSpoiled(() => table.entries()) ?? []).map(({ key }) => key);
  return freeNames('controller', keys);
}
