import type { Analysis } from '../analysis';

export const exploreAnalysis: Analysis = { schema: { kind: 'explore', description: 'Not built yet.', properties: {} } };
