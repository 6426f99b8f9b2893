import { suits, type Network, type Routing } from '../../../engine/network/routing/routing';
import { loadsOf, type LoadedNetwork, type NetworkLoads } from '../../../engine/network/routing/saturation';
import {
  hasSureEscape,
  hopsUnderProhibition,
  surveyRoutes,
  type RouteSurvey,
} from '../../../engine/network/routing/survey';
import { bisection } from '../../../engine/network/topology/bisection';
import { Graph } from '../../../engine/network/topology/graph';
import type { Topology } from '../../../engine/network/topology/topology';
import { weakPoints, type WeakPoints } from '../../../engine/network/topology/weak-points';
import type { Task } from '../../analysis';

export const surveyTask: Task<Network, RouteSurvey> = { name: 'network routes', run: surveyRoutes };

export const weakPointsTask: Task<Topology, WeakPoints> = { name: 'network weak points', run: weakPoints };

export const bisectionTask: Task<Topology, ReturnType<typeof bisection>> = {
  name: 'network bisection',
  run: bisection,
};

/** With each channel's [from, to, link]. */
export const loadsTask: Task<LoadedNetwork, NetworkLoads & { channels: number[][] }> = {
  name: 'network loads',
  run(loading, meter) {
    const { from, to, link } = new Graph(loading.network);
    return {
      ...loadsOf(loading, meter),
      channels: Array.from(from, (router, channel) => [router, to[channel], link[channel]]),
    };
  },
};

export interface RoutingRepair {
  routing: Routing;
  virtualChannels: number;
  averageHops: number;
  unreachablePairs: number;
}

/**
 * Changes that have been checked to leave no deadlock, and no more than `unreachablePairs` pairs without a route. At
 * most one adds virtual channels, and it is first if `channelsFirst`. Give `averageHops` if both figures are
 * the network's own, which saves following routes that do not change.
 */
export const repairsTask: Task<
  { network: Network; unreachablePairs: number; channelsFirst: boolean; averageHops?: number },
  RoutingRepair[]
> = {
  name: 'network repairs',
  run({ network, unreachablePairs, channelsFirst, averageHops: knownHops }, meter) {
    const { routing, virtualChannels, shape, deadRouters, deadLinks } = network;
    const firstThatWorks = (changes: Pick<Network, 'routing' | 'virtualChannels'>[]): RoutingRepair[] => {
      for (const change of changes) {
        if (knownHops !== undefined && change.routing === routing && hasSureEscape({ ...network, ...change }))
          return [{ ...change, averageHops: knownHops, unreachablePairs }];
        const hops = change.routing === 'turn_prohibition' ? hopsUnderProhibition(network, meter) : undefined;
        if (hops !== undefined) return [{ ...change, averageHops: hops, unreachablePairs: 0 }];
        const { cycle, averageHops, unreachablePairs: left } = surveyRoutes({ ...network, ...change }, meter);
        if (cycle.length === 0 && left <= unreachablePairs) return [{ ...change, averageHops, unreachablePairs: left }];
      }
      return [];
    };
    const intactMesh = shape.type === 'grid' && !shape.wrapped && deadRouters.length + deadLinks.length === 0;
    const others: Routing[] = intactMesh
      ? ['west_first', 'xy']
      : shape.type === 'custom'
        ? ['turn_prohibition', 'up_down']
        : ['up_down'];
    const rerouted = firstThatWorks(
      others
        .filter((other) => other !== routing && suits(other, shape))
        .map((other) => ({ routing: other, virtualChannels })),
    );
    const counts = channelsFirst ? [2, 3].filter((count) => count > virtualChannels) : [Math.max(2, virtualChannels)];
    const widened = firstThatWorks(
      counts.map((count) => ({ routing: channelsFirst ? routing : 'shortest', virtualChannels: count })),
    );
    return channelsFirst ? [...widened, ...rerouted] : [...rerouted, ...widened];
  },
};
