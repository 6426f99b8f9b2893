import { ROUTINGS, suits, type Network } from '../../../engine/network/routing/routing';
import {
  coordinatesOf,
  portsOf,
  routerAt,
  routerCount,
  sizesOf,
  type Link,
} from '../../../engine/network/topology/topology';
import { canTranspose } from '../../../engine/network/routing/traffic';
import { largest, sum, sumOf, upTo } from '../../../engine/math/numbers';
import type { Block, Edge } from '../../../language/block';
import { showList, showNumber } from '../../../language/display';
import type { Mention } from '../../../language/schema';
import { didYouMean } from '../../../language/suggest';
import { quote } from '../../../syntax/text';
import { brainShape } from './brain-shape';
import { customShape } from './custom-shape';
import { describeLinks } from './links';
import { placesSchema, sweepSchema, type NocBlock } from './schema';
import { NETWORK_LIMITS, type RouterName } from './types';

/** A network's text beside the engine's view of it. */
export interface Noc {
  block: NocBlock;
  network: Network;
  /** Such as "4 × 4 mesh". */
  title: string;
  /** By router: its number, or its name in a custom network that has names. */
  ids: (number | string)[];
  /** Dead ones too. */
  readonly links: NocLink[];
  /** By router, for cores or tasks: its nodes, which send and receive. Dead ones too. */
  places: number[];
  hotspots: number[];
}

export interface NocLink extends Link {
  /** The edge that describes it, if there is one. */
  edge?: Edge;
  /** Only where it has its own. */
  bandwidth?: number;
  length: number;
  delay: number;
  /** Itself, or a router at either end. */
  dead?: boolean;
}

/** The first call is the schema's `validate`, and refuses what makes no network. */
export const nocOf = (block: NocBlock): Noc => block.once(build);

/** "(1, 2)" on a mesh, torus or brain network; else the router's id. */
export function showRouter({ block, network, ids }: Noc, router: number): string {
  return hasCoordinates(block) || block.get('topology').brain
    ? `(${coordinatesOf(router, sizesOf(network.shape)).join(', ')})`
    : String(ids[router]);
}

export const showLink = (noc: Noc, { from, to, twoWay }: Link): string =>
  `${showRouter(noc, from)} ${twoWay ? '↔' : '→'} ${showRouter(noc, to)}`;

export const hasCoordinates = (block: NocBlock): boolean => ['mesh', 'torus'].includes(block.get('topology').name);

/** The places of the fullest router. `Noc.places` has each router's. */
export const concentrationOf = ({ places }: Noc): number => largest(places);

export const placesOf = ({ network, places }: Noc): number =>
  sum(places) - sumOf(network.deadRouters, (router) => places[router]);

export const hasUnevenPlaces = ({ places }: Noc): boolean => places.some((count) => count === 0 || count !== places[0]);

/** The live routers that have a node. The others only pass traffic on. */
export function endpointsOf({ network, places }: Noc): number[] {
  const dead = new Set(network.deadRouters);
  return upTo(places.length).filter((router) => places[router] > 0 && !dead.has(router));
}

/** What the block's `places` say. */
export const placeEntries = (block: NocBlock): { router: RouterName; count: number }[] =>
  block.children(placesSchema).flatMap((table) =>
    table.entries().map(({ key, value, node }) => ({
      router: { name: key, file: block.file, span: node?.key ?? block.place.span },
      count: value as number,
    })),
  );

/** Routers by their ports, and links by their wires. Dead ones are built too. */
export function networkArea(noc: Noc): number {
  const { block, links } = noc;
  const routers = sum(routerAreas(noc));
  const wires = sumOf(links, ({ length, twoWay }) => length * (twoWay ? 2 : 1)) * block.get('link_width');
  return routers + wires;
}

export const routerAreas = ({ block, network, places }: Noc): number[] =>
  portsOf(network.shape, places).map((ports) => block.get('router_area') + ports * block.get('port_area'));

/** The router that `owner` names. If there is none, `owner` is refused, on the name where that is in its own text. */
export function findRouter(
  noc: Pick<Noc, 'network' | 'ids' | 'title'>,
  { name, file, span }: RouterName,
  owner: Block,
): number {
  const at = owner.holds({ file, span }) ? span : undefined;
  const sizes = sizesOf(noc.network.shape);
  if (typeof name === 'string') {
    const index =
      noc.ids[Number(name)] === Number(name) ? Number(name) : noc.ids.findIndex((id) => String(id) === name);
    if (index >= 0) return index;
    if (/^\d+$/.test(name) && (noc.network.shape.type !== 'custom' || sizes.length > 1)) {
      owner.refuse(
        at,
        'out-of-range',
        `Router ${name} is outside the ${noc.title}, whose last is ${noc.ids.length - 1}.`,
      );
    }
    const { hint, fixes } = didYouMean(
      name,
      span,
      noc.ids.filter((id) => typeof id === 'string' && /^[a-z_]\w*$/i.test(id)).map(String),
    );
    return owner.refuse(at, 'unknown-name', `The ${noc.title} has no router ${quote(name)}.${hint}`, at && fixes);
  }
  if (noc.network.shape.type !== 'grid' && sizes.length === 1)
    owner.refuse(at, 'wrong-type', `The routers of the ${noc.title} have no coordinates.`);
  const inside = name.length >= sizes.length && name.every((coordinate, axis) => coordinate < (sizes[axis] ?? 1));
  if (inside) return routerAt(name.slice(0, sizes.length), sizes);
  return owner.refuse(
    at,
    'out-of-range',
    `(${name.join(', ')}) is outside the ${noc.title}, which ends at (${sizes.map((size) => size - 1).join(', ')}).`,
  );
}

/** Those of these routers that `owner`'s own text gives by name. Numbers are not names. */
export function routerMentions(noc: NocBlock, owner: Block, routers: RouterName[]): Mention[] {
  return routers.flatMap(({ name, file, span }) => {
    const written = owner.holds({ file, span }) ? file.tree.text.slice(span.start, span.end) : '';
    const named = typeof name === 'string' && !/^\d+$/.test(name) && (written === name || written.startsWith('"'));
    return named ? [{ name, span, of: noc, inData: false }] : [];
  });
}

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
    return (this.described ??= describeLinks(this, this.delays));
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
