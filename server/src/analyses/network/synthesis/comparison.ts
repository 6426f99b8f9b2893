// A made network, and the best-mapped mesh, by the same measures.
import { sumOf } from '../../../engine/math/numbers';
import { compare } from '../../../engine/network/synthesis/assessment';
import { priceOf, type ObjectiveWeights, type SynthesisProblem } from '../../../engine/network/synthesis/design';
import { coordinatesOf, linksOf, routerCount, sizesOf } from '../../../engine/network/topology/topology';
import type { Context } from '../../analysis';
import { MEGABYTE } from '../../results';
import type { App } from '../app';
import { placementTask } from '../mapping/tasks';
import { baselineOf, type SynthesisBlock } from './schema';

/** In MB/s, mm² and W. */
export interface Measures {
  routers: number;
  links: number;
  weightedHops: number;
  averageHops: number;
  area: number;
  power: number;
}

export type SynthesisObjective = 'hops' | 'power' | 'area';

export const MEASURE_OF = { hops: 'weightedHops', power: 'power', area: 'area' } as const;

/** Each measure is a part that no network changes, and a price on hops, routers and links. */
export function modelOf(
  block: SynthesisBlock,
  { tasks, flows }: App,
): Record<SynthesisObjective, ObjectiveWeights & { fixed: number }> {
  const inRouter = block.get('router_energy');
  const onLink = block.get('link_energy');
  const port = block.get('port_area');
  return {
    hops: { fixed: 0, hop: 1, router: 0, link: 0 },
    power: {
      fixed: sumOf(flows, ({ rate }) => rate) * inRouter,
      hop: MEGABYTE * (inRouter + onLink),
      router: block.get('router_static_power') ?? 0,
      link: 0,
    },
    area: { fixed: tasks.length * port, hop: 0, router: block.get('router_area'), link: 2 * port },
  };
}

/** As it is written into the noc. */
export function bandwidthOf(block: SynthesisBlock): number | undefined {
  const bytes = block.get('link_bandwidth');
  return bytes && Number((bytes / MEGABYTE).toPrecision(12));
}

export function briefOf(block: SynthesisBlock, app: App): SynthesisProblem {
  const model = modelOf(block, app);
  const objective = block.get('minimize');
  const prices = ({ hop, router, link }: ObjectiveWeights) => ({ hop, router, link });
  return {
    tasks: app.tasks.length,
    flows: app.flows.map(({ from, to, rate, maxHops, priority }) => ({
      from,
      to,
      rate: rate / MEGABYTE,
      maxHops,
      ...(priority && { priority }),
    })),
    ports: block.get('router_ports'),
    bandwidth: bandwidthOf(block),
    faultTolerant: block.get('fault_tolerant'),
    objective: prices(model[objective]),
    tieBreak: prices(model[objective === 'area' ? 'hops' : 'area']),
  };
}

export function measuresOf(
  block: SynthesisBlock,
  app: App,
  weightedHops: number,
  routers: number,
  links: number,
): Measures {
  const model = modelOf(block, app);
  const measure = (objective: SynthesisObjective) =>
    model[objective].fixed + priceOf(model[objective], weightedHops, routers, links);
  const total = sumOf(app.flows, ({ rate }) => rate / MEGABYTE);
  return {
    routers,
    links,
    weightedHops,
    averageHops: total > 0 ? weightedHops / total : 0,
    area: measure('area'),
    power: measure('power'),
  };
}

export interface BaselineMesh extends Measures {
  sizes: number[];
  /** Whether its placement is proven optimal. */
  optimal: boolean;
}

/** The mesh is given every chance: it keeps no limits. Undefined while its tasks are placed. */
export function meshOf(
  block: SynthesisBlock,
  app: App,
  { tasks, flows: limited }: SynthesisProblem,
  context: Context,
): BaselineMesh | undefined {
  const shape = baselineOf(block);
  const flows = limited.map(({ from, to, rate }) => ({ from, to, rate }));
  const outcome = context.compute(placementTask, {
    problem: {
      network: { shape, routing: 'xy', virtualChannels: 1, deadRouters: [], deadLinks: [] },
      placesPerRouter: 1,
      bandwidths: { own: {} },
      tasks,
      flows,
      pins: {},
    },
    method: 'best',
    effort: context.effort,
  });
  if (!outcome.done) return undefined;
  const sizes = sizesOf(shape);
  const at = outcome.value.routers.map((router) => coordinatesOf(router, sizes));
  const cost = sumOf(
    flows,
    ({ from, to, rate }) => rate * sumOf(at[from], (own, axis) => Math.abs(own - at[to][axis])),
  );
  return {
    sizes,
    ...measuresOf(block, app, cost, routerCount(shape), linksOf(shape).length),
    optimal: compare(cost, outcome.value.lowerBound) <= 0,
  };
}
