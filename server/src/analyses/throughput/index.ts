import type { Analysis } from '../analysis';

export const throughputAnalysis: Analysis = {
  schema: { kind: 'throughput', description: 'Not built yet.', properties: {} },
};
