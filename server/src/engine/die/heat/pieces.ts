// Rectangles of given areas, and ways to put them together.
import { hierarchy, treemap, treemapBinary } from 'd3-hierarchy';
import { sumOf, upTo } from '../../math/numbers';
import type { Region } from './grid';

export interface Tile extends Region {
  /** Each component in it, with the share of that component that lies here. The first names the tile. */
  contents: { component: number; share: number }[];
  /** Which of its part's cores, clusters or units it is, from 0. None if it stands for all. */
  unit?: number;
}

/** Something that is still to be placed. */
export interface Piece {
  area: number;
  place(region: Region): Tile[];
}

export const areaOf = ({ x0, y0, x1, y1 }: Region): number => (x1 - x0) * (y1 - y0);

/** The part of a region between two shares of its width or height. */
function cut({ x0, y0, x1, y1 }: Region, direction: 'across' | 'down', from: number, to: number): Region {
  return direction === 'across'
    ? { x0: x0 + from * (x1 - x0), y0, x1: x0 + to * (x1 - x0), y1 }
    : { x0, y0: y0 + from * (y1 - y0), x1, y1: y0 + to * (y1 - y0) };
}

export function sliced(direction: 'across' | 'down', all: Piece[]): Piece {
  const pieces = all.filter(({ area }) => area > 0);
  const area = sumOf(pieces, (piece) => piece.area);
  const place = (region: Region) => {
    let before = 0;
    return pieces.flatMap((piece) => piece.place(cut(region, direction, before / area, (before += piece.area) / area)));
  };
  return { area, place };
}

/** In as many rows as make the cells nearest to square. */
export function inRows(cells: Piece[]): Piece {
  const place = (region: Region) => {
    const tall = (region.y1 - region.y0) / (region.x1 - region.x0);
    const count = Math.min(cells.length, Math.round(Math.sqrt(cells.length * tall)) || 1);
    const start = (row: number) => Math.round((row * cells.length) / count);
    const rows = upTo(count).map((row) => sliced('across', cells.slice(start(row), start(row + 1))));
    return sliced('down', rows).place(region);
  };
  return { area: sumOf(cells, ({ area }) => area), place };
}

/** The tiles that an island adds to its own, by cutting up what surrounds it. */
export const TILES_AROUND_ISLAND = 2;

/**
 * One tile with small pieces set into it, each as near to square as there is room for. As a slice, a small piece would
 * be a sliver, which sheds its heat far too easily.
 */
export function withIslands(ground: Piece, islands: Piece[]): Piece {
  if (islands.length === 0) return ground;
  const area = ground.area + sumOf(islands, (island) => island.area);
  const partOfGround = (own: number): Piece => ({
    area: own,
    place: (region) =>
      ground.place(region).map((tile) => ({
        ...tile,
        contents: tile.contents.map(({ component, share }) => ({ component, share: (share * own) / ground.area })),
      })),
  });
  const place = (region: Region) => {
    const width = region.x1 - region.x0;
    const height = region.y1 - region.y0;
    const [along, athwart] = width > height ? (['across', 'down'] as const) : (['down', 'across'] as const);
    const breadth = Math.sqrt((area * Math.min(width, height)) / Math.max(width, height)) || 0;
    // Each island lies in the middle of a band of its own.
    let left = ground.area;
    const bands = islands.map((island) => {
      const around = Math.max(0, Math.min(left / 2, Math.sqrt(island.area) * breadth - island.area));
      left -= around;
      return sliced(athwart, [partOfGround(around / 2), island, partOfGround(around / 2)]);
    });
    return sliced(along, [...bands, partOfGround(left)]).place(region);
  };
  return { area, place };
}

/** Halves the unit square again and again, keeping the areas in their order. */
export function packed(areas: number[]): Region[] {
  type Node = { area?: number; children?: Node[] };
  const root = hierarchy<Node>({ children: areas.map((area) => ({ area })) }).sum(({ area = 0 }) => area);
  return treemap<Node>()
    .tile(treemapBinary)(root)
    .leaves()
    .map(({ x0, y0, x1, y1 }) => ({ x0, y0, x1, y1 }));
}
