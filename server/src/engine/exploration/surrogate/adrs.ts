// How far one front is from another.
import { sumOf } from '../../math/numbers';
import type { ObjectivePoint } from './study';

/** Work units for the comparison of two points in `lead`. */
export const LEAD_WORK = 4;

/**
 * The average distance from a reference set, as Palermo, Silvano and Zaccaria (2009) use it: for each point of the true
 * front, the share by which the nearest point found is worse in its worst objective. Infinite if none was found.
 */
export function adrs(reference: readonly ObjectivePoint[], found: readonly ObjectivePoint[]): number {
  return sumOf(reference, (point) => Math.max(0, lead(point, found))) / Math.max(1, reference.length);
}

/** The share by which a point is ahead of a front. It is negative if the point is behind. */
export function lead(point: ObjectivePoint, front: readonly ObjectivePoint[]): number {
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

/** The greatest lead among a setting's designs, kept within ±1 so that leads can be averaged and compared. */
export function greatestLead(points: readonly ObjectivePoint[], front: readonly ObjectivePoint[]): number {
  let most = -1;
  for (const point of points) most = Math.max(most, lead(point, front));
  return Math.min(1, most);
}
