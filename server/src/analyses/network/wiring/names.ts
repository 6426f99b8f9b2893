import type { Block } from '../../../language/block';
import { ifValid } from '../../../language/invalid';
import { freeNames, type FreeName, type NameProvider } from '../../names';
import { taskNames } from '../app/names';
import { routerNames } from '../noc/names';
import { styleSchema } from './properties';
import { wiringSchema } from './schema';

export const WIRING_NAMES: NameProvider = {
  edgeEnds: (block) => (block.is(wiringSchema) ? (taskNames(block) ?? routerNames(block)) : []),
  values: (block, key) => (key === 'styles' ? styleNames(block) : []),
};

function styleNames(wiring: Block): FreeName[] {
  const names = ifValid(() => wiring.children(styleSchema).map(({ name }) => name));
  return freeNames('style', names ?? []);
}
