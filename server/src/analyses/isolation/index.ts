import type { Analysis } from '../analysis';

export const isolationAnalysis: Analysis = {
  schema: { kind: 'isolation', description: 'Not built yet.', properties: {} },
};
