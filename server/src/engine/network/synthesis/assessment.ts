// A design under a routing that cannot deadlock, scored by the very code that scores a written-out noc and mapping.
import { neighboursOf } from '../../math/graphs/neighbours';
import { hopsFrom } from '../../math/graphs/breadth-first';
import type { Mapping } from '../mapping/problem';
import { scorePlacement, type Score } from '../mapping/score';
import type { Network, Routing } from '../routing/routing';
import { surveyRoutes } from '../routing/survey';
import { customTopology } from '../topology/topology';
import { sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { priceOf, renumbered, type Brief, type Design } from './design';

export interface Assessed extends Design, Omit<Score, 'routed'> {
  routing: Routing;
  /** Rate × hops, over all flows. */
  weightedHops: number;
  /** The flows that pass their hop limit, or for which a link has no room. */
  unroutable: number[];
}

/** Up to this many routers, each is tried as the first of an order. */
const REORDERED_ROUTERS = 16;

export const networkOf = ({ routers, links }: Design, routing: Routing): Network => ({
  ...customTopology(
    routers,
    links.map(([from, to]) => ({ from, to, twoWay: true })),
  ),
  routing,
  virtualChannels: 1,
});

export const mappingOf = ({ tasks, flows, bandwidth }: Brief, network: Network): Mapping => ({
  network,
  placesPerRouter: 1,
  bandwidths: { usual: bandwidth, own: {} },
  tasks,
  flows,
  pins: {},
});

/** The design must be joined. Its routers may be numbered anew. */
export function assess(brief: Brief, given: Design, meter: WorkMeter): Assessed {
  const design = renumbered(given, upTo(given.routers));
  const plain = scored(brief, design, 'shortest', meter);
  if (design.links.length < design.routers) return plain;
  let best = surveyRoutes(networkOf(design, 'shortest'), meter).cycle.length === 0 ? plain : undefined;
  const neighbours = neighboursOf(design.routers, design.links);
  const attempts = [
    () => scored(brief, design, 'turn_prohibition', meter),
    () => scored(brief, design, 'ordered', meter),
    ...upTo(design.routers <= REORDERED_ROUTERS ? design.routers : 0).map((root) => () => {
      const hops = hopsFrom(neighbours, root, meter);
      const order = upTo(design.routers).sort((a, b) => hops[a] - hops[b]);
      return scored(brief, renumbered(design, order), 'ordered', meter);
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
    if (!best || isBetter(brief, other, best)) best = other;
  }
  return best as Assessed;
}

function scored(brief: Brief, design: Design, routing: Routing, meter: WorkMeter): Assessed {
  const { flows, bandwidth = Infinity } = brief;
  meter.spend(2e4 + 1000 * design.links.length + 300 * flows.length);
  const priority = upTo(flows.length).filter((flow) => flows[flow].priority);
  const { hops, channels, conflicts } = scorePlacement(
    mappingOf(brief, networkOf(design, routing)),
    design.attach,
    priority,
    meter,
  );
  const unroutable = new Set(upTo(flows.length).filter((flow) => hops[flow] > (flows[flow].maxHops ?? Infinity)));
  for (const { flows: sharing = [] } of channels) {
    let left = bandwidth * (1 + 1e-9);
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

export const isClean = ({ unroutable, conflicts }: Assessed): boolean => unroutable.length + conflicts.length === 0;

/** Negative, zero or positive, where figures that differ only by rounding are equal. */
export const compare = (a: number, b: number): number => (Math.abs(a - b) <= 1e-10 * Math.min(a, b) ? 0 : a - b);

/** Whether a network of these figures would cost less than `rival`: by the objective, and then by the tie-break. */
export function costsLess(
  { objective, tieBreak }: Brief,
  weightedHops: number,
  routers: number,
  links: number,
  rival: Assessed,
): boolean {
  const by = (prices: Brief['objective']) =>
    compare(
      priceOf(prices, weightedHops, routers, links),
      priceOf(prices, rival.weightedHops, rival.routers, rival.links.length),
    );
  return (by(objective) || by(tieBreak)) < 0;
}

/** Unroutable flows count first, and then priority flows that meet. */
function isBetter(brief: Brief, one: Assessed, rival: Assessed): boolean {
  const faults = one.unroutable.length - rival.unroutable.length || one.conflicts.length - rival.conflicts.length;
  return faults === 0 ? costsLess(brief, one.weightedHops, one.routers, one.links.length, rival) : faults < 0;
}

/** The best design so far. */
export class Leader {
  constructor(
    readonly brief: Brief,
    public best: Assessed,
    readonly meter: WorkMeter,
    private readonly onImprovement?: (best: Assessed) => void,
  ) {}

  /** The design must be joined, keep the ports and be as tolerant as the brief asks. */
  offer(design: Design): void {
    const assessed = assess(this.brief, design, this.meter);
    if (isBetter(this.brief, assessed, this.best)) {
      this.best = assessed;
      this.onImprovement?.(assessed);
    }
  }
}
