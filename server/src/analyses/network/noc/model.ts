// A checked network, and what other blocks ask of it.
import { largest, sum, sumOf, upTo } from '../../../engine/math/numbers';
import type { Network } from '../../../engine/network/routing/routing';
import { coordinatesOf, portsOf, routerAt, sizesOf, type Link } from '../../../engine/network/topology/topology';
import type { Block, Edge } from '../../../language/block';
import type { Mention } from '../../../language/schema';
import { didYouMean } from '../../../language/suggest';
import { quote } from '../../../syntax/text';
import { placesSchema, type NocBlock } from './properties';
import type { RouterName } from './types';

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
