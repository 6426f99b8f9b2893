// The delay of the slowest of many paths: Bowman's FMAX model, as Markovskiy (2009, section 2.2.1) gives it.
import erfc from '@stdlib/math-base-special-erfc';
import { bisect, largest, sumOf, upTo } from '../../math/numbers';
import { gaussRule } from '../../math/probability/gauss-rule';
import type { WorkMeter } from '../../math/work';

/** Like paths, whose delays are normal and independent of each other. */
export interface Paths {
  count: number;
  mean: number;
  deviation: number;
}

interface Gate {
  delay: number;
  /** σ / μ. */
  variation: number;
  /** Between any two gates of one path. */
  correlation: number;
}

/** A correlation of 1 gives equation 2.7, and one of 0 equation 2.8. Wires are taken not to vary. */
export function pathsOf({ delay, variation, correlation }: Gate, depth: number, count: number, wireDelay = 0): Paths {
  const relative = variation * Math.sqrt(correlation + (1 - correlation) / depth);
  return { count, mean: depth * delay + wireDelay, deviation: depth * delay * relative };
}

interface RouterStages {
  bufferFlits: number;
  flitBits: number;
  /** In gate delays. */
  senseAmplifier: number;
  ports: number;
  repeaters: number;
  wireDelay: number;
}

export function routerPaths(gate: Gate, router: RouterStages): Record<'buffer' | 'crossbar' | 'link', Paths> {
  const { bufferFlits, flitBits, senseAmplifier, ports, repeaters, wireDelay } = router;
  return {
    buffer: pathsOf(gate, Math.log2(bufferFlits) + senseAmplifier, Math.max(bufferFlits, flitBits)),
    crossbar: pathsOf(gate, Math.log2(ports), ports ** 2),
    link: pathsOf(gate, repeaters, flitBits, wireDelay),
  };
}

/** e^−600 is as good as never, and its products still have all their digits. */
const HOPELESS = 600;

/** −ln of the chance that every path is done within `period`. */
export function slowHazard(all: readonly Paths[], period: number): number {
  const hazard = sumOf(all, ({ count, mean, deviation }) => {
    if (deviation === 0) return period >= mean * (1 - 1e-12) ? 0 : Infinity;
    const z = (period - mean) / deviation;
    const tail = erfc(Math.abs(z) / Math.SQRT2) / 2;
    return -count * (z > 0 ? Math.log1p(-tail) : Math.log(tail));
  });
  return Math.min(HOPELESS, hazard);
}

/** The slowest of up to 10¹² paths lies within so many of a path's deviations from its mean. */
const REACH = { below: 8.5, above: 11.5 };

/** The periods between which the slowest path all but surely ends. */
export const periodRange = (all: readonly Paths[]): [number, number] => [
  largest(all.map(({ mean, deviation }) => mean - REACH.below * deviation)),
  largest(all.map(({ mean, deviation }) => mean + REACH.above * deviation)),
];

export const nominalDelay = (all: readonly Paths[]): number => largest(all.map(({ mean }) => mean));

export interface Delay {
  nominal: number;
  mean: number;
  deviation: number;
}

/** In a path's deviations. */
const PANEL_WIDTH = 0.25;
const RULE = gaussRule(6, 0);

/** The moments of equation 2.9's density, from the chance that it is exceeded. */
export function slowestDelay(all: readonly Paths[], meter: WorkMeter): Delay {
  const steps = upTo((REACH.below + REACH.above) / PANEL_WIDTH + 1).map((step) => step * PANEL_WIDTH - REACH.below);
  const start = all.reduce((most, { mean, deviation }) => Math.max(most, mean - REACH.below * deviation), -Infinity);
  const edges = all.flatMap(({ mean, deviation }) => steps.map((z) => Math.max(start, mean + z * deviation)));
  edges.sort((a, b) => a - b);
  let first = 0;
  let second = 0;
  for (let panel = 1; panel < edges.length; panel++) {
    const width = edges[panel] - edges[panel - 1];
    for (const { point, weight } of width > 0 ? RULE : []) {
      meter.spend(30 * all.length);
      const period = edges[panel - 1] + point * width;
      const exceeded = -Math.expm1(-slowHazard(all, period)) * weight * width;
      first += exceeded;
      second += 2 * (period - start) * exceeded;
    }
  }
  return { nominal: nominalDelay(all), mean: start + first, deviation: Math.sqrt(Math.max(0, second - first ** 2)) };
}

/** The least period, to nine digits, at which a chance that grows with it is `share`. Infinity if there is none. */
export function periodFor(chanceAt: (period: number) => number, share: number, [low, high]: [number, number]): number {
  // The last halvings round to the same few periods, and a chance may be dear.
  const known = new Map<number, boolean>();
  const rounded = (period: number) => Number(period.toPrecision(9));
  const isEnough = (period: number) => {
    const at = rounded(period);
    const enough = known.get(at) ?? chanceAt(at) >= share;
    known.set(at, enough);
    return enough;
  };
  const longest = high * (1 + 1e-6);
  return isEnough(longest) ? rounded(bisect(longest, low * (1 - 1e-6), isEnough)) : Infinity;
}
