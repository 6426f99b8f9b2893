import { munkres } from 'munkres';
import type { WorkMeter } from '../../math/work';

export const assignmentWork = (rows: number, columns: number): number => rows * columns * (20 + rows / 32);

/** For each row of `costs` a column of its own, with the least sum. There are at least as many columns as rows. */
export function assign(costs: ArrayLike<number>[], meter: WorkMeter): number[] {
  if (costs.length === 0) return [];
  meter.spend(assignmentWork(costs.length, costs[0].length));
  const columns = new Array<number>(costs.length);
  for (const [row, column] of munkres(costs)) columns[row] = column;
  return columns;
}
