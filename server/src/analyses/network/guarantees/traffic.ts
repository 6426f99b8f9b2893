// Who sends to whom, for the blocks that size a network's links.
import type { Network } from '../../../engine/network/routing/routing';
import type { Block } from '../../../language/block';
import { BANDWIDTH } from '../../../language/dimension';
import { showCount, showNumber } from '../../../language/display';
import { quantity, reference } from '../../../language/property-types';
import { optional } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import type { Context } from '../../analysis';
import { settingFix } from '../../fixes';
import { MEGABYTE } from '../../results';
import { appOf, appSchema, type App } from '../app';
import { placementOf, placesIn } from '../mapping/placement';
import { mappingSchema, PLACE_LIMIT } from '../mapping/schema';
import { placementTask } from '../mapping/tasks';
import { missingPlace } from '../noc/load';
import { placesOf, type Noc } from '../noc/model';
import { nocOf } from '../noc/noc';

export const trafficProperties = {
  demand: optional(
    quantity(BANDWIDTH, { example: '1 Gbit/s', units: ['Gbit/s', 'MB/s', 'GB/s'] }),
    'What each live router that has places sends to each other, for all of its nodes together. Give this, an app or a mapping.',
  ),
  app: optional(
    reference(appSchema),
    'Flows between tasks. If every task is named after a router that has places, it sits there; otherwise a placement is searched for.',
  ),
  mapping: optional(reference(mappingSchema), "An app's flows, with its tasks where this mapping puts them."),
};

type TrafficBlock = Block<typeof trafficProperties>;

/** A block that has these properties among others. */
type WithTraffic = Pick<TrafficBlock, 'get'> & Omit<Block, 'get'>;

export interface OfferedTraffic {
  /** In bytes a second; 0 with an app. */
  everyPair: number;
  app?: App;
  /** By task. */
  routers: number[];
  /** Where the placement came from, as a sentence. */
  placement?: string;
}

export function appIn(block: WithTraffic): App | undefined {
  const app = block.get('app') ?? block.get('mapping')?.get('app');
  return app && appOf(app);
}

export function checkTraffic(block: WithTraffic, noc: Noc): void {
  const mapping = block.get('mapping');
  const app = appIn(block);
  if (!app && !block.sets('demand')) {
    const fix = settingFix(block, 'Add demand: 1 Gbit/s', { demand: '1 Gbit/s' });
    block.refuse(undefined, 'missing-property', `${quote(block.name)} needs a 'demand', an 'app' or a 'mapping'.`, [
      fix,
    ]);
  }
  if (!app) return;
  if (block.sets('demand'))
    block.refuse('demand', 'duplicate-name', "The traffic is given twice. Keep 'demand' or the app.");
  if (mapping) {
    const placed = mapping.get('app');
    const other = nocOf(mapping.get('noc'));
    if (placed !== app.block)
      block.refuse('app', 'wrong-type', `${quote(mapping.name)} places ${quote(placed.name)}, which is another app.`);
    if (other.ids.length !== noc.ids.length || other.ids.some((id, router) => id !== noc.ids[router]))
      block.refuse(
        'mapping',
        'wrong-type',
        `${quote(mapping.name)} maps onto the ${other.title}, which has other routers.`,
      );
    const misfit = missingPlace(noc, mapping);
    if (misfit) block.refuse('mapping', 'wrong-type', misfit);
  } else if (!namedRouters(app, noc)) {
    const places = placesOf(noc);
    if (app.tasks.length > places)
      block.refuse(
        'app',
        'out-of-range',
        `The app has ${showCount(app.tasks.length, 'task')}, but the ${noc.title} has ${showCount(places, 'place')}.`,
      );
    if (places > PLACE_LIMIT)
      block.refuse('app', 'limit-exceeded', `Tasks are placed on at most ${showNumber(PLACE_LIMIT)} places.`);
  }
}

/** Undefined while tasks are being placed. A search for their places counts hops on `network`. */
export function trafficOf(
  block: WithTraffic,
  noc: Noc,
  network: Network,
  context: Context,
): OfferedTraffic | undefined {
  const mapping = block.get('mapping');
  const app = appIn(block);
  if (!app) return { everyPair: block.get('demand') ?? 0, routers: [] };
  const named = mapping ? undefined : namedRouters(app, noc);
  if (named) return { everyPair: 0, app, routers: named, placement: 'Each task sits on the router of its name.' };
  const outcome = mapping
    ? placementOf(mapping, context).outcome
    : context.compute(placementTask, {
        problem: {
          network: { ...network, virtualChannels: 1 },
          ...placesIn(noc),
          bandwidths: { own: {} },
          tasks: app.tasks.length,
          flows: app.flows.map(({ from, to, rate, maxHops }) => ({ from, to, rate: rate / MEGABYTE, maxHops })),
          pins: {},
        },
        method: 'best',
        effort: context.effort,
      });
  const placement = mapping
    ? `Tasks sit where ${quote(mapping.name)} puts them.`
    : "Tasks sit where bandwidth × hops is low, and all figures are for that placement. Give a 'mapping' to choose it.";
  return outcome.done ? { everyPair: 0, app, routers: outcome.value.routers, placement } : undefined;
}

export const placementOfTasks = (
  { app, routers }: OfferedTraffic,
  noc: Noc,
): Record<string, number | string> | undefined =>
  app && Object.fromEntries(app.tasks.map((name, task) => [name, noc.ids[routers[task]]]));

function namedRouters({ tasks }: App, { ids, places }: Noc): number[] | undefined {
  const routers = new Map(ids.flatMap((id, router) => (places[router] > 0 ? [[String(id), router]] : [])));
  return tasks.every((name) => routers.has(name)) ? tasks.map((name) => routers.get(name) as number) : undefined;
}
