import { expect } from 'vitest';

/** An infinite value is near only to itself, and NaN to nothing. */
export function expectNear(actual, expected, relative = 1e-9, absolute = 0) {
  const message = `${actual} should be near ${expected}`;
  if (Math.abs(expected) === Infinity) return expect(actual, message).toBe(expected);
  const tolerance = relative * Math.abs(expected) + absolute;
  expect(tolerance, `${message}, within a finite tolerance`).toBeLessThan(Infinity);
  // Arithmetic would take null for 0.
  expect(actual, message).toBeTypeOf('number');
  expect(Math.abs(actual - expected), message).toBeLessThanOrEqual(tolerance);
}

export function choose(n, k) {
  let ways = 1;
  for (let i = 1; i <= k; i++) ways = (ways * (n - k + i)) / i;
  return ways;
}

/** The chance that at least `needed` of `needed + spares` units work. */
export function enough(unitYield, needed, spares) {
  let chance = 0;
  for (let dead = 0; dead <= spares; dead++)
    chance += choose(needed + spares, dead) * (1 - unitYield) ** dead * unitYield ** (needed + spares - dead);
  return chance;
}
