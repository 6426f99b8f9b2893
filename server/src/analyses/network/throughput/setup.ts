import type { Mapping, TaskFlow } from '../../../engine/network/mapping/problem';
import { isAdaptive, type Routing } from '../../../engine/network/routing/routing';
import { busiestRate, totalsSent, trafficOfTasks, type NetworkTraffic } from '../../../engine/network/routing/traffic';
import type { ThroughputProblem } from '../../../engine/network/throughput/bounds';
import { topologyOf } from '../../../engine/network/topology/topology';
import { isValid } from '../../../language/block';
import type { Context, Outcome } from '../../analysis';
import { MEGABYTE } from '../../results';
import { appOf } from '../app';
import { placementOf } from '../mapping/placement';
import { mappingSchema, type MappingBlock } from '../mapping/schema';
import { misfitOf, trafficOf, usualBandwidth, widthsOf } from '../noc/load';
import type { Noc } from '../noc/model';
import { nocOf } from '../noc/noc';
import { networkOf, type ThroughputBlock } from './schema';

/** A `throughput`'s text beside the engine's view of it. */
export interface ThroughputSetup {
  block: ThroughputBlock;
  noc: Noc;
  study: ThroughputProblem;
  /** Such as "uniform traffic". */
  label: string;
  mapped?: MappedTraffic;
  /** `needed` is set where it comes from a mapping's flows, in B/s of the busiest sender. */
  target?: { rate: number; needed?: number };
}

interface MappedTraffic {
  block: MappingBlock;
  problem: Mapping;
  tasks: string[];
  byHand: boolean;
  routers: number[];
  /** Between tasks, as `senders` weighs them. */
  flows: TaskFlow[];
}

/** Undefined where the noc's traffic is that of a mapping which has an error, or does not fit it. */
export function throughputSetupOf(block: ThroughputBlock, context: Context): Outcome<ThroughputSetup | undefined> {
  const noc = nocOf(networkOf(block));
  const { network } = noc;
  const chosen = block.get('mapping') ?? noc.block.get('traffic');
  const rate = block.get('target_rate');
  const known = (traffic: NetworkTraffic, label: string, rest?: Partial<ThroughputSetup>): Outcome<ThroughputSetup> => {
    const loading = { network: { ...topologyOf(network), routing: network.routing }, traffic, widths: widthsOf(noc) };
    const study = { ...loading, portWidth: block.get('port_width') };
    return { done: true, value: { block, noc, study, label, ...rest, ...(rate && { target: { rate } }) } };
  };
  if (typeof chosen === 'string') {
    const traffic = trafficOf(noc, context);
    return traffic.done ? known(traffic.value as NetworkTraffic, `${chosen} traffic`) : traffic;
  }

  if (!chosen.is(mappingSchema) || !isValid(chosen) || misfitOf(noc, chosen)) return { done: true, value: undefined };
  const { problem, byHand, outcome } = placementOf(chosen, context);
  if (!outcome.done) return outcome;
  const { routers } = outcome.value;
  const equal = block.get('senders') === 'equal';
  const flows = equal ? withEqualSenders(problem.flows) : problem.flows;
  const needed = MEGABYTE * busiestRate(flows);
  const usual = usualBandwidth(noc);
  return known(trafficOfTasks(flows, routers), `the flows of ${chosen.name}`, {
    mapped: { block: chosen, problem, tasks: appOf(chosen.get('app')).tasks, byHand, routers, flows },
    target: usual && !equal ? { rate: needed / usual, needed } : undefined,
  });
}

/** Markovskiy (2009, equation 8.6): each task's flows add up to 1. */
function withEqualSenders(flows: TaskFlow[]): TaskFlow[] {
  const totals = totalsSent(flows);
  return flows.map((flow) => ({ ...flow, rate: flow.rate / (totals.get(flow.from) || 1) }));
}

/** The two routings that are compared. One of them may be the network's own. */
export function routingsOf({ network }: Noc): { fixed: Routing; adaptive: Routing } {
  const usual = network.shape.type === 'grid' ? 'xy' : 'shortest';
  return { fixed: isAdaptive(network.routing) ? usual : network.routing, adaptive: 'minimal_adaptive' };
}
