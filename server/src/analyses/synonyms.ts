import type { Synonyms } from '../language/advice';

/**
 * What people call the kinds, properties, results and words of the language. Letter case, '_', '-' and spaces do not
 * matter. A word that stands under one name of a block is changed to it unasked, so it must mean the same there.
 */
export const SYNONYMS: Synonyms = {
  // Kinds, some of which are also properties.
  chip: ['die', 'soc', 'asic'],
  process: ['node', 'process_node', 'tech', 'tech_node', 'technology', 'technology_node'],
  noc: ['network', 'interconnect', 'fabric'],
  app: ['application', 'task_graph'],
  block: ['ip', 'macro', 'module'],
  bin: ['sku'],

  // Processes.
  wafer_cost: ['wafer_price', 'cost_per_wafer', 'price_per_wafer', 'cost', 'price'],
  defect_density: ['d0', 'd₀', 'd', 'dd', 'defects', 'density', 'defect_rate', 'defects_per_cm2'],
  wafer_diameter: ['wafer_size', 'diameter'],
  clustering: [
    'alpha',
    'α',
    'cluster',
    'cluster_factor',
    'clustering_factor',
    'cluster_parameter',
    'clustering_parameter',
  ],
  yield_model: ['model', 'defect_model'],
  wafer_yield: ['line_yield', 'systematic_yield', 'y0'],
  edge_exclusion: ['edge', 'edge_loss', 'edge_clearance', 'edge_margin'],
  scribe: ['scribe_line', 'scribe_lane', 'scribe_width', 'street', 'street_width', 'saw_street', 'kerf'],
  reticle: ['reticle_limit', 'reticle_size', 'field_size', 'max_die_size'],
  negative_binomial: ['nb', 'negbin', 'neg_binomial', 'stapper'],

  // Chips and their parts.
  area: ['size', 'die_size', 'die_area', 'chip_area', 'chip_size'],
  cost: ['die_cost', 'unit_cost', 'cost_per_die'],
  yield: ['die_yield'],
  dies_per_wafer: ['dpw', 'gdpw', 'gross_dies'],
  power: ['tdp', 'total_power', 'power_budget'],
  peak_temperature: ['tj', 'temperature', 'junction_temperature'],
  clock: ['freq', 'frequency', 'clk', 'fclk', 'clock_rate', 'clock_speed', 'clock_frequency'],
  lanes: ['simd_width', 'simd_lanes', 'num_lanes', 'lane_count'],
  count: ['n', 'num', 'number', 'qty', 'quantity', 'instances', 'copies', 'num_cores', 'core_count'],
  type: ['core_type', 'core'],
  spares: ['spare', 'redundancy', 'redundant', 'num_spares'],
  spare_cores: ['spare', 'spares', 'redundancy', 'redundant_cores'],
  spare_lanes: ['spare', 'spares', 'redundancy', 'redundant_lanes'],
  critical: ['critical_fraction', 'critical_share'],
  static_power: ['leakage', 'leakage_power', 'idle_power', 'power', 'tdp'],
  dynamic_power: ['switching_power', 'power', 'tdp'],
  activity: ['activity_factor'],
  cache: ['cache_size'],
  memory_bandwidth: ['mem_bw', 'memory_bw', 'dram_bandwidth'],
  memory_latency: ['mem_latency', 'dram_latency'],
  price: ['asp', 'selling_price'],
  ambient: ['ta', 't_ambient', 'ambient_temp', 'ambient_temperature'],
  max_temperature: ['tj_max', 't_max', 'max_temp'],
  sink_resistance: ['theta_sa', 'r_convec'],

  // Networks.
  topology: ['topo'],
  routing: ['routing_algorithm', 'routing_function'],
  virtual_channels: ['vc', 'vcs', 'num_vcs'],
  link_bandwidth: ['bandwidth', 'bw', 'link_bw'],
  bandwidth: ['bw'],
  traffic: ['traffic_pattern', 'pattern'],
  router_ports: ['radix'],
  mesh: ['grid'],
  crossbar: ['xbar'],
  xy: ['dor', 'dimension_order'],

  // Words of any block.
  true: ['yes', 'on'],
  false: ['no', 'off'],
  optimize: ['optimise'],
  minimize: ['minimise'],
  maximize: ['maximise'],
};
