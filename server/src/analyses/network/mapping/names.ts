import type { NameProvider } from '../../names';
import { taskNames } from '../app/names';
import { routerNames } from '../noc/names';
import { pinSchema } from './schema';

export const MAPPING_NAMES: NameProvider = {
  keys: (block) => (block.is(pinSchema) ? (taskNames(block) ?? []) : []),
  values: routerNames,
};
