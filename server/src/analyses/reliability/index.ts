import type { Analysis } from '../analysis';

export const reliabilityAnalysis: Analysis = {
  schema: { kind: 'reliability', description: 'Not built yet.', properties: {} },
};
