import type { Synonyms } from '../../../language/synonyms';

export const PROCESS_SYNONYMS: Synonyms = {
  process: ['node', 'process_node', 'tech', 'tech_node', 'technology', 'technology_node'],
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
};
