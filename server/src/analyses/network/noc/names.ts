import type { Block } from '../../../language/block';
import { freeNames, nearestBlock, writtenEnds, type FreeName, type NameProvider } from '../../names';
import { placesSchema } from './properties';
import { nocSchema } from './schema';

export const NOC_NAMES: NameProvider = {
  keys: (block) => (block.is(placesSchema) ? routerNames(block) : []),
  edgeEnds: (block, offset) => (block.is(nocSchema) ? withoutNumbers(writtenEnds(block, offset)) : []),
  values: routerNames,
};

/** The routers of the network that a block is about. */
export function routerNames(block: Block): FreeName[] {
  const noc = nearestBlock(block, nocSchema.kind, 'mapping');
  return noc ? withoutNumbers(writtenEnds(noc)) : [];
}

/** A number is quicker typed than chosen. */
function withoutNumbers(routers: string[]): FreeName[] {
  const names = routers.filter((router) => !/^\d+$/.test(router));
  return freeNames('router', names);
}
