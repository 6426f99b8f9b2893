import { UNNAMED, type Starters } from '../../starters';

export const WIRING_STARTERS: Starters = {
  wiring: { keys: ['demand'] },
  style: { keys: ['energy', 'delay', 'pitch'] },
  board: UNNAMED,
  connector: UNNAMED,
};
