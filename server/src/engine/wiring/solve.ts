import { groupBy } from '../groups';
import { largest, sumOf, upTo } from '../numbers';
import type { WorkMeter } from '../work';
import { approximate } from './approximation';
import { Mixer, TOLERANCE, type Mix } from './column-generation';
import type { Fabric, Usage } from './fabric';
import type { Aim } from './master';
import type { Limit, Pair, WiringProblem } from './problem';
import { Router } from './router';

export interface Point {
  power: number;
  latency: number;
}

export interface Wired extends Point {
  outcome: 'wired';
  /** On what is minimised. */
  lowerBound: number;
  /** The least that any method found. */
  bestValue: number;
  /** `price` is what a unit more of the limit saves at most. */
  limits: (Exclude<Limit, { kind: 'latency' }> & { use: number; bound: number; price: number })[];
  /** By link that carries anything, the Gbit/s on each style, both ways together. */
  links: { link: number; rates: number[] }[];
  bottleneck?: Bottleneck;
}

/** Savings are in the unit of what is minimised, and come from solving again. */
interface Bottleneck {
  /** The full cut or card where more room saves the most. */
  limit: number;
  /** With a µm or a pin more there, and with that on every limit of its kind. */
  savedThere: number;
  savedEverywhere: number;
  /** The bound at which no limit of its kind is in the way, and the value then. */
  ample: number;
  valueThen: number;
}

/** The least bound on one kind of limit that makes a wiring possible. */
export interface Remedy {
  limit: Limit;
  needed: number;
  /** False if the work ran out first, so that less may do. */
  least: boolean;
}

export interface Unwired {
  outcome: 'infeasible';
  /** The limits that cannot all be kept, the most to blame first. */
  culprits: Limit[];
  /** Each list is enough by itself. */
  remedies: Remedy[][];
}

export type Wiring =
  Wired | Unwired | { outcome: 'hopeless'; pairs: (Pair & { latency: number })[] } | { outcome: 'undecided' };

export const aimOf = ({ minimize }: WiringProblem): Aim =>
  minimize === 'power' ? { power: 1, latency: 0 } : { power: 0, latency: 1 };

export const pointOf = ({ power, use }: Usage): Point => ({ power, latency: use[use.length - 1] });

/** With a `tolerance`, the wiring is the approximation scheme's. Feasibility and the bottleneck are exact either way. */
export function solveWiring(
  problem: WiringProblem,
  tolerance: number | undefined,
  work: number,
  meter: WorkMeter,
): Wiring {
  const router = new Router(problem, meter);
  const pairs = router.hopeless();
  if (pairs.length > 0)
    return {
      outcome: 'hopeless',
      pairs: pairs.sort((a, b) => Number(a.latency < b.latency) - Number(a.latency > b.latency)).slice(0, 1e4),
    };
  const [{ fabric }, mixer, aim] = [router, new Mixer(router), aimOf(problem)];
  const exact = mixer.optimize(aim, fabric.bounds, { end: meter.spent + work });
  if (!exact) return diagnose(mixer, work);

  const bottleneck = bottleneckOf(mixer, exact, work / 4);
  const estimate =
    tolerance !== undefined && exact.value > 0 && approximate(router, aim, tolerance, meter.spent + work);
  const found = estimate || exact;
  return {
    outcome: 'wired',
    ...pointOf(found),
    lowerBound: found.bound,
    bestValue: exact.value,
    limits: fabric.limits.flatMap((limit, index) =>
      limit.kind === 'latency'
        ? []
        : [
            {
              ...limit,
              use: found.use[index],
              bound: fabric.bounds[index],
              price: isFull(fabric, exact, index) ? exact.prices[index] : 0,
            },
          ],
    ),
    links: linkRates(fabric, found.flow),
    bottleneck,
  };
}

const isFull = ({ bounds }: Fabric, { use }: Mix, limit: number) => use[limit] >= bounds[limit] * (1 - 1e-5);

function linkRates({ graph, styles }: Fabric, flow: Float64Array): Wired['links'] {
  const links = new Map<number, number[]>();
  flow.forEach((amount, arc) => {
    if (amount === 0) return;
    const link = graph.link[Math.floor(arc / styles)];
    const rates = links.get(link) ?? new Array<number>(styles).fill(0);
    links.set(link, rates);
    rates[arc % styles] += amount;
  });
  return [...links].map(([link, rates]) => ({ link, rates })).sort((a, b) => a.link - b.link);
}

/** The finite limits, by the property that sets them: the cuts, each connector's cards, and the latency. */
function kindsOf({ limits, bounds }: Fabric): number[][] {
  const finite = upTo(limits.length).filter((index) => bounds[index] < Infinity);
  const kinds = groupBy(finite, (index) => {
    const limit = limits[index];
    return limit.kind === 'pins' ? limit.connector : limit.kind;
  });
  return [...kinds.values()];
}

function bottleneckOf(mixer: Mixer, mix: Mix, work: number): Bottleneck | undefined {
  const { fabric, meter } = mixer.router;
  const { bounds, limits, problem } = fabric;
  const worth = (limit: number) => mix.prices[limit] * bounds[limit];
  const full = upTo(limits.length - 1).filter((limit) => isFull(fabric, mix, limit) && worth(limit) > 1e-6 * mix.value);
  // A difference of two values means nothing unless both are exact.
  const isExact = (one?: Mix): one is Mix => one !== undefined && one.value - one.bound <= 10 * TOLERANCE * one.value;
  if (full.length === 0 || !isExact(mix)) return undefined;
  const widened = (some: number[], by: number) => {
    const wider = bounds.map((bound, index) => bound + (some.includes(index) ? by : 0));
    const other = mixer.optimize(aimOf(problem), wider, { end: meter.spent + work });
    const saved = other && mix.value - other.value > 2 * TOLERANCE * mix.value ? mix.value - other.value : 0;
    return isExact(other) ? { ...other, saved } : undefined;
  };
  // Where cuts are full together, a price may promise more than its cut alone gives. Then the next ones are tried.
  const ranked = full.sort((a, b) => Number(worth(b).toPrecision(4)) - Number(worth(a).toPrecision(4)));
  const kind = kindsOf(fabric).find((some) => some.includes(ranked[0])) as number[];
  let there: { limit: number; saved: number } | undefined;
  for (const limit of ranked.filter((one) => kind.includes(one)).slice(0, 4)) {
    if (there && there.saved > 0.99 * mix.prices[limit]) break;
    const other = widened([limit], 1);
    if (other && (!there || other.saved > 1.01 * there.saved)) there = { limit, saved: other.saved };
  }
  const [everywhere, free] = [widened(kind, 1), widened(kind, Infinity)];
  if (!there || !everywhere || !free) return undefined;
  const ample = largest(kind.map((index) => free.use[index]));
  return {
    limit: there.limit,
    savedThere: there.saved,
    savedEverywhere: everywhere.saved,
    ample,
    valueThen: free.value,
  };
}

function diagnose(mixer: Mixer, work: number): Wiring {
  const { fabric, meter } = mixer.router;
  const { bounds, limits } = fabric;
  const kinds = kindsOf(fabric);
  const stretch = (some: number[]) => mixer.leastStretch(bounds, some, { end: meter.spent + work / 2 });
  const together = stretch(kinds.flat());
  if (!together || together.bound <= 1) return { outcome: 'undecided' };

  const remedy = (kind: number[], { use, value, bound }: Mix): Remedy => ({
    least: value - bound <= 1e-5 * value,
    limit: limits[kind[0]],
    needed: largest(kind.map((limit) => use[limit])),
  });
  const alone = kinds.flatMap((kind) => {
    const mix = kinds.length === 1 ? together : stretch(kind);
    return mix ? [[remedy(kind, mix)]] : [];
  });
  const jointly = kinds
    .map((kind) => remedy(kind, together))
    .filter(({ needed }, index) => needed > bounds[kinds[index][0]]);
  const blame = (limit: number) => together.prices[limit] * bounds[limit];
  const total = sumOf(kinds.flat(), blame);
  const culprits = kinds
    .flat()
    .filter((limit) => blame(limit) > 1e-4 * total && together.use[limit] > bounds[limit])
    .sort((a, b) => blame(b) - blame(a));
  return {
    outcome: 'infeasible',
    culprits: culprits.map((limit) => limits[limit]),
    remedies: alone.length > 0 ? alone : [jointly],
  };
}

/**
 * Points of least power against latency, fastest first, with the bound on the mean latency lifted. Each next one is
 * the furthest below the longest chord (Aneja and Nair 1979). Empty if there is no wiring.
 */
export function tradeOff(problem: WiringProblem, count: number, work: number, meter: WorkMeter): Point[] {
  const router = new Router({ ...problem, maxLatency: undefined }, meter);
  if (router.hopeless().length > 0) return [];
  const mixer = new Mixer(router);
  const at = (aim: Aim) => {
    const mix = mixer.optimize(aim, router.fabric.bounds, { end: meter.spent + work / count, gap: 1e-4 });
    return mix && pointOf(mix);
  };
  const frugal = at({ power: 1, latency: 0 });
  const fast = frugal && at({ power: 1e-3 * (frugal.latency / (frugal.power || 1)), latency: 1 });
  if (!frugal || !fast || fast.latency >= frugal.latency * (1 - 1e-4)) return frugal ? [frugal] : [];
  const [points, chords] = [[fast, frugal], [[fast, frugal]]];
  for (let solved = 2; solved < count && chords.length > 0; solved++) {
    chords.sort(
      ([a, b], [c, d]) => (a.power - b.power) * (b.latency - a.latency) - (c.power - d.power) * (d.latency - c.latency),
    );
    const [left, right] = chords.pop() as Point[];
    const slope = Math.max(0, (left.power - right.power) / (right.latency - left.latency));
    const point = at({ power: 1, latency: slope });
    const isNew = point && point.latency > left.latency && point.latency < right.latency;
    if (!isNew || point.power + slope * point.latency >= (left.power + slope * left.latency) * (1 - 1e-5)) continue;
    points.push(point);
    chords.push([left, point], [point, right]);
  }
  return points.sort((a, b) => a.latency - b.latency);
}
