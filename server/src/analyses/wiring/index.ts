import type { Analysis } from '../analysis';

export const wiringAnalysis: Analysis = { schema: { kind: 'wiring', description: 'Not built yet.', properties: {} } };
