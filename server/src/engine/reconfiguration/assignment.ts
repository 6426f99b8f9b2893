import { munkres } from 'munkres';
import { sum, sumOf, upTo } from '../numbers';
import type { WorkMeter } from '../work';
import type { Goal } from './factors';
import { columnOf, rowOf } from './grid';

export const assignmentWork = (rows: number, columns: number): number => rows * columns * (20 + rows / 32);

/** For each row of `costs` a column of its own, with the least sum. There are at least as many columns as rows. */
export function assign(costs: ArrayLike<number>[], meter: WorkMeter): number[] {
  if (costs.length === 0) return [];
  meter.spend(assignmentWork(costs.length, costs[0].length));
  const columns = new Array<number>(costs.length);
  for (const [row, column] of munkres(costs)) columns[row] = column;
  return columns;
}

/**
 * Lays the virtual grid over the cores, and gives each position a core so that the squared offsets are least. With a
 * `stretch` of 1 it covers all of them; with 0 its neighbours are one hop apart. `shift` moves it off their centre.
 */
export function overlaidMap(goal: Goal, cores: number[], stretch: number, shift = [0, 0]): number[] {
  const { fabric, virtual, positions } = goal;
  const [across, down] = [columnOf, rowOf].map((along, axis) => {
    const [real, count] = [cores.map((core) => along(fabric.grid, core)), along(virtual, positions - 1) + 1];
    const centre = sum(real) / real.length;
    // A line of n points has a variance of (n² − 1) / 12.
    const covering = Math.sqrt(12 * (sumOf(real, (at) => (at - centre) ** 2) / real.length) + 1) / count;
    const pitch = covering < 1 ? covering : 1 + stretch * (covering - 1);
    const wanted = upTo(positions).map((at) => centre + shift[axis] + pitch * (along(virtual, at) - (count - 1) / 2));
    return { real, wanted };
  });
  // Whole costs keep rounding out of the solver's comparisons.
  const costs = upTo(positions).map((position) =>
    cores.map((_, core) => {
      const [x, y] = [across.real[core] - across.wanted[position], down.real[core] - down.wanted[position]];
      return Math.round(1024 * (x * x + y * y));
    }),
  );
  return assign(costs, fabric.meter).map((core) => cores[core]);
}
