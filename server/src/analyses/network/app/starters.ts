import type { Starters } from '../../starters';

export const APP_STARTERS: Starters = {
  app: { name: 'pipeline', lines: ['period: ‹1 us›', 'default_time: ‹100 ns›', '‹source› -> ‹sink›: ‹100 MB/s›'] },
};
