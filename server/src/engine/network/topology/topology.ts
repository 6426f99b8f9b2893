import { product } from '../../math/numbers';

/** Routers are numbered from 0. On a grid the first coordinate changes fastest. Those of a custom shape with a `side` stand on a square grid. */
export type Shape =
  | { type: 'grid'; sizes: number[]; wrapped: boolean }
  | { type: 'complete'; routers: number }
  | { type: 'custom'; routers: number; links: Link[]; side?: number };

export interface Link {
  from: number;
  to: number;
  twoWay: boolean;
}

/** What stands, and what of it is dead. */
export interface Topology {
  shape: Shape;
  deadRouters: number[];
  /** Indexes into `linksOf(shape)`. */
  deadLinks: number[];
}

export const topologyOf = ({ shape, deadRouters, deadLinks }: Topology): Topology => ({
  shape,
  deadRouters,
  deadLinks,
});

/** These links, with nothing dead. */
export const customTopology = (routers: number, links: Link[]): Topology => ({
  shape: { type: 'custom', routers, links },
  deadRouters: [],
  deadLinks: [],
});

export const isIntact = ({ deadRouters, deadLinks }: Topology): boolean => deadRouters.length + deadLinks.length === 0;

export function routerCount(shape: Shape): number {
  return shape.type === 'grid' ? product(shape.sizes) : shape.routers;
}

/** The extent along each axis. Whatever stands on no grid has one axis, in the order of its routers. */
export function sizesOf(shape: Shape): number[] {
  if (shape.type === 'grid') return shape.sizes;
  return shape.type === 'custom' && shape.side ? [shape.side, shape.side] : [shape.routers];
}

export function coordinatesOf(router: number, sizes: readonly number[]): number[] {
  let rest = router;
  return sizes.map((size) => {
    const coordinate = rest % size;
    rest = (rest - coordinate) / size;
    return coordinate;
  });
}

export function routerAt(coordinates: readonly number[], sizes: readonly number[]): number {
  return coordinates.reduceRight((router, coordinate, axis) => router * sizes[axis] + coordinate, 0);
}

/** The steps between two routers of a flat grid, without wrapping. */
export const gridDistance = (columns: number, a: number, b: number): number =>
  Math.abs((a % columns) - (b % columns)) + Math.abs(Math.floor(a / columns) - Math.floor(b / columns));

/** On a grid, each link leads from a router to the next along `axis`. */
export function linksOf(shape: Shape): (Link & { axis?: number })[] {
  if (shape.type === 'custom') return shape.links;
  const links: (Link & { axis?: number })[] = [];
  for (let from = 0; from < routerCount(shape); from++) {
    if (shape.type === 'complete') {
      for (let to = from + 1; to < shape.routers; to++) links.push({ from, to, twoWay: true });
      continue;
    }
    const at = coordinatesOf(from, shape.sizes);
    shape.sizes.forEach((size, axis) => {
      // Two routers are joined once, not also the other way round.
      if (at[axis] + 1 === size && !wrapsAt(shape, axis)) return;
      links.push({ from, to: routerAt(at.with(axis, (at[axis] + 1) % size), shape.sizes), twoWay: true, axis });
    });
  }
  return links;
}

export const wrapsAt = (shape: Shape, axis: number): boolean =>
  shape.type === 'grid' && shape.wrapped && shape.sizes[axis] > 2;

/** For each router its ports: one for each link, and `local` more, which may differ by router. */
export function portsOf(shape: Shape, local: number | readonly number[]): number[] {
  const neighbours = Array.from({ length: routerCount(shape) }, () => new Set<number>());
  for (const { from, to } of linksOf(shape)) {
    neighbours[from].add(to);
    neighbours[to].add(from);
  }
  return neighbours.map(({ size }, router) => size + (typeof local === 'number' ? local : local[router]));
}
