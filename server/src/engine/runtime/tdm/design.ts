import { SOLVER_TOLERANCE } from '../../math/margins';
import { largest, sum, sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { guaranteeOf, switchBuffers, type Guarantee } from './guarantees';
import { Net, travels, wholeSlots, type PathShare, type TdmProblem } from './problem';
import { routeSlots, type SlotRouting, type TdmMethod } from './routing';
import { allocateSlots, type Sequence } from './slots';

/** The most entries in all tables, and the longest period. */
export const TDM_LIMITS = { entries: 2e6, period: 1024 };

/** A channel is part of the cut that is named if its price is above this share of the highest. */
const LEAST_PRICE = 0.05;

interface TdmChannel {
  from: number;
  to: number;
  link: number;
  /** Slots taken in a period. */
  load: number;
  tracks: number;
}

export interface Tables {
  outcome: 'tables';
  channels: TdmChannel[];
  /** By demand. One that needs no link has no sequences. */
  flows: (Guarantee & { sequences: Sequence[] })[];
  /** By router, in flits. */
  buffers: number[];
  /** Σ tracks × length. */
  wire: number;
  congestion: number;
  /** On what is minimised. */
  lowerBound: number;
}

export interface Overload {
  outcome: 'overfull';
  proven: boolean;
  /** The channels that are short of room together, and the demands on them, heaviest first. */
  cut: TdmChannel[];
  demands: number[];
  /** Those that need more tracks than they may have, in the least congested plan. */
  short: TdmChannel[];
  /** Changes that were tried, and are enough. */
  longerPeriod?: number;
  bestFits?: boolean;
}

export type TdmDesign =
  | Tables
  | Overload
  /** `hops` is the fewest, and absent where there is no path. */
  | { outcome: 'unroutable'; demands: { demand: number; hops?: number }[] }
  | { outcome: 'too large'; entries: number };

export function designTables(problem: TdmProblem, method: TdmMethod, work: number, meter: WorkMeter): TdmDesign {
  const net = new Net(problem, meter);
  const { graph } = net;
  const indexes = upTo(problem.demands.length)
    .filter((index) => travels(problem.demands[index]))
    .sort((a, b) => problem.demands[a].from - problem.demands[b].from);
  const demands = indexes.map((index) => problem.demands[index]);

  const unroutable: { demand: number; hops?: number }[] = [];
  let entries = 0;
  net.sweep(
    demands.map(({ from, to, slots }) => ({ from, to, slots })),
    net.cost.map(() => 1),
    (index, path) => {
      entries += wholeSlots(demands[index].slots) * (path?.length ?? 0);
      if (!path || path.length > (demands[index].maxHops ?? Infinity))
        unroutable.push({ demand: indexes[index], hops: path?.length });
    },
  );
  if (unroutable.length > 0) return { outcome: 'unroutable', demands: unroutable };
  if (entries > TDM_LIMITS.entries) return { outcome: 'too large', entries };

  const routed = routeSlots(net, demands, method, work);
  const { plan } = routed;
  const channels = Array.from(plan.loads, (load, channel): TdmChannel => {
    return {
      from: graph.from[channel],
      to: graph.to[channel],
      link: graph.link[channel],
      load,
      tracks: plan.tracksFor(load),
    };
  });
  if (net.limited && plan.congestion > 1) {
    const found = overfull(routed, channels, method, work);
    return { ...found, demands: found.demands.map((demand) => indexes[demand]) };
  }
  if (sum(plan.loads) > 2 * TDM_LIMITS.entries) return { outcome: 'too large', entries: sum(plan.loads) };

  const shares = problem.demands.map((): PathShare[] => []);
  indexes.forEach((index, demand) => (shares[index] = plan.parts[demand]));
  const sequences = allocateSlots(
    net,
    shares,
    channels.map(({ tracks }) => tracks),
  );
  const wire = sumOf(channels, ({ tracks, link }) => tracks * problem.links[link].length);
  return {
    outcome: 'tables',
    channels,
    flows: sequences.map((own) => ({ sequences: own, ...guaranteeOf(net, own) })),
    buffers: switchBuffers(net, sequences),
    wire,
    congestion: plan.congestion,
    lowerBound:
      problem.minimize === 'wire'
        ? Math.min(wire, routed.wireBound * net.longest)
        : Math.min(plan.congestion, routed.congestionBound),
  };
}

function overfull(
  { plan, congestionBound, proof }: SlotRouting,
  channels: TdmChannel[],
  method: TdmMethod,
  work: number,
): Overload {
  const { net, demands } = plan;
  const { problem, meter, room } = net;
  const all = upTo(channels.length);
  const short = all.filter((channel) => plan.loads[channel] > room[channel]);
  const highest = largest(proof);
  const priced = all.filter((channel) => proof[channel] > LEAST_PRICE * highest);
  const isShort = sumOf(priced, (channel) => plan.loads[channel] - Math.floor(room[channel])) > 0;
  const cut = congestionBound > 1 && isShort ? priced : short;
  const crossing = new Set(cut.flatMap((channel) => [...plan.on[channel]].map(({ demand }) => demand)));

  const fitsWith = (factor: number, other: TdmMethod) => {
    const scaled = demands.map((demand) => ({ ...demand, slots: demand.slots * factor }));
    const longer = new Net({ ...problem, period: problem.period * factor }, meter);
    return meter.attempt(2 * work, () => routeSlots(longer, scaled, other, work).plan.congestion <= 1);
  };
  // A longer period only takes back what rounding added.
  let asked = 0;
  net.sweep(demands, proof, (index, path = []) => {
    asked += demands[index].slots * sumOf(path, (channel) => proof[channel]);
  });
  const factors = asked > 1 + SOLVER_TOLERANCE ? [] : [2, 4, 8, 16];
  const factor = factors.find(
    (one) =>
      one * problem.period <= TDM_LIMITS.period && one * sum(plan.loads) <= TDM_LIMITS.entries && fitsWith(one, method),
  );
  return {
    outcome: 'overfull',
    proven: congestionBound > 1,
    cut: cut.map((channel) => channels[channel]),
    demands: [...crossing].sort((a, b) => demands[b].slots - demands[a].slots || a - b),
    short: short.map((channel) => channels[channel]),
    longerPeriod: factor && factor * problem.period,
    bestFits: method !== 'best' && congestionBound <= 1 && fitsWith(1, 'best'),
  };
}
