// A design under a routing that cannot deadlock, scored by the very code that scores a written-out noc and mapping.
import { hopsFrom } from '../../math/graphs/breadth-first';
import { neighboursOf } from '../../math/graphs/neighbours';
import { justAbove } from '../../math/margins';
import { sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { Mapping } from '../mapping/problem';
import { scorePlacement, type Score } from '../mapping/score';
import type { Network, Routing } from '../routing/routing';
import { surveyRoutes } from '../routing/survey';
import { customTopology } from '../topology/topology';
import { priceOf, renumberRouters, type NetworkDesign, type SynthesisProblem } from './design';

export interface DesignAssessment extends NetworkDesign, Omit<Score, 'routed'> {
  routing: Routing;
  /** Rate × hops, over all flows. */
  weightedHops: number;
  /** The flows that pass their hop limit, or for which a link has no room. */
  unroutable: number[];
}

/** Up to this many routers, each is tried as the first of an order. */
const REORDERED_ROUTERS = 16;

/** Costs that differ by less than this share are equal: they are sums of the same rates in another order. */
const EQUAL_WITHIN = 1e-10;

export const networkOf = ({ routers, links }: NetworkDesign, routing: Routing): Network => ({
  ...customTopology(
    routers,
    links.map(([from, to]) => ({ from, to, twoWay: true })),
  ),
  routing,
  virtualChannels: 1,
});

export const mappingOf = ({ tasks, flows, bandwidth }: SynthesisProblem, network: Network): Mapping => ({
  network,
  placesPerRouter: 1,
  bandwidths: { usual: bandwidth, own: {} },
  tasks,
  flows,
  pins: {},
});

/** The design must be connected. Its routers may be numbered anew. */
export function assess(problem: SynthesisProblem, given: NetworkDesign, meter: WorkMeter): DesignAssessment {
  const design = renumberRouters(given, upTo(given.routers));
  const plain = scoreDesign(problem, design, 'shortest', meter);
  if (design.links.length < design.routers) return plain;
  let best = surveyRoutes(networkOf(design, 'shortest'), meter).cycle.length === 0 ? plain : undefined;
  const neighbours = neighboursOf(design.routers, design.links);
  const attempts = [
    () => scoreDesign(problem, design, 'turn_prohibition', meter),
    () => scoreDesign(problem, design, 'ordered', meter),
    ...upTo(design.routers <= REORDERED_ROUTERS ? design.routers : 0).map((root) => () => {
      const hops = hopsFrom(neighbours, root, meter);
      const order = upTo(design.routers).sort((a, b) => hops[a] - hops[b]);
      return scoreDesign(problem, renumberRouters(design, order), 'ordered', meter);
    }),
  ];
  for (const [index, attempt] of attempts.entries()) {
    // Another order seldom relieves a link, and routing under overload is slow.
    if (
      best &&
      (isClean(best) ? best.weightedHops <= plain.weightedHops : index > 1 && best.channels.some(({ flows }) => flows))
    )
      break;
    const other = attempt();
    if (!best || isBetter(problem, other, best)) best = other;
  }
  return best as DesignAssessment;
}

function scoreDesign(
  problem: SynthesisProblem,
  design: NetworkDesign,
  routing: Routing,
  meter: WorkMeter,
): DesignAssessment {
  const { flows, bandwidth = Infinity } = problem;
  meter.spend(2e4 + 1000 * design.links.length + 300 * flows.length);
  const priority = upTo(flows.length).filter((flow) => flows[flow].priority);
  const { hops, channels, conflicts } = scorePlacement(
    mappingOf(problem, networkOf(design, routing)),
    design.attach,
    priority,
    meter,
  );
  const unroutable = new Set(upTo(flows.length).filter((flow) => hops[flow] > (flows[flow].maxHops ?? Infinity)));
  for (const { flows: sharing = [] } of channels) {
    let left = justAbove(bandwidth);
    const rank = (a: number, b: number) =>
      Number(flows[b].priority ?? 0) - Number(flows[a].priority ?? 0) || flows[b].rate - flows[a].rate;
    for (const flow of sharing.filter((one) => !unroutable.has(one)).sort(rank)) {
      if (flows[flow].rate <= left) left -= flows[flow].rate;
      else unroutable.add(flow);
    }
  }
  const weightedHops = sumOf(flows, ({ rate }, flow) => rate * hops[flow]);
  return {
    ...design,
    routing,
    hops,
    channels,
    conflicts,
    weightedHops,
    unroutable: [...unroutable].sort((a, b) => a - b),
  };
}

export const isClean = ({ unroutable, conflicts }: DesignAssessment): boolean =>
  unroutable.length + conflicts.length === 0;

/** Negative, zero or positive, where figures that differ only by rounding are equal. */
export const compare = (a: number, b: number): number => (Math.abs(a - b) <= EQUAL_WITHIN * Math.min(a, b) ? 0 : a - b);

/** Whether a network of these figures would cost less than `rival`: by the objective, and then by the tie-break. */
export function costsLess(
  { objective, tieBreak }: SynthesisProblem,
  weightedHops: number,
  routers: number,
  links: number,
  rival: DesignAssessment,
): boolean {
  const by = (prices: SynthesisProblem['objective']) =>
    compare(
      priceOf(prices, weightedHops, routers, links),
      priceOf(prices, rival.weightedHops, rival.routers, rival.links.length),
    );
  return (by(objective) || by(tieBreak)) < 0;
}

/** Unroutable flows count first, and then priority flows that meet. */
function isBetter(problem: SynthesisProblem, one: DesignAssessment, rival: DesignAssessment): boolean {
  const faults = one.unroutable.length - rival.unroutable.length || one.conflicts.length - rival.conflicts.length;
  return faults === 0 ? costsLess(problem, one.weightedHops, one.routers, one.links.length, rival) : faults < 0;
}

/** The best design so far. */
export class BestDesign {
  constructor(
    readonly problem: SynthesisProblem,
    public best: DesignAssessment,
    readonly meter: WorkMeter,
    private readonly onImprovement?: (best: DesignAssessment) => void,
  ) {}

  /** The design must be connected, keep the ports and be as tolerant as the problem asks. */
  offer(design: NetworkDesign): void {
    const assessed = assess(this.problem, design, this.meter);
    if (isBetter(this.problem, assessed, this.best)) {
      this.best = assessed;
      this.onImprovement?.(assessed);
    }
  }
}
