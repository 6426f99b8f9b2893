import type { Analysis } from '../analysis';

export const coreSizingAnalysis: Analysis = {
  schema: { kind: 'core_sizing', description: 'Not built yet.', properties: {} },
};
