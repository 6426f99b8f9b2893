import { largest, upTo } from '../../math/numbers';

/** [x, y]. A shape is a list of them that touches x = 0 and y = 0; thread i runs on cell i. */
export type GridCell = [number, number];

/** Left and right are exchanged first, if it is mirrored. The rotation is clockwise, in degrees. */
export interface Orientation {
  rotation: number;
  mirrored: boolean;
}

export const AS_WRITTEN: Orientation = { rotation: 0, mirrored: false };

export const extentOf = (cells: readonly GridCell[]): number[] =>
  [0, 1].map((axis) => 1 + largest(cells.map((cell) => cell[axis])));

export function oriented(cells: readonly GridCell[], { rotation, mirrored }: Orientation): GridCell[] {
  const [width] = extentOf(cells);
  let turned = cells.map(([x, y]): GridCell => [mirrored ? width - 1 - x : x, y]);
  for (let angle = 0; angle < rotation; angle += 90) {
    const [, height] = extentOf(turned);
    turned = turned.map(([x, y]) => [height - 1 - y, x]);
  }
  return turned;
}

/** Those that differ in the cells that they cover or, if threads differ, in which thread is where. */
export function distinctOrientations(cells: readonly GridCell[], threadsDiffer: boolean): Orientation[] {
  const all = [false, true].flatMap((mirrored) => upTo(4).map((turns) => ({ rotation: 90 * turns, mirrored })));
  const keys = all.map((orientation) => {
    const names = oriented(cells, orientation).map(String);
    return (threadsDiffer ? names : names.sort()).join(' ');
  });
  return all.filter((_, index) => keys.indexOf(keys[index]) === index);
}
