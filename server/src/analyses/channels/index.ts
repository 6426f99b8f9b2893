import type { Analysis } from '../analysis';

export const channelsAnalysis: Analysis = {
  schema: { kind: 'channels', description: 'Not built yet.', properties: {} },
};
