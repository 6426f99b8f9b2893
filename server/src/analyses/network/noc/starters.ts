import { UNNAMED, type Starters } from '../../starters';

export const NOC_STARTERS: Starters = {
  noc: { name: 'grid', lines: ['link_bandwidth: ‹16 GB/s›'] },
  sweep: UNNAMED,
};
