// What a wiring block may hold. The code that reads a block depends on this, and the schema on that code.
import type { Block } from '../../../language/block';
import { BANDWIDTH, ENERGY_PER_DATA, LENGTH, TIME } from '../../../language/dimension';
import { choice, fraction, listOf, quantity, reference, truth, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, optional, required, type BlockOf, type PropertyType } from '../../../language/schema';
import { trafficProperties } from '../guarantees/traffic';
import { nocSchema } from '../noc/schema';
import { BUILT_IN_STYLES } from './built-in-styles';

export const MOST_ROUTERS = 1024;

const width = (example: string) => quantity(LENGTH, { from: 1e-6, to: 1e9, example, units: ['um', 'mm'] });
const distance = quantity(LENGTH, { positive: true, to: 1e6, example: '2 mm' });
const delay = quantity(TIME, { to: 1, example: '0.1 ns', units: ['ns', 'ps'] });
export const latency = quantity(TIME, { from: 1e-15, example: '3 ns', units: ['ns', 'us'] });
const energy = quantity(ENERGY_PER_DATA, { example: '2 pJ/bit' });
const wireRate = quantity(BANDWIDTH, { positive: true, units: ['Gbit/s', 'GB/s'] });

export const styleSchema = defineSchema({
  kind: 'style',
  description: "A kind of wire. Named rc_1x, rc_2x, rc_4x or t_line, it changes the thesis's style in what it sets.",
  properties: {
    energy: optional(energy, "For each 'length' of wire. A new style needs it."),
    delay: optional(delay, "For each 'length' of wire. A new style needs it."),
    pitch: optional(width('2 um'), 'The width that one wire takes of a cut. A new style needs it.'),
    length: defaulted(distance, '2 mm', 'The length for which energy and delay are given here.'),
    setup_energy: optional(energy, 'For each link, whatever its length.'),
    setup_delay: optional(delay, 'For each link, whatever its length.'),
    bandwidth: defaulted(wireRate, '1 Gbit/s', 'What one wire carries.'),
  },
});

export const boardSchema = defineSchema({
  kind: 'board',
  description:
    'Puts the network on a circuit board, with one kind of trace. The defaults are those of a Blue Gene/L node card.',
  properties: {
    layers: defaulted(wholeNumber(1, 1000), '3', "Signal layers for each direction. Each has the 'budget'."),
    pitch: defaulted(width('400 um'), '400 um', 'The width that one wire takes.'),
    bandwidth: defaulted(wireRate, '1 Gbit/s', 'What one wire carries.'),
    delay: defaulted(delay, '7.1 ns', "For each 'length' of trace."),
    length: defaulted(distance, '1 m', 'The length for which the delay is given.'),
    across: defaulted(distance, '100 mm', 'From one column of routers to the next.'),
    down: defaulted(distance, '70 mm', 'From one row of routers to the next.'),
  },
});

export const connectorSchema = defineSchema({
  kind: 'connector',
  description: 'Divides the grid into cards, and limits the wires that enter and leave each.',
  properties: {
    pins: required(wholeNumber(1, 1e9, '256'), 'The signal pins of one card.'),
    pins_per_wire: defaulted(wholeNumber(1, 100), '2', 'Two for a differential pair.'),
    columns: defaulted(wholeNumber(1, MOST_ROUTERS), '1', 'The routers across one card.'),
    rows: defaulted(wholeNumber(1, MOST_ROUTERS), '1', 'The routers down one card.'),
  },
});

export const pairSchema = defineSchema({
  kind: 'latency_bound',
  description: 'An edge of a wiring, such as a -> b: 3 ns. It takes no properties.',
  properties: {},
});

const styleName: PropertyType<string> = {
  label: 'the name of a style',
  words: Object.keys(BUILT_IN_STYLES),
  freeNames: true,
  read(reading) {
    const { value } = reading;
    return value.type === 'word'
      ? value.text
      : value.type === 'block'
        ? value.block.name
        : reading.wrongType(this.label);
  },
};

export const properties = {
  noc: required(reference(nocSchema), 'The routers, and the links that may get wires. Its routing plays no part.'),
  ...trafficProperties,
  budget: required(width('3000 um'), 'The width that wires may take of each cut between two columns or two rows.'),
  max_latency: optional(latency, 'The most for the mean over all bits.'),
  max_flow_latency: optional(latency, "The most for each pair's own mean. An edge, a -> b: 3 ns, bounds one pair."),
  minimize: optional(choice('power', 'latency'), 'Without it: power, or latency on a board.'),
  method: defaulted(choice('best', 'approximation'), 'best', "best is exact. approximation is Zhu's (2008) scheme."),
  tolerance: defaulted(
    fraction({ positive: true }),
    '1 %',
    'How far above its lower bound the approximation may stop.',
  ),
  search: defaulted(truth, 'false', 'Whether to look for a better topology among those with like rows and columns.'),
  row_degree: defaulted(wholeNumber(2, 4), '3', 'In the search, the most links that a router has within its row.'),
  columns: optional(
    wholeNumber(1, MOST_ROUTERS),
    'Routers lie in rows of this many, in order. Without it: as a mesh, torus or ring has them, or else near a square.',
  ),
  tile: optional(distance, "From one router to the next. Without it: the noc's link_length if that is set, else 2 mm."),
  styles: optional(listOf(styleName), 'The wire styles that may be used. Without it, all.'),
  router_energies: defaulted(
    listOf(energy),
    '[0.33 pJ/bit, 0.44 pJ/bit, 0.55 pJ/bit, 0.66 pJ/bit, 0.78 pJ/bit, 0.9 pJ/bit]',
    'For a router of 3, 4, … ports, going on in a straight line. The default is for 180 nm.',
  ),
  router_delays: defaulted(
    listOf(delay),
    '[0.662 ns, 0.709 ns, 0.756 ns, 0.788 ns, 0.819 ns, 0.835 ns]',
    'As for the energies. On a board the default is 0.7058 + 0.395 log₂ ports ns.',
  ),
};

export type WiringBlock = Block<typeof properties>;

export const boardOf = (block: WiringBlock): BlockOf<typeof boardSchema> | undefined =>
  block.children(boardSchema).at(0);
