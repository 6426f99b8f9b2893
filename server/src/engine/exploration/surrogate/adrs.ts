// How far one front is from another.
import { sumOf } from '../../math/numbers';
import type { Point } from './study';

/**
 * The average distance from a reference set, as Palermo, Silvano and Zaccaria (2009) use it: for each point of the true
 * front, the share by which the nearest point found is worse in its worst objective. Infinite if none was found.
 */
export function adrs(reference: readonly Point[], found: readonly Point[]): number {
  return sumOf(reference, (point) => Math.max(0, lead(point, found))) / Math.max(1, reference.length);
}

/** The share by which a point is ahead of a front. It is negative if the point is behind. */
export function lead(point: Point, front: readonly Point[]): number {
  let least = Infinity;
  for (const other of front) {
    let worst = -Infinity;
    for (let objective = 0; objective < point.length; objective++) {
      const behind = other[objective] - point[objective];
      worst = Math.max(worst, behind === 0 ? 0 : behind / Math.abs(point[objective]));
    }
    least = Math.min(least, worst);
  }
  return least;
}

/** That of the foremost of a setting's designs, kept within ±1 so that leads can be averaged and compared. */
export function greatestLead(points: readonly Point[], front: readonly Point[]): number {
  let most = -1;
  for (const point of points) most = Math.max(most, lead(point, front));
  return Math.min(1, most);
}
