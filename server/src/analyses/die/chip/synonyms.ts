import type { Synonyms } from '../../../language/synonyms';

export const CHIP_SYNONYMS: Synonyms = {
  chip: ['die', 'soc', 'asic'],
  bin: ['sku'],
  cost: ['die_cost', 'unit_cost', 'cost_per_die'],
  yield: ['die_yield'],
  dies_per_wafer: ['dpw', 'gdpw', 'gross_dies'],
  power: ['tdp', 'total_power', 'power_budget'],
  peak_temperature: ['tj', 'temperature', 'junction_temperature'],
  type: ['core_type', 'core'],
  spare_cores: ['spare', 'spares', 'redundancy', 'redundant_cores'],
  spare_lanes: ['spare', 'spares', 'redundancy', 'redundant_lanes'],
  memory_bandwidth: ['mem_bw', 'memory_bw', 'dram_bandwidth'],
  memory_latency: ['mem_latency', 'dram_latency'],
  price: ['asp', 'selling_price'],
  ambient: ['ta', 't_ambient', 'ambient_temp', 'ambient_temperature'],
  max_temperature: ['tj_max', 't_max', 'max_temp'],
  sink_resistance: ['theta_sa', 'r_convec'],
  optimize: ['optimise'],
};
