import { meanLatency } from '../../engine/network/latency';
import type { Loads } from '../../engine/network/saturation';
import { topologyOf } from '../../engine/network/topology';
import type { Traffic } from '../../engine/network/traffic';
import { largest } from '../../engine/numbers';
import { isSound } from '../../language/block';
import type { Context, Outcome } from '../analysis';
import { placementOf } from '../mapping/placement';
import { mappingSchema } from '../mapping/schema';
import type { Noc } from './noc';
import { loadsTask } from './tasks';

/** A network under its traffic. */
export interface Load extends Required<Loads> {
  /** Such as "uniform traffic". */
  label: string;
  /** By channel: [from, to, link]. */
  channels: number[][];
  /** The rate at which a link or a terminal is first full. */
  saturation: number;
  /** In cycles. */
  latencyAt(rate: number): number;
}

/** Undefined if nothing is sent over a link, or if the traffic is that of a mapping with an error. */
export function loadOf(noc: Noc, context: Context): Outcome<Load | undefined> {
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
  const saturation = Math.min(reached, 1 / largest([...loads.injected, ...loads.ejected]));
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

export function trafficOf({ block, hotspots }: Noc, context: Context): Outcome<Traffic | undefined> {
  const chosen = block.get('traffic');
  const known = (value: Traffic | undefined) => ({ done: true as const, value });
  if (chosen === 'uniform') return known({ type: 'uniform', toSelf: block.get('self_traffic') });
  if (chosen === 'hotspot') return known({ type: 'hotspot', routers: hotspots, share: block.get('hotspot_share') });
  if (typeof chosen === 'string') return known({ type: chosen === 'neighbor' ? 'neighbour' : chosen });
  if (!chosen.is(mappingSchema) || !isSound(chosen)) return known(undefined);
  const { problem, outcome } = placementOf(chosen, context);
  if (!outcome.done) return outcome;
  const { routers } = outcome.value;
  return known({
    type: 'flows',
    flows: problem.flows.map(({ from, to, rate }) => ({ from: routers[from], to: routers[to], rate })),
  });
}
