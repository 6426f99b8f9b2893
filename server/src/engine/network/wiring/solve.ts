import type { WorkMeter } from '../../math/work';
import { approximate } from './approximation';
import { bottleneckOf, isFull, type Bottleneck } from './bottleneck';
import { Mixer } from './column-generation';
import { diagnose, type Unwired } from './diagnosis';
import type { Fabric, Usage } from './fabric';
import { aimOf } from './master';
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

export type Wiring =
  Wired | Unwired | { outcome: 'hopeless'; pairs: (Pair & { latency: number })[] } | { outcome: 'undecided' };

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
  const { fabric } = router;
  const mixer = new Mixer(router);
  const aim = aimOf(problem);
  const exact = mixer.optimize(aim, fabric.bounds, { end: meter.spent + work });
  if (!exact) return diagnose(mixer, work) ?? { outcome: 'undecided' };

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
