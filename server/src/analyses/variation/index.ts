import type { Analysis } from '../analysis';

export const variationAnalysis: Analysis = {
  schema: { kind: 'variation', description: 'Not built yet.', properties: {} },
};
