import { NOISE_MARGIN, SOLVER_MARGIN } from '../../../engine/math/margins';
import type { Estimate } from '../../../engine/math/probability/estimate';
import type { Routing } from '../../../engine/network/routing/routing';
import { busiestRate, trafficOfTasks } from '../../../engine/network/routing/traffic';
import type { Bounds } from '../../../engine/network/throughput/bounds';
import type { Context, Outcome } from '../../analysis';
import type { ThroughputSetup } from './setup';
import { boundsTask, peakPlacementTask } from './tasks';

export interface RoutingBounds extends Bounds {
  routing: Routing;
}

/** What other placements do to R1. */
export interface OtherPlacement {
  routers: number[];
  /** Absent if it sends nothing over a link, which no rate saturates. */
  rate?: number;
  random?: Estimate;
}

export interface Levers {
  /** The better of the two, if it gains enough. */
  lever: 'routing' | 'placement' | 'neither';
  /** Each is given only if it gains enough. */
  routing?: RoutingBounds;
  placement?: OtherPlacement;
}

const PLACED_ROUTERS = 1024;

/**
 * Undefined without a mapping onto this very network, or on a network too large to search. So it is where a flow has no
 * route now, as the search would gain by cutting off a heavier one.
 */
export function replacedOf(
  { noc, study, mapped }: ThroughputSetup,
  own: Bounds,
  context: Context,
): Outcome<OtherPlacement | undefined> {
  if (!mapped || mapped.block.get('noc') !== noc.block || noc.ids.length > PLACED_ROUTERS || own.unrouted > 0)
    return { done: true, value: undefined };
  const { problem, byHand, flows, routers: now } = mapped;
  const { network, widths, portWidth } = study;
  const { effort } = context;
  // A placement that is all pins is judged against others, as its mapping does.
  const limits = { room: noc.places, pins: byHand ? {} : problem.pins };
  const busiest = busiestRate(flows);
  const scaled = flows.map((flow) => ({ ...flow, rate: flow.rate / busiest }));
  const placing = { network, widths, portWidth, ...limits, flows: scaled, routers: now };
  const found = context.compute(peakPlacementTask, { placing, effort });
  if (!found.done) return found;

  const { routers, random } = found.value;
  const judged = context.compute(boundsTask, { study: { ...study, traffic: trafficOfTasks(flows, routers) }, effort });
  if (!judged.done) return judged;
  return { done: true, value: { routers, rate: judged.value?.r1.reached, random } };
}

/** A gain counts only from the bound that holds now to a rate that is reached, so no gap can feign one. */
export function leversOf(
  own: Bounds,
  others: RoutingBounds[],
  replaced: OtherPlacement | undefined,
  leastGain: number,
): Levers {
  const enough = own.r1.bound * (1 + Math.max(leastGain, SOLVER_MARGIN));
  const routing = others
    .filter(({ r1, unrouted }) => r1.reached >= enough && unrouted <= own.unrouted + NOISE_MARGIN)
    .sort((a, b) => b.r1.reached - a.r1.reached)
    .at(0);
  const placement = replaced && (replaced.rate ?? Infinity) >= enough ? replaced : undefined;
  // A placement costs no hardware, so it wins a tie.
  const placed = placement && (placement.rate ?? Infinity) >= (routing?.r1.reached ?? 0) * (1 - SOLVER_MARGIN);
  return { lever: placed ? 'placement' : routing ? 'routing' : 'neither', routing, placement };
}
