import { justAbove } from '../../../engine/math/margins';
import { topologyOf } from '../../../engine/network/topology/topology';
import type { Tables } from '../../../engine/runtime/tdm/design';
import type { Context } from '../../analysis';
import { trafficOf, type OfferedTraffic } from '../../network/guarantees/traffic';
import { endpointsOf, showRouter, type Noc } from '../../network/noc/model';
import { MEGABYTE, NANOSECOND } from '../../results';
import { isTaskGraph, networkOf, type TdmBlock } from './schema';
import { tablesTask, type TablesOutput, type TdmTraffic } from './tasks';

/** A block with what its task made of it. */
export interface TdmAttempt extends TablesOutput {
  block: TdmBlock;
  noc: Noc;
  traffic: OfferedTraffic;
  period: number;
  /** A flit's bits, a slot's ns, and the MB/s of one slot in each period. */
  bits: number;
  slotTime: number;
  slotRate: number;
  /** Whether any link has a bandwidth. */
  limited: boolean;
}

export type TdmSolution = TdmAttempt & { design: Tables };

export const isSolution = (attempt: TdmAttempt): attempt is TdmSolution => attempt.design.outcome === 'tables';

/** Undefined while it is computed. */
export function attemptOf(block: TdmBlock, context: Context): TdmAttempt | undefined {
  const noc = networkOf(block);
  const traffic = trafficOf(block, noc, noc.network, context);
  if (!traffic) return undefined;
  const period = block.get('slots');
  const flit = block.get('flit');
  const clock = block.get('clock');
  const links = noc.links.map(({ length, delay, bandwidth = noc.block.get('link_bandwidth') }) => ({
    length,
    delay: Math.max(1, delay),
    tracks: bandwidth && Math.floor(justAbove(bandwidth / (flit * clock))),
  }));
  const network = { topology: topologyOf(noc.network), links, period, minimize: block.get('minimize') };
  const input = { network, load: loadOf(block, noc, traffic), method: block.get('method'), effort: context.effort };
  const outcome = context.compute(tablesTask, input);
  if (!outcome.done) return undefined;
  const units = { bits: 8 * flit, slotTime: 1 / (clock * NANOSECOND), slotRate: (flit * clock) / period / MEGABYTE };
  return {
    ...outcome.value,
    ...units,
    block,
    noc,
    traffic,
    period,
    limited: links.some(({ tracks }) => tracks !== undefined),
  };
}

function loadOf(block: TdmBlock, noc: Noc, { app, routers, everyPair }: OfferedTraffic): TdmTraffic {
  const period = block.get('slots');
  const flit = block.get('flit');
  const clock = block.get('clock');
  const usualHops = block.get('max_hops');
  const slotsFor = (rate: number) => (rate * period) / (flit * clock);
  if (!app) return { routers: endpointsOf(noc), each: { slots: slotsFor(everyPair), maxHops: usualHops } };
  const { times, flows } = app;
  if (!isTaskGraph(app))
    return {
      flows: flows.map(({ from, to, rate, maxHops = usualHops }) => ({
        from: routers[from],
        to: routers[to],
        slots: slotsFor(rate),
        maxHops,
      })),
    };
  const latency = block.get('message_latency');
  const bandwidth = block.get('message_bandwidth');
  const graph = {
    times: times.map((time = 0) => time * clock),
    routers,
    messages: flows.map(({ from, to, size = 0, maxHops = usualHops }) => ({ from, to, size: size / flit, maxHops })),
    latency: latency === undefined ? period : latency * clock,
    perFlit: bandwidth === undefined ? 1 : (flit * clock) / bandwidth,
  };
  return { graph };
}

/** Tasks where each of an app's flows has its own slots; else routers. */
export function endsOf({ noc, traffic: { app }, timing, demands }: TdmAttempt, demand: number): (string | number)[] {
  return app && !timing
    ? [app.tasks[app.flows[demand].from], app.tasks[app.flows[demand].to]]
    : [noc.ids[demands[demand].from], noc.ids[demands[demand].to]];
}

export function showDemand(attempt: TdmAttempt, demand: number): string {
  const { noc, traffic, timing, demands } = attempt;
  const { from, to } = demands[demand];
  return (traffic.app && !timing ? endsOf(attempt, demand) : [showRouter(noc, from), showRouter(noc, to)]).join(' → ');
}

/** The demand that carries one of the app's flows, or −1. */
export const demandOf = ({ timing }: TdmAttempt, flow: number): number => timing?.demandOf[flow] ?? flow;

interface SlotEntry {
  track: number;
  slot: number;
  demand: number;
  sequence: number;
}

/** By channel, its table's entries. Only for channels that are `wanted`. */
export function entriesOf(
  { design, period }: TdmSolution,
  wanted: (channel: number) => boolean = () => true,
): SlotEntry[][] {
  const entries = design.channels.map((): SlotEntry[] => []);
  const taken = design.channels.map(({ load }, channel) =>
    load > 0 && wanted(channel) ? new Int32Array(period) : undefined,
  );
  design.flows.forEach(({ sequences }, demand) =>
    sequences.forEach(({ channels, times }, sequence) =>
      channels.forEach((channel, hop) => {
        const tracks = taken[channel];
        const slot = times[hop] % period;
        if (tracks) entries[channel].push({ track: tracks[slot]++, slot, demand, sequence });
      }),
    ),
  );
  return entries.map((own) => own.sort((a, b) => a.slot - b.slot || a.track - b.track));
}
