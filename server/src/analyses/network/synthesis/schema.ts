import { SYNTHESIS_METHODS } from '../../../engine/network/synthesis/search';
import { AREA, POWER } from '../../../language/dimension';
import { showCount, showNumber } from '../../../language/display';
import { choice, reference, truth, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, optional, required, type BlockOf, type Schema } from '../../../language/schema';
import { routerCount, type Shape } from '../../../engine/network/topology/topology';
import { appOf, appSchema } from '../app';
import { nocSchema } from '../noc/schema';
import { topology } from '../noc/types';
import { hopsResult, plainResult, truthResult, weightedHopsResult } from '../../results';

const SYNTHESIS_LIMITS = { tasks: 512, flows: 20_000, baseline: 1024 };

const { link_bandwidth, router_area, port_area, router_energy, link_energy, router_static_power } =
  nocSchema.properties;

/** What means the same here as in a noc, and is written into the inserted one. */
export const NOC_PROPERTIES = {
  link_bandwidth,
  router_area,
  port_area,
  router_energy,
  link_energy: { ...link_energy, description: 'For passing a link. The default is a placeholder.' },
  router_static_power: {
    ...router_static_power,
    description: 'What one router draws when idle. It counts in the power.',
  },
};

const properties = {
  app: required(reference(appSchema), 'The tasks and their flows.'),
  method: defaulted(
    choice(...SYNTHESIS_METHODS),
    'best',
    'How the network is made. The others are published methods, which best never trails within the same limits.',
  ),
  minimize: defaulted(
    choice('hops', 'power', 'area'),
    'hops',
    'What best makes least. Area decides ties, and hops those of area.',
  ),
  router_ports: defaulted(
    wholeNumber(3, 512),
    '4',
    'The most ports that a router may have, for tasks and links together.',
  ),
  fault_tolerant: defaulted(truth, 'false', 'Whether the loss of any one link or router must leave the rest joined.'),
  baseline: optional(
    { ...topology, label: 'mesh(columns, rows)', words: [], shapes: { mesh: (topology.shapes ?? {}).mesh } },
    'The mesh to compare with. Without it, the smallest that is nearly square.',
  ),
  ...NOC_PROPERTIES,
};

export const synthesisSchema: Schema<typeof properties> = defineSchema({
  kind: 'synthesis',
  description: "A custom network made for an app's flows, which can be inserted as a noc and a mapping.",
  properties,
  results: {
    weighted_hops: weightedHopsResult("Bandwidth × hops, summed over the flows: the 'cost' of its mapping."),
    average_hops: hopsResult('Weighted by bandwidth.'),
    area: {
      dimension: AREA,
      description: "Of its routers. A noc's area also counts links, which have no length here.",
    },
    power: {
      dimension: POWER,
      description: 'What the flows take in routers and links, and what routers take when idle.',
    },
    routers: plainResult('Those without a task too.'),
    links: plainResult('How many there are. Each is two-way, and counts once.'),
    unroutable_flows: plainResult("Flows that pass their hop limit or a link's bandwidth."),
    optimal: truthResult('Whether it is proven optimal, with every limit kept.'),
  },
  validate(block) {
    const { tasks, flows } = appOf(block.get('app'));
    if (tasks.length === 0) block.refuse('app', 'out-of-range', 'The app has no task to make a network for.');
    if (tasks.length > SYNTHESIS_LIMITS.tasks || flows.length > SYNTHESIS_LIMITS.flows) {
      const message = `A network is made for at most ${SYNTHESIS_LIMITS.tasks} tasks and ${showNumber(SYNTHESIS_LIMITS.flows)} flows.`;
      block.refuse('app', 'limit-exceeded', message);
    }
    if ((block.get('baseline')?.name ?? 'mesh') !== 'mesh')
      block.refuse('baseline', 'wrong-type', "'baseline' takes mesh(columns, rows).");
    const routers = routerCount(baselineOf(block));
    if (routers < tasks.length)
      block.refuse(
        'baseline',
        'out-of-range',
        `The app has ${showCount(tasks.length, 'task')}, but this mesh has ${showCount(routers, 'router')}.`,
      );
    if (routers > SYNTHESIS_LIMITS.baseline)
      block.refuse('baseline', 'limit-exceeded', `The baseline may have at most ${SYNTHESIS_LIMITS.baseline} routers.`);
  },
});

export type SynthesisBlock = BlockOf<typeof synthesisSchema>;

export function baselineOf(block: SynthesisBlock): Shape {
  const { length } = appOf(block.get('app')).tasks;
  const columns = Math.ceil(Math.sqrt(length));
  return (
    block.get('baseline')?.shape ?? { type: 'grid', sizes: [columns, Math.ceil(length / columns)], wrapped: false }
  );
}
