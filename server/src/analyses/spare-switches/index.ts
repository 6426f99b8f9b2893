import type { Analysis } from '../analysis';

export const spareSwitchesAnalysis: Analysis = {
  schema: { kind: 'spare_switches', description: 'Not built yet.', properties: {} },
};
