import { UNNAMED, type Starters } from '../../starters';

export const VARIATION_STARTERS: Starters = {
  variation: { lines: ['paths logic { depth: ‹16›, count: ‹100› }'] },
  router_stages: UNNAMED,
};
