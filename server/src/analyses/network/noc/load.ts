import { largest } from '../../../engine/math/numbers';
import { meanLatency } from '../../../engine/network/routing/latency';
import type { NetworkLoads } from '../../../engine/network/routing/saturation';
import { perNode, trafficOfTasks, type NetworkTraffic } from '../../../engine/network/routing/traffic';
import { topologyOf } from '../../../engine/network/topology/topology';
import { isValid } from '../../../language/block';
import type { Finding } from '../../../language/diagnostics';
import { quote } from '../../../syntax/text';
import type { Context, Outcome } from '../../analysis';
import { placementOf } from '../mapping/placement';
import { mappingSchema, type MappingBlock } from '../mapping/schema';
import { endpointsOf, showRouter, type Noc } from './model';
import { nocOf } from './noc';
import { loadsTask } from './tasks';

/** A network under its traffic. */
export interface NocLoad extends Required<NetworkLoads> {
  /** Such as "uniform traffic". */
  label: string;
  /** By channel: [from, to, link]. */
  channels: number[][];
  /** The rate at which a link or a node's port is first full. */
  saturation: number;
  /** In cycles. */
  latencyAt(rate: number): number;
}

/** Undefined if nothing is sent over a link, or if the traffic is that of a mapping with an error. */
export function loadOf(noc: Noc, context: Context): Outcome<NocLoad | undefined> {
  const { block, network, links } = noc;
  const traffic = trafficOf(noc, context);
  if (!traffic.done || !traffic.value) return traffic.done ? { done: true, value: undefined } : traffic;

  const outcome = context.compute(loadsTask, {
    network: { ...topologyOf(network), routing: network.routing },
    traffic: traffic.value,
    widths: widthsOf(noc),
  });
  if (!outcome.done) return outcome;
  const loads = outcome.value;
  const { bound, reached } = loads;
  if (bound === undefined || reached === undefined) return { done: true, value: undefined };
  const timing = {
    routerDelay: block.get('router_cycles'),
    linkDelays: loads.channels.map(([, , link]) => links[link].delay),
    packetFlits: block.get('packet_flits'),
  };
  const chosen = block.get('traffic');
  const label = typeof chosen === 'string' ? `${chosen} traffic` : `the flows of ${chosen.name}`;
  const saturation = Math.min(
    reached,
    1 / largest([...perNode(loads.injected, loads), ...perNode(loads.ejected, loads)]),
  );
  return {
    done: true,
    value: { ...loads, bound, reached, label, saturation, latencyAt: (rate) => meanLatency(loads, timing, rate) },
  };
}

/** By link, as a multiple of the usual bandwidth, where it has its own. */
export function widthsOf(noc: Noc): Record<number, number> {
  const usual = usualBandwidth(noc);
  return Object.fromEntries(
    noc.links.flatMap(({ bandwidth }, link) => (bandwidth && usual ? [[link, bandwidth / usual]] : [])),
  );
}

/** What "one link" carries: `link_bandwidth`, or else the narrowest link that has a bandwidth. */
export function usualBandwidth({ block, links }: Noc): number | undefined {
  const narrowest = links.reduce((least, { bandwidth = Infinity }) => Math.min(least, bandwidth), Infinity);
  return block.get('link_bandwidth') ?? (narrowest < Infinity ? narrowest : undefined);
}

export function foreignTraffic(noc: Noc): Finding[] {
  const traffic = noc.block.get('traffic');
  const message =
    typeof traffic !== 'string' && traffic.is(mappingSchema) && isValid(traffic) && misfitOf(noc, traffic);
  return message ? [{ code: 'wrong-type', message, span: noc.block.spanOf('traffic') }] : [];
}

/** Why a mapping's flows cannot be the traffic of this network, if they cannot. */
export function misfitOf(noc: Noc, mapping: MappingBlock): string | undefined {
  const other = nocOf(mapping.get('noc'));
  if (JSON.stringify(other.network.shape) !== JSON.stringify(noc.network.shape))
    return `${quote(mapping.name)} maps onto the ${other.title}, which is another topology.`;
  return missingPlace(noc, mapping);
}

/** For a mapping onto the same routers: why its tasks may have no place in this network, if so. */
export function missingPlace(noc: Noc, mapping: MappingBlock): string | undefined {
  const router = endpointsOf(nocOf(mapping.get('noc'))).find((one) => noc.places[one] === 0);
  if (router === undefined) return undefined;
  return `${quote(mapping.name)} may use router ${showRouter(noc, router)}, which has no places in ${quote(noc.block.name)}.`;
}

export function trafficOf({ block, hotspots, places }: Noc, context: Context): Outcome<NetworkTraffic | undefined> {
  const chosen = block.get('traffic');
  const known = (value: NetworkTraffic | undefined) => ({ done: true as const, value });
  const nodes = places.every((count) => count === 1) ? undefined : places;
  if (chosen === 'uniform') return known({ type: 'uniform', toSelf: block.get('self_traffic'), nodes });
  if (chosen === 'hotspot')
    return known({ type: 'hotspot', routers: hotspots, share: block.get('hotspot_share'), nodes });
  if (typeof chosen === 'string') return known({ type: chosen === 'neighbor' ? 'neighbour' : chosen, nodes });
  if (!chosen.is(mappingSchema) || !isValid(chosen)) return known(undefined);
  const { problem, outcome } = placementOf(chosen, context);
  if (!outcome.done) return outcome;
  return known(trafficOfTasks(problem.flows, outcome.value.routers));
}
