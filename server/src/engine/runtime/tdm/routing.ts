import { exceeds, justAbove, NOISE_MARGIN, ROUNDING_MARGIN, SOLVER_MARGIN, SOLVER_TOLERANCE } from '../../math/margins';
import { leastBy } from '../../math/numbers';
import { leastWire } from './cuts';
import { fractionalFlow } from './flow';
import { relieve, straighten, trimTracks } from './local-search';
import { SlotPlan } from './plan';
import { lengthOf, wholeSlots, type Net, type SlotDemand } from './problem';
import { roundShares } from './rounding';
import { solveTracks } from './track-program';

export const TDM_METHODS = ['best', 'rounding'] as const;
export type TdmMethod = (typeof TDM_METHODS)[number];

/** The steps of the bisection for the least congestion that local search can reach. */
const MOST_TARGETS = 12;

export interface SlotRouting {
  plan: SlotPlan;
  /** No table has less. That on wire, in tracks × cost, holds when wire is what is minimised. */
  congestionBound: number;
  wireBound: number;
  /** By channel, the prices that bound the congestion. */
  proof: Float64Array;
}

/** Whole slots for demands that come by source and have paths. If the limits cannot be kept, it breaks them least. */
export function routeSlots(net: Net, demands: SlotDemand[], method: TdmMethod, work: number): SlotRouting {
  const { minimize, period } = net.problem;
  const planFor = (some: SlotDemand[]) => {
    const flow = fractionalFlow(net, some, minimize, work / 2);
    const shares = flow.shares.map((own, demand) => roundShares(own, some[demand].slots, method === 'best'));
    return { flow, plan: new SlotPlan(net, demands, shares) };
  };
  // The paper's own flow comes first, so that what follows can only improve on it.
  const starts = [planFor(demands)];
  const whole = demands.map((demand) => ({ ...demand, slots: wholeSlots(demand.slots) }));
  if (whole.some(({ slots }, demand) => exceeds(slots, demands[demand].slots))) starts.push(planFor(whole));
  const { flow } = starts[starts.length - 1];
  const { proof } = flow;
  const isUniform = net.cost.every((cost) => cost === 1);
  const wholeWire = (wire: number) => (isUniform ? Math.ceil(wire * (1 - SOLVER_TOLERANCE) - SOLVER_MARGIN) : wire);
  let congestionBound = nextCongestion(net, flow.congestionBound);
  let wireBound = wholeWire(Math.max(flow.wireBound / period, leastWire(net, demands, work / 20)));
  if (method === 'rounding') return { plan: starts[0].plan, congestionBound, wireBound, proof };

  const enough = minimize === 'congestion' ? 0 : net.limited ? 1 : Infinity;
  const level = (one: SlotPlan) => Math.max(enough, one.congestion);
  const lowest = Math.min(...starts.map((start) => level(start.plan)));
  let plan = leastBy(
    starts.map((start) => start.plan).filter((one) => level(one) === lowest),
    ({ wire }) => wire,
  );
  const goal = () => Math.max(enough, congestionBound);
  const isAbove = (congestion: number) => exceeds(plan.congestion, congestion);
  for (let low = goal(), target = goal(), tries = 0; tries < MOST_TARGETS && isAbove(target); tries++) {
    if (!relieve(plan, limitsAt(net, target), work / 8))
      low = nextCongestion(net, target * (1 + 3 * SOLVER_TOLERANCE) + NOISE_MARGIN);
    target = Math.max(low, (low + plan.congestion) / 2 - ROUNDING_MARGIN);
  }
  if (isAbove(goal())) {
    const exact = solveTracks(plan, undefined, work);
    if (exact.plan && exact.plan.congestion < plan.congestion) plan = exact.plan;
    congestionBound = Math.max(congestionBound, nextCongestion(net, exact.bound));
  }
  if (net.limited && isAbove(1)) return { plan, congestionBound, wireBound, proof };

  const limits = limitsAt(net, level(plan));
  trimTracks(plan, limits, wireBound, work / 4);
  if (minimize === 'wire' && plan.wire > wireBound + ROUNDING_MARGIN) {
    const exact = solveTracks(plan, limits, work);
    if (exact.plan && exact.plan.wire < plan.wire - ROUNDING_MARGIN) plan = exact.plan;
    wireBound = Math.max(wireBound, wholeWire(exact.bound));
  }
  const shortest: number[] = [];
  net.sweep(demands, net.cost, (_, path = []) => shortest.push(lengthOf(path, net.cost)));
  straighten(plan, limits, shortest, work / 4);
  return { plan, congestionBound, wireBound, proof };
}

const limitsAt = ({ room }: Net, congestion: number) =>
  room.map((slots) => (slots === Infinity ? slots : Math.floor(justAbove(slots * congestion))));

/** Loads are whole, so the congestion is one of few values. This is the first from `congestion` up. */
function nextCongestion({ room }: Net, congestion: number): number {
  const rooms = [...new Set(room)].filter((slots) => slots < Infinity);
  const steps = rooms.map((slots) => Math.ceil(slots * congestion * (1 - 2 * SOLVER_TOLERANCE)) / slots);
  return steps.length > 0 ? Math.min(...steps) : 0;
}
