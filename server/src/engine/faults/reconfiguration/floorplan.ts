// Which routers have a core, and which of those are the spares.
import { leastBy, sumOf, upTo } from '../../math/numbers';
import { columnOf, pairsOf, pointsOf, rowOf, rowsOf, stepsBetween, transposed, without, type FlatGrid } from './grid';

export const SPARE_POSITIONS = ['side', 'middle', 'spread'] as const;
export type SparePosition = (typeof SPARE_POSITIONS)[number];

export interface Floorplan {
  /** The router of each virtual position as designed, before any repair. */
  home: number[];
  spares: number[];
}

export const coresOf = ({ home, spares }: Floorplan): number[] => [...home, ...spares].sort((a, b) => a - b);

/** The other cores stand as near to the top left as `sites`, the routers that may have one, allow. */
export function floorplanAround(grid: FlatGrid, virtual: FlatGrid, sites: number[], spares: number[]): Floorplan {
  const open = new Set(without(sites, spares));
  const ranked = rowsOf(grid)
    .map((row) => row.filter((router) => open.has(router)))
    .filter((row) => row.length > 0)
    .flatMap((row, y) =>
      row.map((router, x) => ({
        router,
        outside: Math.max(0, x + 1 - virtual.columns) + Math.max(0, y + 1 - virtual.rows),
      })),
    )
    .sort((a, b) => a.outside - b.outside);
  const working = ranked.slice(0, pointsOf(virtual)).map(({ router }) => router);
  return { home: arrange(grid, virtual, working), spares };
}

/**
 * At the `side`, spares stand to the right of the other cores and below them, the most central first. The `middle`
 * has the same cores, but each spare halfway along its row or column. `spread` spaces them evenly along the sides,
 * and then sets each further along its line than the last.
 */
export function floorplanFor(
  grid: FlatGrid,
  virtual: FlatGrid,
  sites: number[],
  count: number,
  position: SparePosition,
): Floorplan {
  const { home } = floorplanAround(grid, virtual, sites, []);
  const working = new Set(home);
  const free = without(sites, home);
  const [x, y] = [columnOf, rowOf].map((along) => sumOf(home, (router) => along(grid, router)) / home.length);
  const offCentre = (router: number) => Math.hypot(columnOf(grid, router) - x, rowOf(grid, router) - y);
  const central = free.toSorted((a, b) => offCentre(a) - offCentre(b)).slice(0, count);
  const spares = position === 'spread' ? spaced(grid, virtual, free, count) : central;
  if (position === 'side') return { home, spares: spares.sort((a, b) => a - b) };

  // By router, its position, or SPARE.
  const roles = new Map([...home.entries(), ...spares.map((spare) => [SPARE, spare])].map(([role, at]) => [at, role]));
  const rows = rowsOf(grid).filter((row) => row.some((router) => working.has(router)));
  const inRows = new Set(rows.flat());
  moveSpares(roles, rows, position, (router) => roles.get(router) === SPARE);
  moveSpares(roles, transposed(rowsOf(grid)), position, (router) => !inRows.has(router));
  const byRole = [...roles].sort((a, b) => a[1] - b[1] || a[0] - b[0]).map(([router]) => router);
  return { home: byRole.slice(spares.length), spares: byRole.slice(0, spares.length) };
}

const SPARE = -1;

/** Evenly from the narrowest border round the virtual grid that has enough routers. */
function spaced(grid: FlatGrid, virtual: FlatGrid, free: number[], count: number): number[] {
  const depthOf = (router: number) =>
    Math.max(columnOf(grid, router) - virtual.columns, rowOf(grid, router) - virtual.rows);
  const depth = free.map(depthOf).sort((a, b) => a - b)[count - 1];
  const border = free.filter((router) => depthOf(router) <= depth);
  return upTo(count).map((index) => border[Math.floor(((index + 0.5) * border.length) / count)]);
}

/** Moves spares inwards along their lines. The other cores of a line keep their order. */
function moveSpares(
  roles: Map<number, number>,
  lines: number[][],
  position: SparePosition,
  moves: (router: number) => boolean,
): void {
  const affected = lines.map((line) => line.filter((router) => roles.has(router))).filter((line) => line.some(moves));
  affected.forEach((line, index) => {
    const order = line.filter((router) => !moves(router)).map((router) => roles.get(router) as number);
    const staying = order.length;
    const moving = line.length - order.length;
    for (let spare = moving - 1; spare >= 0; spare--) {
      const along = position === 'middle' ? 0.5 : (spare + (index + 0.5) / affected.length) / moving;
      order.splice(Math.floor(along * (staying + 1)), 0, SPARE);
    }
    line.forEach((router, at) => roles.set(router, order[at]));
  });
}

/** Cuts the routers into rows from the top, or into columns from the left, whichever leaves neighbours nearer. */
function arrange(grid: FlatGrid, virtual: FlatGrid, routers: number[]): number[] {
  const byRow = (a: number, b: number) => a - b;
  const byColumn = (a: number, b: number) => columnOf(grid, a) - columnOf(grid, b) || a - b;
  const cut = (lines: number, outer: typeof byRow, inner: typeof byRow) => {
    const sorted = routers.toSorted(outer);
    const length = routers.length / lines;
    return upTo(lines).map((line) => sorted.slice(line * length, (line + 1) * length).sort(inner));
  };
  const maps = [cut(virtual.rows, byRow, byColumn).flat(), transposed(cut(virtual.columns, byColumn, byRow)).flat()];
  const pairs = pairsOf(virtual);
  return leastBy(maps, (map) => sumOf(pairs, ([a, b]) => stepsBetween(grid, map[a], map[b])));
}
