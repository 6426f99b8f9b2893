import { largest } from '../numbers';
import type { WorkMeter } from '../work';
import { NEGLIGIBLE_TAIL } from './binomial';

// A distribution lists the chances of the counts 0, 1, 2, …. Counts past `limit` are of no interest and are left out.

/** The distribution of the sum of two independent counts. */
export function convolve(a: readonly number[], b: readonly number[], limit: number, meter: WorkMeter): number[] {
  const length = Math.max(0, Math.min(a.length + b.length - 1, limit + 1));
  const result = new Array<number>(length).fill(0);
  meter.spend(40 + length);
  for (let i = 0; i < Math.min(a.length, length); i++) {
    if (a[i] === 0) continue;
    const end = Math.min(b.length, length - i);
    for (let j = 0; j < end; j++) result[i + j] += a[i] * b[j];
    meter.spend(end);
  }
  return withoutUpperTail(result);
}

/** The distribution of the sum of `copies` independent counts that each follow `single`. */
export function convolvePower(single: readonly number[], copies: number, limit: number, meter: WorkMeter): number[] {
  if (copies === 0) return [1];
  if (copies === 1) return single.slice(0, limit + 1);
  const last = Math.min(limit, copies * (single.length - 1));
  // Past `copies + 1` the recurrence has negative terms, which would cancel.
  if (last <= copies + 1 && single[0] > 1 / RESCALE) return powerByRecurrence(single, copies, last, meter);
  const half = convolvePower(single, Math.floor(copies / 2), limit, meter);
  const square = convolve(half, half, limit, meter);
  return copies % 2 === 0 ? square : convolve(square, single, limit, meter);
}

const RESCALE = 1e100;

/** The recurrence of De Pril (1985). It takes time in proportion to `last`, however many copies there are. */
function powerByRecurrence(single: readonly number[], copies: number, last: number, meter: WorkMeter): number[] {
  const chances = [1];
  // The chance of 0 can underflow long before the chances that matter, so the scale is kept as a logarithm.
  let logScale = copies * Math.log(single[0]);
  let first = 0;
  meter.spend(60 + last * (single.length + 4));
  for (let count = 1; count <= last; count++) {
    let total = 0;
    for (let j = Math.min(count, single.length - 1); j > 0; j--) {
      total += ((copies + 1) * j - count) * single[j] * chances[count - j];
    }
    chances.push(total / (count * single[0]));
    if (chances[count] < RESCALE) continue;
    const divisor = chances[count];
    for (let i = first; i <= count; i++) chances[i] /= divisor;
    while (chances[first] === 0) first++;
    logScale += Math.log(divisor);
  }
  const halfScale = Math.exp(logScale / 2);
  for (let i = first; i <= last; i++) chances[i] = chances[i] * halfScale * halfScale;
  return withoutUpperTail(chances);
}

// Higher counts of defects never help, so a negligible upper tail is negligible in every result, however small.
function withoutUpperTail(chances: number[]): number[] {
  const peak = largest(chances);
  while (chances.length > 1 && chances[chances.length - 1] <= NEGLIGIBLE_TAIL * peak) chances.pop();
  return chances;
}
