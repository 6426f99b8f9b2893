import type { WorkMeter } from '../../math/work';
import { approximate } from './approximation';
import { bottleneckOf, isFull, type WiringBottleneck } from './bottleneck';
import { Mixer } from './column-generation';
import { diagnose, type Infeasibility } from './diagnosis';
import { FlowRouter } from './flow-router';
import { aimOf } from './master';
import type { Limit, RouterPair, WiringProblem } from './problem';
import type { WireGraph, WireUsage } from './wire-graph';

export interface PowerAndLatency {
  power: number;
  latency: number;
}

export interface WiringSolution extends PowerAndLatency {
  outcome: 'wired';
  /** On what is minimised. */
  lowerBound: number;
  /** The least that any method found. */
  bestValue: number;
  /** `price` is what a unit more of the limit saves at most. */
  limits: (Exclude<Limit, { kind: 'latency' }> & { use: number; bound: number; price: number })[];
  /** By link that carries anything, the Gbit/s on each style, both ways together. */
  links: { link: number; rates: number[] }[];
  bottleneck?: WiringBottleneck;
}

export type WiringOutcome =
  | WiringSolution
  | Infeasibility
  | { outcome: 'hopeless'; pairs: (RouterPair & { latency: number })[] }
  | { outcome: 'undecided' };

export const pointOf = ({ power, use }: WireUsage): PowerAndLatency => ({ power, latency: use[use.length - 1] });

/** With a `tolerance`, the wiring is the approximation scheme's. Feasibility and the bottleneck are exact either way. */
export function solveWiring(
  problem: WiringProblem,
  tolerance: number | undefined,
  work: number,
  meter: WorkMeter,
): WiringOutcome {
  const router = new FlowRouter(problem, meter);
  const pairs = router.hopeless();
  if (pairs.length > 0)
    return {
      outcome: 'hopeless',
      pairs: pairs.sort((a, b) => Number(a.latency < b.latency) - Number(a.latency > b.latency)).slice(0, 1e4),
    };
  const { wireGraph } = router;
  const mixer = new Mixer(router);
  const aim = aimOf(problem);
  const exact = mixer.optimize(aim, wireGraph.bounds, { end: meter.spent + work });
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
    limits: wireGraph.limits.flatMap((limit, index) =>
      limit.kind === 'latency'
        ? []
        : [
            {
              ...limit,
              use: found.use[index],
              bound: wireGraph.bounds[index],
              price: isFull(wireGraph, exact, index) ? exact.prices[index] : 0,
            },
          ],
    ),
    links: linkRates(wireGraph, found.flow),
    bottleneck,
  };
}

function linkRates({ graph, styles }: WireGraph, flow: Float64Array): WiringSolution['links'] {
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
