import type { Analysis } from '../analysis';

export const synthesisAnalysis: Analysis = {
  schema: { kind: 'synthesis', description: 'Not built yet.', properties: {} },
};
