import { expect } from 'vitest';

export function expectNear(actual, expected, relative = 1e-9, absolute = 0) {
  expect(Math.abs(actual - expected), `${actual} should be near ${expected}`).toBeLessThanOrEqual(
    relative * Math.abs(expected) + absolute,
  );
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
