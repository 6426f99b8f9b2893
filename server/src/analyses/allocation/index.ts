import type { Analysis } from '../analysis';

export const allocationAnalysis: Analysis = {
  schema: { kind: 'allocation', description: 'Not built yet.', properties: {} },
};
