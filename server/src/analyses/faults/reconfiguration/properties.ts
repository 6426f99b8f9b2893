// What a reconfiguration block may hold. The code that reads a block depends on this, and the schema on that code.
import { SPARE_POSITIONS } from '../../../engine/faults/reconfiguration/floorplan';
import { gridOf, type FlatGrid } from '../../../engine/faults/reconfiguration/grid';
import { CONGESTIONS } from '../../../engine/faults/reconfiguration/physical-network';
import { MAP_METHODS } from '../../../engine/faults/reconfiguration/search';
import type { Block } from '../../../language/block';
import { choice, fraction, listOf, orChoice, reference, wholeNumber } from '../../../language/property-types';
import { defaulted, optional, required, type PropertyType } from '../../../language/schema';
import { coresSchema } from '../../die/chip/part-schemas';
import { chipSchema } from '../../die/chip/schema';
import { mappingSchema } from '../../network/mapping/schema';
import { nocSchema } from '../../network/noc/schema';
import { router, topology } from '../../network/noc/types';

const FLAT_GRIDS = 'mesh(columns, rows) or torus(columns, rows)';

const isGrid = (name: string) => name === 'mesh' || name === 'torus';

const flatGrid: PropertyType<FlatGrid> = {
  label: FLAT_GRIDS,
  example: 'mesh(4, 4)',
  // A call means the same in every block, so these are the network's own.
  shapes: Object.fromEntries(Object.entries(topology.shapes ?? {}).filter(([name]) => isGrid(name))),
  read(reading) {
    const { value } = reading;
    if (value.type !== 'shape' || !isGrid(value.name)) return reading.wrongType(FLAT_GRIDS);
    return gridOf(topology.read(reading).shape) ?? reading.fail('out-of-range', 'A virtual grid has no layers.');
  },
};

export const properties = {
  noc: required(reference(nocSchema), 'The physical network: a flat mesh or torus, with one core at a router.'),
  virtual: required(flatGrid, 'The grid that software is to see.'),
  faults: defaulted(listOf(router), '[]', 'The routers whose cores are dead. The routers themselves still work.'),
  chip: optional(reference(chipSchema), "In place of 'faults': the chip whose working dies are sampled."),
  cores: optional(
    reference(coresSchema),
    "The chip's group of cores, as chip.group. Without it, the only group that is large enough.",
  ),
  dies: defaulted(wholeNumber(30, 10_000), '100', 'How many dies with dead cores are sampled.'),
  spares: defaulted(
    orChoice(listOf(router), ...SPARE_POSITIONS),
    'side',
    'Where the spare cores are. With a list or a chip, routers that are left over have no core.',
  ),
  coreless: defaulted(listOf(router), '[]', 'Routers that have no core, such as those of memory controllers.'),
  mapping: optional(
    reference(mappingSchema),
    'A placement on the virtual grid whose timing is to be kept. Healthy cores then stay, and each dead one takes a spare.',
  ),
  method: defaulted(
    choice(...MAP_METHODS, 'greedy'),
    'best',
    "How the map is found. The others are published methods, which best never trails; greedy is the one for a 'mapping'.",
  ),
  congestion_weight: defaulted(fraction(), '10 %', 'The weight of CF in UM. DF has the rest.'),
  congestion: defaulted(
    choice(...CONGESTIONS),
    'all_links',
    'What CF is taken over: every link, or each direction of a link that carries something.',
  ),
  deviation_weight: defaulted(
    fraction(),
    '50 %',
    "The weight in χ of the standard deviation of the flows' changes. Their mean has the rest.",
  ),
};

export type ReconfigurationBlock = Block<typeof properties>;
