import { partNames, type NameProvider } from '../../names';
import { blockSchema } from '../block';
import { coresSchema } from '../chip/part-schemas';
import { chipSchema } from '../chip/schema';
import { pathsSchema } from './schema';

export const VARIATION_NAMES: NameProvider = {
  parts: (block, key) =>
    key === 'part' && block.is(pathsSchema)
      ? partNames(block, chipSchema.kind, [coresSchema.kind, blockSchema.kind])
      : [],
};
