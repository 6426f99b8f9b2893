import type { Mapping } from '../../../engine/network/mapping/problem';
import type { FoundPlacement } from '../../../engine/network/mapping/search';
import { routesEachFlow } from '../../../engine/network/routing/routing';
import type { Context, Outcome } from '../../analysis';
import { MEGABYTE } from '../../results';
import { appOf } from '../app';
import { concentrationOf, hasUnevenPlaces, type Noc } from '../noc/model';
import { nocOf } from '../noc/noc';
import { pinsOf, type MappingBlock } from './schema';
import { placementTask } from './tasks';

/** A placement with every task pinned is known at once, but has no bound of its own. */
export function placementOf(
  block: MappingBlock,
  context: Context,
): { problem: Mapping; byHand: boolean; outcome: Outcome<FoundPlacement> } {
  const { tasks, flows } = appOf(block.get('app'));
  const noc = nocOf(block.get('noc'));
  const usual = noc.block.get('link_bandwidth');
  const own = noc.links.flatMap(({ bandwidth }, link) =>
    bandwidth === undefined ? [] : [[link, bandwidth / MEGABYTE] as const],
  );
  const pins = pinsOf(block);
  const byLength =
    routesEachFlow(noc.network.routing) && noc.links.some(({ length }) => length !== noc.links[0].length);
  const problem: Mapping = {
    // Virtual channels change no route, so adding one repeats no search.
    network: { ...noc.network, virtualChannels: 1 },
    ...placesIn(noc),
    ...(byLength && { lengths: noc.links.map(({ length }) => length) }),
    bandwidths: { usual: usual && usual / MEGABYTE, own: Object.fromEntries(own) },
    tasks: tasks.length,
    flows: flows.map(({ from, to, rate, maxHops }) => ({ from, to, rate: rate / MEGABYTE, maxHops })),
    pins: Object.fromEntries(pins.map(({ task, router }) => [task, router])),
  };
  if (pins.length < tasks.length) return { problem, byHand: false, outcome: search(block, problem, context) };
  return {
    problem,
    byHand: true,
    outcome: { done: true, value: { routers: tasks.map((_, task) => problem.pins[task]), lowerBound: 0 } },
  };
}

export const placesIn = (noc: Noc): Pick<Mapping, 'placesPerRouter' | 'places'> => ({
  placesPerRouter: concentrationOf(noc),
  ...(hasUnevenPlaces(noc) && { places: noc.places }),
});

export function search(block: MappingBlock, problem: Mapping, context: Context): Outcome<FoundPlacement> {
  return problem.tasks === 0
    ? { done: true, value: { routers: [], lowerBound: 0 } }
    : context.compute(placementTask, { problem, method: block.get('method'), effort: context.effort });
}
