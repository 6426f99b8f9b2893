import { partNames, type NameProvider } from '../../names';
import { blockSchema } from '../block';
import { chipSchema, coresSchema } from '../chip/schema';
import { pathsSchema } from './schema';

export const VARIATION_NAMES: NameProvider = {
  parts: (block, key) =>
    key === 'part' && block.is(pathsSchema)
      ? partNames(block, chipSchema.kind, [coresSchema.kind, blockSchema.kind])
      : [],
};
