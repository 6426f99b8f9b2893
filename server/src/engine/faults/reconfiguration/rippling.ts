// Row rippling and column stealing (Zhang et al. 2009), and its use on the most compact cores (Qi et al. 2020).
import { leastBy, sumOf, upTo } from '../../math/numbers';
import type { Fabric } from './fabric';
import type { Goal } from './factors';
import { columnOf, rowsOf, stepsBetween, transposed } from './grid';

/** The best of rippling from the top and from the bottom; and from either side, where there are spare rows. */
export function rrcs(goal: Goal, cores: number[]): number[] {
  const { fabric, virtual } = goal;
  const bothWays = (lines: number[][], count: number, length: number) => {
    const chosen = fullestLines(lines, cores, count);
    const mirrored = chosen.map((line) => lines.length - 1 - line).reverse();
    return [
      ripple(fabric, lines, chosen, length, cores),
      ripple(fabric, lines.toReversed(), mirrored, length, cores).reverse(),
    ];
  };
  const rows = rowsOf(fabric.grid);
  const maps = [
    ...bothWays(rows, virtual.rows, virtual.columns),
    ...(rows.length > virtual.rows ? bothWays(transposed(rows), virtual.columns, virtual.rows).map(transposed) : []),
  ];
  return leastBy(
    maps.map((lines) => lines.flat()),
    (map) => goal.factorsOf(map).um,
  );
}

/** The run of `count` lines that holds the most cores; of equals, the first. */
function fullestLines(lines: number[][], cores: number[], count: number): number[] {
  const good = new Set(cores);
  const held = lines.map((line) => line.filter((router) => good.has(router)).length);
  const runs = upTo(lines.length - count + 1).map((first) => upTo(count).map((step) => first + step));
  return leastBy(runs, (run) => -sumOf(run, (line) => held[line]));
}

/** Makes a virtual line of `length` cores from each of the `chosen` lines in turn, stealing from later lines. */
export function ripple(
  fabric: Fabric,
  lines: number[][],
  chosen: number[],
  length: number,
  cores: number[],
): number[][] {
  const free = new Set(cores);
  fabric.meter.spend(60 * fabric.size);
  return chosen.map((index) => {
    const line = lines[index];
    const holes = line.filter((router) => !free.has(router));
    // The line's spares make up for its last holes.
    const unmet = new Set(holes.slice(0, Math.max(0, holes.length - (line.length - length))));
    const places = line.filter((router) => free.has(router) || unmet.has(router)).slice(0, length);
    for (const router of places) free.delete(router);
    return places.map((router) => {
      if (!unmet.has(router)) return router;
      fabric.meter.spend(10 * free.size);
      const along = line.indexOf(router);
      const beneath = lines.slice(index + 1).find((later) => free.has(later[along]))?.[along];
      const stolen = beneath ?? leastBy([...free], (core) => stepsBetween(fabric.grid, router, core));
      free.delete(stolen);
      return stolen;
    });
  });
}

/** The better of rippling over all cores, and over the most compact ones alone. */
export function amdRrcs(goal: Goal, cores: number[]): number[] {
  const choices = [cores, compactCores(goal.fabric, cores, goal.positions)];
  return leastBy(
    choices.map((some) => rrcs(goal, some)),
    (map) => goal.factorsOf(map).um,
  );
}

/** Drops the core farthest from the rest until `count` are left; of equals, the rightmost and then the lowest. */
export function compactCores(fabric: Fabric, cores: number[], count: number): number[] {
  fabric.meter.spend(3 * cores.length ** 2);
  const left = cores.toSorted((a, b) => columnOf(fabric.grid, b) - columnOf(fabric.grid, a) || b - a);
  const distances = new Int32Array(fabric.size);
  for (const core of left) distances[core] = sumOf(left, (other) => fabric.hopsBetween(core, other));
  while (left.length > count) {
    fabric.meter.spend(10 * left.length);
    const farthest = leastBy(left, (core) => -distances[core]);
    left.splice(left.indexOf(farthest), 1);
    for (const core of left) distances[core] -= fabric.hopsBetween(core, farthest);
  }
  return left.sort((a, b) => a - b);
}
