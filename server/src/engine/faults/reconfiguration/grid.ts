import { upTo } from '../../math/numbers';
import { gridDistance, linksOf, type Shape } from '../../network/topology/topology';

/** A flat mesh or torus. Its points are numbered in row order. */
export interface FlatGrid {
  columns: number;
  rows: number;
  wrapped: boolean;
}

export const pointsOf = ({ columns, rows }: FlatGrid): number => columns * rows;

export const columnOf = ({ columns }: FlatGrid, point: number): number => point % columns;

export const rowOf = ({ columns }: FlatGrid, point: number): number => Math.floor(point / columns);

export const fitsIn = (inner: FlatGrid, outer: FlatGrid): boolean =>
  inner.columns <= outer.columns && inner.rows <= outer.rows;

/** Undefined for any other shape. */
export function gridOf(shape: Shape | undefined): FlatGrid | undefined {
  if (shape?.type !== 'grid' || shape.sizes.length !== 2) return undefined;
  return { columns: shape.sizes[0], rows: shape.sizes[1], wrapped: shape.wrapped };
}

/** Each pair of neighbours once. */
export function pairsOf({ columns, rows, wrapped }: FlatGrid): [number, number][] {
  return linksOf({ type: 'grid', sizes: [columns, rows], wrapped }).map(({ from, to }) => [from, to]);
}

/** The points of each row, from the top. */
export const rowsOf = ({ columns, rows }: FlatGrid): number[][] =>
  upTo(rows).map((row) => upTo(columns).map((column) => row * columns + column));

/** Lines of equal length, read the other way. */
export const transposed = <T>(lines: T[][]): T[][] => lines[0].map((_, index) => lines.map((line) => line[index]));

/** Steps along rows and columns, without wrapping. */
export const stepsBetween = ({ columns }: FlatGrid, a: number, b: number): number => gridDistance(columns, a, b);

export function without(points: number[], others: number[]): number[] {
  const gone = new Set(others);
  return points.filter((point) => !gone.has(point));
}
