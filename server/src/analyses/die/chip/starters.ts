import { UNNAMED, type Starters } from '../../starters';

export const CHIP_STARTERS: Starters = {
  chip: { name: 'gpu', lines: ['let core_count = ‹16›', 'cores main { type: ‹core›, count: core_count }'] },
  cores: { name: 'main' },
  package: UNNAMED,
};
