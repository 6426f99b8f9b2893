import { Graph } from '../topology/graph';
import type { Path } from '../routing/paths';
import { Routes } from '../routing/routes';
import { routesEachFlow } from '../routing/routing';
import type { WorkMeter } from '../../math/work';
import { routeFlows } from './flow-routing';
import { LinkLoads } from './link-loads';
import { flowsOn, type Mapping } from './problem';

/** What a placement's flows do to the network. */
export interface Score {
  /** By flow; −1 where there is no route. */
  hops: number[];
  /** The channels that carry anything. `flows` are given only where it is overloaded. */
  channels: { from: number; to: number; link: number; load: number; flows?: number[] }[];
  /** The first `MOST_CONFLICTS` pairs of priority flows that meet, each with the channels that it shares. */
  conflicts: { flows: [number, number]; shared: { from: number; to: number }[] }[];
  /** Where each flow has its own path: by flow the routers on it, and a cost that no paths within the limits beat. */
  routed?: { paths: number[][]; lowerBound: number };
}

export const MOST_CONFLICTS = 1000;

/** `routers` is by task, and `priority` lists flows. */
export function scorePlacement(
  mapping: Mapping,
  routers: number[],
  priority: readonly number[],
  meter: WorkMeter,
): Score {
  const { network, bandwidths, flows, lengths } = mapping;
  const graph = new Graph(network);
  const routes = new Routes(graph, network, meter);
  const { loads, capacities, pathOf } = new LinkLoads(routes, bandwidths, meter).carry(flows, (task) => routers[task]);
  const placed = flowsOn(flows, routers);
  let paths: Pick<Path, 'channels' | 'hops'>[] = placed.map(({ from, to }) => pathOf(from, to));
  let routed: Score['routed'];
  if (routesEachFlow(network.routing)) {
    const shortest = paths.map(({ channels }) => channels);
    const own = routeFlows(routes, { flows: placed, shortest, capacities, lengths }, meter);
    paths = own.paths.map((channels, flow) => ({ channels, hops: paths[flow].hops < 0 ? -1 : channels.length }));
    loads.fill(0);
    paths.forEach(({ channels }, flow) => channels.forEach((channel) => (loads[channel] += flows[flow].rate)));
    const stops = paths.map(({ channels, hops }, flow) =>
      hops < 0 ? [] : [placed[flow].from, ...channels.map((channel) => graph.to[channel])],
    );
    routed = { paths: stops, lowerBound: own.lowerBound };
  }

  const channels = Array.from(loads, (load, channel) => ({
    from: graph.from[channel],
    to: graph.to[channel],
    link: graph.link[channel],
    load,
    flows: load > capacities[channel] ? ([] as number[]) : undefined,
  }));
  paths.forEach((path, flow) => new Set(path.channels).forEach((channel) => channels[channel].flows?.push(flow)));

  const users = new Map<number, number[]>();
  const conflicts = new Map<string, Score['conflicts'][number]>();
  for (const flow of priority) {
    if (conflicts.size >= MOST_CONFLICTS) break;
    for (const channel of new Set(paths[flow].channels)) {
      const earlier = users.get(channel) ?? [];
      meter.spend(50 + 100 * earlier.length);
      for (const other of earlier) {
        const conflict = conflicts.get(`${other} ${flow}`) ?? { flows: [other, flow], shared: [] };
        conflict.shared.push({ from: graph.from[channel], to: graph.to[channel] });
        conflicts.set(`${other} ${flow}`, conflict);
      }
      users.set(channel, [...earlier, flow]);
    }
  }
  return {
    hops: paths.map(({ hops }) => hops),
    channels: channels.filter(({ load }) => load > 0),
    conflicts: [...conflicts.values()].slice(0, MOST_CONFLICTS),
    routed,
  };
}
