// Row rippling and column stealing (Zhang et al. 2009), and its use on the most compact cores (Qi et al. 2020).
import { leastBy, sumOf, upTo } from '../../math/numbers';
import type { VirtualGridCost } from './factors';
import { columnOf, rowsOf, stepsBetween, transposed } from './grid';
import type { PhysicalNetwork } from './physical-network';

/** The best of rippling from the top and from the bottom; and from either side, where there are spare rows. */
export function rrcs(gridCost: VirtualGridCost, cores: number[]): number[] {
  const { physical, virtual } = gridCost;
  const bothWays = (lines: number[][], count: number, length: number) => {
    const chosen = fullestLines(lines, cores, count);
    const mirrored = chosen.map((line) => lines.length - 1 - line).reverse();
    return [
      ripple(physical, lines, chosen, length, cores),
      ripple(physical, lines.toReversed(), mirrored, length, cores).reverse(),
    ];
  };
  const rows = rowsOf(physical.grid);
  const maps = [
    ...bothWays(rows, virtual.rows, virtual.columns),
    ...(rows.length > virtual.rows ? bothWays(transposed(rows), virtual.columns, virtual.rows).map(transposed) : []),
  ];
  return leastBy(
    maps.map((lines) => lines.flat()),
    (map) => gridCost.factorsOf(map).um,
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
  physical: PhysicalNetwork,
  lines: number[][],
  chosen: number[],
  length: number,
  cores: number[],
): number[][] {
  const free = new Set(cores);
  physical.meter.spend(60 * physical.size);
  return chosen.map((index) => {
    const line = lines[index];
    const holes = line.filter((router) => !free.has(router));
    // The line's spares make up for its last holes.
    const unmet = new Set(holes.slice(0, Math.max(0, holes.length - (line.length - length))));
    const places = line.filter((router) => free.has(router) || unmet.has(router)).slice(0, length);
    for (const router of places) free.delete(router);
    return places.map((router) => {
      if (!unmet.has(router)) return router;
      physical.meter.spend(10 * free.size);
      const along = line.indexOf(router);
      const beneath = lines.slice(index + 1).find((later) => free.has(later[along]))?.[along];
      const stolen = beneath ?? leastBy([...free], (core) => stepsBetween(physical.grid, router, core));
      free.delete(stolen);
      return stolen;
    });
  });
}

/** The better of rippling over all cores, and over the most compact ones alone. */
export function amdRrcs(gridCost: VirtualGridCost, cores: number[]): number[] {
  const choices = [cores, compactCores(gridCost.physical, cores, gridCost.positions)];
  return leastBy(
    choices.map((some) => rrcs(gridCost, some)),
    (map) => gridCost.factorsOf(map).um,
  );
}

/** Drops the core farthest from the rest until `count` are left; of equals, the rightmost and then the lowest. */
export function compactCores(physical: PhysicalNetwork, cores: number[], count: number): number[] {
  physical.meter.spend(3 * cores.length ** 2);
  const left = cores.toSorted((a, b) => columnOf(physical.grid, b) - columnOf(physical.grid, a) || b - a);
  const distances = new Int32Array(physical.size);
  for (const core of left) distances[core] = sumOf(left, (other) => physical.hopsBetween(core, other));
  while (left.length > count) {
    physical.meter.spend(10 * left.length);
    const farthest = leastBy(left, (core) => -distances[core]);
    left.splice(left.indexOf(farthest), 1);
    for (const core of left) distances[core] -= physical.hopsBetween(core, farthest);
  }
  return left.sort((a, b) => a - b);
}
