import type { Analysis } from '../analysis';
import { exploreSchema } from './schema';

export const exploreAnalysis: Analysis<typeof exploreSchema.properties> = { schema: exploreSchema };
