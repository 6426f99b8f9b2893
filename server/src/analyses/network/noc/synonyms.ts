import type { Synonyms } from '../../../language/synonyms';

export const NOC_SYNONYMS: Synonyms = {
  noc: ['network', 'interconnect', 'fabric'],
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
};
