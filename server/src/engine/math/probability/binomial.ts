// Every function takes both p and q = 1 − p, since whichever is near 0 cannot be recovered from the other.

/** The chance of exactly `k` events in `n` trials, by the saddle-point form of Loader (2000). */
export function binomialExactly(k: number, n: number, p: number, q: number): number {
  if (k < 0 || k > n) return 0;
  if (k === 0) return power(q, p, n);
  if (k === n) return power(p, q, n);
  if (k === 1) return n * p * power(q, p, n - 1);
  if (p === 0 || q === 0) return 0;
  const stirling = stirlingError(n) - stirlingError(k) - stirlingError(n - k);
  return Math.exp(stirling - deviance(k, n * p) - deviance(n - k, n * q)) * Math.sqrt(n / (2 * Math.PI * k * (n - k)));
}

/** The chance of at most `k` events. It keeps its digits far into the lower tail. */
export function binomialAtMost(k: number, n: number, p: number, q: number): number {
  if (k < 0) return 0;
  if (k >= n) return 1;
  return k < n * p ? lowerTail(k, n, p, q) : 1 - lowerTail(n - k - 1, n, q, p);
}

/** The chance of more than `k` events. It keeps its digits far into the upper tail. */
export function binomialAbove(k: number, n: number, p: number, q: number): number {
  return binomialAtMost(n - k - 1, n, q, p);
}

/** The chances of 0 to at most `limit` events, ending early where the upper tail is negligible. */
export function binomialDistribution(n: number, p: number, q: number, limit: number): number[] {
  const last = Math.min(n, limit);
  const peak = Math.min(last, Math.floor((n + 1) * p));
  const chances = new Array<number>(peak + 1).fill(0);
  chances[peak] = binomialExactly(peak, n, p, q);
  for (let k = peak; k > 0 && chances[k] > 0; k--) chances[k - 1] = (chances[k] * k * q) / ((n - k + 1) * p);
  for (let k = peak; k < last && chances[k] > NEGLIGIBLE_TAIL * chances[peak]; k++) {
    chances.push((chances[k] * (n - k) * p) / ((k + 1) * q));
  }
  return chances;
}

/** Work units for one call of `binomialAtMost`, which walks a few standard deviations. */
export function binomialWork(n: number, p: number): number {
  return 60 + 10 * Math.sqrt(n * p);
}

/** Relative to a distribution's peak. Summed over ten million parts it still leaves 15 digits. */
export const NEGLIGIBLE_TAIL = 1e-22;

function lowerTail(k: number, n: number, p: number, q: number): number {
  let term = binomialExactly(k, n, p, q);
  let total = term;
  for (let i = k; i > 0 && term > 1e-17 * total; i--) {
    term *= (i * q) / ((n - i + 1) * p);
    total += term;
  }
  return total;
}

function power(base: number, complement: number, exponent: number): number {
  if (exponent <= 2) return exponent === 0 ? 1 : exponent === 1 ? base : base * base;
  return Math.exp(exponent * (complement < 0.5 ? Math.log1p(-complement) : Math.log(base)));
}

const SMALL_STIRLING_ERRORS = Array.from({ length: 16 }, (_, n) => {
  let factorial = 1;
  for (let i = 2; i <= n; i++) factorial *= i;
  return Math.log(factorial / (Math.sqrt(2 * Math.PI * n) * (n / Math.E) ** n));
});

/** ln n! less Stirling's approximation of it. */
function stirlingError(n: number): number {
  if (n < SMALL_STIRLING_ERRORS.length) return SMALL_STIRLING_ERRORS[n];
  const square = n * n;
  return (1 / 12 - (1 / 360 - (1 / 1260 - (1 / 1680 - 1 / 1188 / square) / square) / square) / square) / n;
}

/** x·ln(x / mean) + mean − x, in a form that does not cancel near the mean. */
function deviance(x: number, mean: number): number {
  const excess = x - mean;
  return x * Math.log1p(excess / mean) - excess;
}
