import { ifValid } from '../../../language/invalid';
import type { NameProvider } from '../../names';
import { enableSchema } from './bins/schema';
import { nestedParts, outermost } from './part-schemas';

export const CHIP_NAMES: NameProvider = {
  keys(block) {
    const parts = block.is(enableSchema) ? ifValid(() => nestedParts(outermost(block))) : undefined;
    return (parts ?? []).map(({ name, schema }) => ({ name, noun: schema.kind }));
  },
};
