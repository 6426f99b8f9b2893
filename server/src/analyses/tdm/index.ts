import type { Analysis } from '../analysis';

export const tdmAnalysis: Analysis = { schema: { kind: 'tdm', description: 'Not built yet.', properties: {} } };
