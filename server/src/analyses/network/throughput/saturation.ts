import { SOLVER_MARGIN } from '../../../engine/math/margins';
import type { Routing } from '../../../engine/network/routing/routing';
import { isProven, withRouting, type RateBracket } from '../../../engine/network/throughput/bounds';
import type { Rent } from '../../../engine/network/throughput/rent';
import { showFixed } from '../../../language/display';
import type { Context } from '../../analysis';
import { showSome } from '../../words';
import { showLink, showRouter } from '../noc/model';
import { diesOf, type Dies } from './dies';
import { leversOf, replacedOf, type Levers, type OtherPlacement, type RoutingBounds } from './levers';
import { routingsOf, type ThroughputSetup } from './setup';
import { boundsTask, rentTask } from './tasks';

/** All the figures of a `throughput`. */
export interface Saturation extends ThroughputSetup, Levers {
  own: RoutingBounds;
  /** Absent where that routing has no route for any of the traffic. */
  fixed?: RoutingBounds;
  adaptive?: RoutingBounds;
  rent: Rent;
  replaced?: OtherPlacement;
  /** Absent where sampling would take too much work. */
  dies?: Dies;
}

/** All that does not wait for another task is asked for at once. `own` is given as soon as it is known. */
export function saturationOf(
  setup: ThroughputSetup,
  context: Context,
): Saturation | { own?: RoutingBounds; waiting: boolean } {
  const { noc, study } = setup;
  const under = (routing: Routing) => {
    const outcome = context.compute(boundsTask, { study: withRouting(study, routing), effort: context.effort });
    return { done: outcome.done, value: outcome.done && outcome.value ? { ...outcome.value, routing } : undefined };
  };
  const { done, value: own } = under(noc.network.routing);
  if (!own) return { waiting: !done };

  const { network, traffic, widths } = study;
  const fixed = under(routingsOf(noc).fixed);
  const adaptive = under(routingsOf(noc).adaptive);
  const rent = context.compute(rentTask, { network, traffic, widths });
  const replaced = replacedOf(setup, own, context);
  const dies = diesOf(setup, study, own, context);
  if (!fixed.done || !adaptive.done || !rent.done || !replaced.done || !dies.done) return { own, waiting: true };
  const others = [fixed.value, adaptive.value].filter((other) => other !== undefined);
  return {
    ...setup,
    ...leversOf(own, others, replaced.value, context.leastGain),
    own,
    fixed: fixed.value,
    adaptive: adaptive.value,
    rent: rent.value,
    replaced: replaced.value,
    dies: dies.value,
  };
}

/** The bound, after the rate that is known to be reached if the two differ. */
export function showRate(rate: RateBracket): string {
  const reached = showFixed(rate.reached);
  const bound = showFixed(rate.bound);
  return isProven(rate) || reached === bound ? bound : `${reached} to ${bound}`;
}

export const isPortBound = ({ r1, portBound }: RoutingBounds): boolean => r1.reached >= portBound * (1 - SOLVER_MARGIN);

/** Such as "the link (0, 0) → (1, 0)". */
export function showBottleneck({ noc }: ThroughputSetup, routed: RoutingBounds): string {
  const [noun, names] = isPortBound(routed)
    ? ['port', routed.fullPorts.map((router) => showRouter(noc, router))]
    : ['link', routed.r1.bottlenecks.map((channel) => showLink(noc, { ...channel, twoWay: false }))];
  return `the ${noun}${names.length > 1 ? 's' : ''}${noun === 'port' ? ' of' : ''} ${showSome(names, names.length, 3)}`;
}
