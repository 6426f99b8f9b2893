import type { Synonyms } from '../../../language/synonyms';

export const CORE_SYNONYMS: Synonyms = {
  block: ['ip', 'macro', 'module'],
  area: ['size', 'die_size', 'die_area', 'chip_area', 'chip_size'],
  clock: ['freq', 'frequency', 'clk', 'fclk', 'clock_rate', 'clock_speed', 'clock_frequency'],
  lanes: ['simd_width', 'simd_lanes', 'num_lanes', 'lane_count'],
  count: ['n', 'num', 'number', 'qty', 'quantity', 'instances', 'copies', 'num_cores', 'core_count'],
  spares: ['spare', 'redundancy', 'redundant', 'num_spares'],
  critical: ['critical_fraction', 'critical_share'],
  static_power: ['leakage', 'leakage_power', 'idle_power', 'power', 'tdp'],
  dynamic_power: ['switching_power', 'power', 'tdp'],
  activity: ['activity_factor'],
  cache: ['cache_size'],
};
