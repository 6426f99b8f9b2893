import type { Starters } from '../../starters';

export const CORE_STARTERS: Starters = {
  core: { name: 'sm', standIn: 'thesis_sm' },
  block: { name: 'logic' },
};
