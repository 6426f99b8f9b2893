import { UNNAMED, type Starters } from '../../starters';

export const ISOLATION_STARTERS: Starters = {
  isolation: { lines: ['tenant ‹first› { rows: ‹[2, 2]›, traffic: ‹10 %› }'] },
  tenant: { lines: ['rows: ‹[2, 2]›', 'traffic: ‹10 %›'] },
  jobs: UNNAMED,
};
