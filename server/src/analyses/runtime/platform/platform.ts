import { upTo } from '../../../engine/math/numbers';
import type { Network } from '../../../engine/network/routing/routing';
import type { Block } from '../../../language/block';
import type { Finding } from '../../../language/diagnostics';
import { showCount } from '../../../language/display';
import type { Context, Outcome, Report } from '../../analysis';
import { virtualMeshOf } from '../../faults/reconfiguration/virtual-mesh';
import { showRouter, type Noc } from '../../network/noc/model';
import { waitingReport } from '../../verdicts';
import { showSome } from '../../words';
import { gridOfPlatform, physicalNocOf, reconfigurationOf, routersIn, type PlatformBlock } from './schema';

/** The cores that work may run on. Routers are always those of the physical network. */
export interface Platform {
  noc: Noc;
  /** The noc's, for tasks: virtual channels change no route, so adding one repeats no search. */
  network: Network;
  /** Such as "4 × 4 virtual mesh". */
  title: string;
  /** Of the grid that software sees, where there is one. */
  columns: number;
  rows: number;
  /** The router at each of its positions, in row order. */
  routers: number[];
  /** By router. */
  states: TileState[];
  /** The routers whose cores are free, in the order of their positions. */
  free: number[];
}

/** A `spare` router is one that a virtual mesh leaves out, or that has no place for a core. */
type TileState = 'free' | 'busy' | 'faulty' | 'dead' | 'spare';

export const STATE_WORDS: Record<TileState, string> = {
  free: 'free core',
  busy: 'busy core',
  faulty: 'faulty core',
  dead: 'dead router',
  spare: 'outside the virtual mesh',
};

/** The report of `on`, once there is a platform with a free core. */
export function reportOnPlatform(block: PlatformBlock, context: Context, on: (platform: Platform) => Report): Report {
  const outcome = platformOf(block, context);
  if (!outcome.done) return searching(block);
  const platform = outcome.value;
  if (platform?.free.length) return on(platform);
  return { findings: platform ? [tooFewCores(block, platform, 1)] : [], notes: [] };
}

/** Undefined if its reconfiguration finds no mesh, which is an error there. */
export function platformOf(block: PlatformBlock, context: Context): Outcome<Platform | undefined> {
  const noc = physicalNocOf(block);
  const reconfiguration = reconfigurationOf(block);
  const outcome = reconfiguration && virtualMeshOf(reconfiguration, context);
  if (outcome && !outcome.done) return outcome;
  if (outcome && !outcome.value) return { done: true, value: undefined };
  const virtual = outcome?.value;

  const routers = virtual?.map ?? upTo(noc.ids.length);
  const states = noc.ids.map((): TileState => 'spare');
  const mark = (some: number[], state: TileState) => some.forEach((router) => (states[router] = state));
  mark(
    routers.filter((router) => noc.places[router] > 0),
    'free',
  );
  mark(routersIn(block, 'busy'), 'busy');
  mark([...(virtual?.faults ?? []), ...routersIn(block, 'faults')], 'faulty');
  mark(noc.network.deadRouters, 'dead');
  const free = routers.filter((router) => states[router] === 'free');

  const network = { ...noc.network, virtualChannels: 1 };
  return { done: true, value: { noc, network, ...gridOfPlatform(block), routers, states, free } };
}

export function tooFewCores(block: PlatformBlock, { free, title }: Platform, needed: number): Finding {
  return {
    code: 'too-many-faults',
    message: `The ${title} has ${showCount(free.length, 'free core')}, but ${needed} ${needed === 1 ? 'is' : 'are'} needed.`,
    span: block.spanOf((['faults', 'busy'] as const).find((key) => block.get(key).length > 0) ?? 'noc'),
  };
}

export function showRouters({ noc }: Platform, routers: number[], most = 6): string {
  const first = routers.slice(0, most).map((router) => showRouter(noc, router));
  return showSome(first, routers.length, most);
}

/** While the main task runs, the last figures stay, marked stale. */
export function searching(block: Block): Report {
  return waitingReport(block, 'result', 'searching…');
}

/** In units of `unit` bytes a second. Undefined without a `link_bandwidth`. */
export function bandwidthsOf({ block, links }: Noc, unit: number) {
  const usual = block.get('link_bandwidth');
  const own = links.flatMap(({ bandwidth }, link) => (bandwidth ? [[link, bandwidth / unit] as const] : []));
  return usual === undefined ? undefined : { usual: usual / unit, own: Object.fromEntries(own) };
}
