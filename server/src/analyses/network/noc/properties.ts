// What a noc block may hold. The code that reads a block depends on this, and the schema on that code.
import { exceeds } from '../../../engine/math/margins';
import { ROUTINGS } from '../../../engine/network/routing/routing';
import { readAnynet } from '../../../formats/booksim';
import type { Block } from '../../../language/block';
import { AREA, BANDWIDTH, ENERGY_PER_DATA, LENGTH, PLAIN, POWER } from '../../../language/dimension';
import {
  backReference,
  choice,
  dataFile,
  fraction,
  listOf,
  orChoice,
  quantity,
  truth,
  wholeNumber,
} from '../../../language/property-types';
import { defaulted, defineSchema, optional, required } from '../../../language/schema';
import { link, router, topology } from './types';

export const bandwidth = quantity(BANDWIDTH, { positive: true, units: ['GB/s', 'MB/s', 'Gbit/s'] });
const cycles = wholeNumber(0, 1e6);

export const linkSchema = defineSchema({
  kind: 'link',
  description: "The block after an edge of a noc: what differs from the network's usual link.",
  properties: {
    bandwidth: optional(
      bandwidth,
      'What it carries in each direction. It may also stand after the edge, as its value.',
    ),
    length: optional(quantity(LENGTH), 'Its length.'),
    cycles: optional(cycles, 'The cycles that a flit takes over it.'),
  },
});

export const placesSchema = defineSchema({
  kind: 'places',
  description:
    'The routers of a custom network that differ from its concentration, as router: places. One with 0 only passes traffic on.',
  properties: {},
  entries: wholeNumber(0, 4096),
});

export const sweepSchema = defineSchema({
  kind: 'sweep',
  description: "Looks for a brain network's best gamma and beta.",
  properties: {
    communication_weight: defaulted(
      fraction(),
      '50 %',
      'Of communication power against basic power. It is lowered to keep the limit.',
    ),
    max_basic_power: defaulted(quantity(PLAIN, { positive: true }), '1.3', "The most basic power, over a mesh's."),
    wire_share: defaulted(
      fraction(),
      '3.5 %',
      "The share of a mesh's basic power that grows with the length of its links.",
    ),
    crossbar_share: defaulted(
      fraction(),
      '60 %',
      "The share that grows with the square of a router's ports. The rest grows with the ports.",
    ),
  },
  validate(sweep) {
    if (exceeds(sweep.get('wire_share') + sweep.get('crossbar_share'), 1))
      sweep.refuse(
        sweep.sets('wire_share') ? 'wire_share' : 'crossbar_share',
        'out-of-range',
        "'wire_share' and 'crossbar_share' add up to more than 100 %.",
      );
  },
});

export const properties = {
  topology: required(
    topology,
    'Its routers and links. A mesh or torus may have layers as a third size. With custom, edges are the links.',
  ),
  anynet: optional(
    dataFile('network.txt', readAnynet),
    "A BookSim anynet file with a custom network's routers, nodes, links and delays. Edges then describe its links.",
  ),
  routing: optional(
    choice(...ROUTINGS),
    'How packets find their way. Without it: xy on a mesh or torus, else shortest.',
  ),
  virtual_channels: defaulted(
    wholeNumber(1, 64),
    '1',
    'On each link. Datelines and escape channels are used where there are enough.',
  ),
  link_bandwidth: optional(bandwidth, 'What a link carries in each direction. Without it, no link is ever overloaded.'),
  traffic: defaulted(
    orChoice(
      backReference('mapping'),
      'uniform',
      'transpose',
      'bit_complement',
      'tornado',
      'neighbour',
      'neighbor',
      'hotspot',
    ),
    'uniform',
    'Who sends to whom, for the saturation bound and the latency.',
  ),
  self_traffic: defaulted(
    truth,
    'false',
    'Whether uniform traffic includes that from a node to itself, as it does in BookSim.',
  ),
  hotspots: optional(
    listOf(router),
    'The routers whose nodes are the targets of hotspot traffic. Without it, the one in the middle.',
  ),
  hotspot_share: defaulted(fraction(), '20 %', 'The share of hotspot traffic that goes to them. The rest is uniform.'),
  injection_rate: optional(
    quantity(PLAIN),
    'What each node sends, in flits a cycle, which is a share of one link. The latency is estimated at it.',
  ),
  dead_routers: defaulted(listOf(router), '[]', 'Routers that carry nothing.'),
  dead_links: defaulted(listOf(link), '[]', 'Links that carry nothing.'),
  concentration: optional(
    wholeNumber(1, 4096),
    "The nodes at each router: places for cores or tasks, each of which sends. Without it: 1, or as 'anynet' has them. A router that has no node there gets none.",
  ),
  router_ports: optional(wholeNumber(1, 1e6), 'The most ports that a router may have, those of its places included.'),
  router_cycles: defaulted(cycles, '4', 'The cycles that a flit takes through a router.'),
  link_cycles: defaulted(cycles, '1', 'The cycles that a flit takes over a link.'),
  packet_flits: defaulted(wholeNumber(1, 1e6), '1', 'The length of a packet.'),
  router_area: defaulted(quantity(AREA, { positive: true }), '0.017 mm2', 'The area of a router, without its ports.'),
  port_area: defaulted(quantity(AREA), '0.0166 mm2', 'The area that each port adds to a router.'),
  link_length: defaulted(quantity(LENGTH), '1 mm', 'The length of a link.'),
  link_width: defaulted(
    quantity(LENGTH),
    '25 um',
    "The width of one direction's wires on the die. The default is a placeholder.",
  ),
  critical: defaulted(fraction(), '100 %', "The share of the network's area where a defect kills the die."),
  router_static_power: optional(quantity(POWER), "What one router draws when idle, for a chip's power."),
  router_energy: defaulted(
    quantity(ENERGY_PER_DATA),
    '1 pJ/bit',
    'For passing a router. The default is a placeholder.',
  ),
  link_energy: defaulted(
    quantity(ENERGY_PER_DATA),
    '0.5 pJ/bit',
    "For passing a link of 'link_length'. The default is a placeholder.",
  ),
};

export type NocBlock = Block<typeof properties>;
