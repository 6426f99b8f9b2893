import type { Analysis } from '../analysis';

export const scheduleAnalysis: Analysis = {
  schema: { kind: 'schedule', description: 'Not built yet.', properties: {} },
};
