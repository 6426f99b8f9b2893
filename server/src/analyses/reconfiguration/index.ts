import type { Analysis } from '../analysis';

export const reconfigurationAnalysis: Analysis = {
  schema: { kind: 'reconfiguration', description: 'Not built yet.', properties: {} },
};
