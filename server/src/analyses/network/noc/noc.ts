// From the text of a noc block to its network.
import { upTo } from '../../../engine/math/numbers';
import { ROUTINGS, suits, type Network } from '../../../engine/network/routing/routing';
import { canTranspose } from '../../../engine/network/routing/traffic';
import { routerAt, routerCount, sizesOf } from '../../../engine/network/topology/topology';
import { showList, showNumber } from '../../../language/display';
import { brainShape } from './brain-shape';
import { customShape } from './custom-shape';
import { describeLinks } from './links';
import { findRouter, hasCoordinates, placeEntries, showRouter, type Noc, type NocLink } from './model';
import { placesSchema, sweepSchema, type NocBlock } from './properties';
import { NETWORK_LIMITS, type RouterName } from './types';

export * from './model';

/** The network of a block. The first call is the schema's `validate`, and refuses what makes no network. */
export const nocOf = (block: NocBlock): Noc => block.once(build);

/** A class, since a getter in an object literal keeps the whole spec from the quick garbage collections. */
class WrittenNoc implements Noc {
  hotspots: number[] = [];
  private described?: NocLink[];

  constructor(
    readonly block: NocBlock,
    readonly network: Network,
    readonly title: string,
    readonly ids: Noc['ids'],
    readonly places: number[],
    private readonly delays: number[] | undefined,
  ) {}

  get links(): NocLink[] {
    this.described ??= describeLinks(this, this.delays);
    return this.described;
  }
}

function build(block: NocBlock): Noc {
  const { name, shape: regular, brain } = block.get('topology');
  const given = brain ? brainShape(brain) : regular;
  const uneven = block.children(placesSchema).at(0);
  if (uneven && given)
    uneven.refuse(undefined, 'unknown-property', "'places' needs 'topology: custom'. Others have 'concentration'.");
  const sweep = block.children(sweepSchema).at(0);
  if (sweep && !brain) sweep.refuse(undefined, 'unknown-property', "A 'sweep' needs 'topology: brain(…)'.");
  if (given && block.sets('anynet')) block.refuse('anynet', 'unknown-property', "'anynet' needs 'topology: custom'.");
  const { shape, ids, delays } = given
    ? { shape: given, ids: upTo(routerCount(given)), delays: undefined }
    : customShape(block);
  const title =
    hasCoordinates(block) || brain
      ? `${sizesOf(shape).join(' × ')} ${name}${brain ? ' network' : ''}`
      : `${name === 'custom' ? 'network' : name} of ${showNumber(ids.length)} routers`;
  const routing = block.get('routing') ?? (hasCoordinates(block) ? 'xy' : 'shortest');
  if (!suits(routing, shape)) {
    const others = showList(
      ROUTINGS.filter((other) => suits(other, shape)),
      'or',
    );
    block.refuse('routing', 'out-of-range', `The ${title} has no axes for ${routing}. It can use ${others}.`);
  }
  if (block.get('traffic') === 'transpose' && !canTranspose(shape)) {
    block.refuse('traffic', 'out-of-range', `Transpose traffic needs a square grid, which the ${title} is not.`);
  }

  const network: Network = {
    shape,
    routing,
    virtualChannels: block.get('virtual_channels'),
    deadRouters: [],
    deadLinks: [],
  };
  const find = (router: RouterName) => findRouter({ network, ids, title }, router, block);
  const places = usualPlaces(block, ids.length);
  for (const { router, count } of placeEntries(block)) places[find(router)] = count;
  const noc = new WrittenNoc(block, network, title, ids, places, delays);

  const sorted = (indexes: number[]) => [...new Set(indexes)].sort((a, b) => a - b);
  network.deadRouters = sorted(block.get('dead_routers').map(find));
  if (network.deadRouters.length === ids.length) block.refuse('dead_routers', 'out-of-range', 'No router is left.');
  // Links are left until they are read, unless the text names some, which may then be refused.
  const namesLinks = block.edges.length > 0 || block.get('dead_links').length > 0;
  if (brain && namesLinks && ids.length > NETWORK_LIMITS.grownAtOnce) {
    const message = `Single links can be named only in a brain network of up to ${NETWORK_LIMITS.grownAtOnce} routers.`;
    block.refuse(block.edges.length > 0 ? 'topology' : 'dead_links', 'limit-exceeded', message);
  }
  if (namesLinks) void noc.links;
  const middle = routerAt(
    sizesOf(shape).map((size) => size >> 1),
    sizesOf(shape),
  );
  noc.hotspots = sorted(block.get('hotspots')?.map(find) ?? defaultHotspots(places, middle));
  if (block.get('traffic') === 'hotspot') checkHotspots(noc);
  return noc;
}

/** By router, before `places` has its say. An anynet file that names no node at all gives only the links. */
function usualPlaces(block: NocBlock, routers: number): number[] {
  const concentration = block.get('concentration');
  const nodes = block.get('anynet')?.content.nodes;
  if (!nodes?.some((count) => count > 0)) return new Array<number>(routers).fill(concentration ?? 1);
  return nodes.map((count) => (count === 0 ? 0 : (concentration ?? count)));
}

/** The first router with a node from the middle on, or else the last before it. */
function defaultHotspots(places: number[], middle: number): number[] {
  const next = places.findIndex((count, router) => router >= middle && count > 0);
  const router = next >= 0 ? next : places.findLastIndex((count) => count > 0);
  return router < 0 ? [] : [router];
}

function checkHotspots(noc: Noc): void {
  const { block, network, places, hotspots } = noc;
  if (hotspots.some((router) => network.deadRouters.includes(router)))
    block.refuse('hotspots', 'out-of-range', "A hot spot is on a dead router. Set 'hotspots' to live ones.");
  const empty = hotspots.find((router) => places[router] === 0);
  if (empty === undefined) return;
  block.refuse('hotspots', 'out-of-range', `Router ${showRouter(noc, empty)} has no places, so nothing is sent to it.`);
}
