import { chipSchema, coresSchema } from '../../die/chip/schema';
import { partNames, type NameProvider } from '../../names';
import { routerNames } from '../../network/noc/names';

export const RECONFIGURATION_NAMES: NameProvider = {
  values: routerNames,
  parts: (block, key) => (key === 'cores' ? partNames(block, chipSchema.kind, [coresSchema.kind]) : []),
};
