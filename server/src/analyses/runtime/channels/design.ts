import { largest, sumOf } from '../../../engine/math/numbers';
import type { RouterProblem } from '../../../engine/runtime/channels/link-set';
import { pack, packFirstFit, type Packing } from '../../../engine/runtime/channels/packing';
import { loadOf, type FlowLoad } from '../../../engine/runtime/channels/problem';
import { routeFlows, type RoutingShortfall, type RoutingSolution } from '../../../engine/runtime/channels/routers';
import type { Context, Effort, Task } from '../../analysis';
import { appOf, type App } from '../../network/app';
import { isProven } from '../../network/guarantees/words';
import { MEGABYTE } from '../../results';
import type { ChannelsBlock } from './schema';

const WORK: Record<Effort, number> = { live: 5e7, thorough: 1e9 };

type PackingAim = 'peak' | 'wires' | 'first_fit';

/** Rates are in MB/s. */
export const packingTask: Task<{ flows: FlowLoad[]; capacity: number; aim: PackingAim; effort: Effort }, Packing> = {
  name: 'channel packing',
  run: ({ flows, capacity, aim, effort }, meter) =>
    aim === 'first_fit' ? packFirstFit(flows, capacity, meter) : pack(flows, capacity, aim, WORK[effort], meter),
};

export const routersTask: Task<{ problem: RouterProblem; effort: Effort }, RoutingSolution | RoutingShortfall> = {
  name: 'channel routing',
  run: ({ problem, effort }, meter) => routeFlows(problem, WORK[effort], meter),
};

export interface SharedChannel {
  /** Indexes into the app's flows. */
  flows: number[];
  /** In MB/s. */
  load: number;
  /** With a router per node, the tasks at its ends. */
  ends?: [number, number];
}

export interface ChannelDesign {
  block: ChannelsBlock;
  app: App;
  /** In MB/s, as are the loads. */
  capacity: number;
  /** Shared links first. */
  channels: SharedChannel[];
  shared: number;
  peak: number;
  /** No design that is as good in the first aim has a lower peak. */
  peakBound: number;
  /** What was minimised first, with its lower bound. */
  aim: { unit: 'links' | 'cells'; value: number; lowerBound: number };
  optimal: boolean;
  luts: number;
  registers: number;
}

/** Undefined while it is computed. Every flow must fit a link. A flow from a task to itself needs none. */
export function designOf(block: ChannelsBlock, context: Context): ChannelDesign | RoutingShortfall | undefined {
  const app = appOf(block.get('app'));
  const capacity = block.get('capacity') / MEGABYTE;
  const { effort } = context;
  const all = app.flows.map(({ from, to, rate, priority, maxHops }) => ({
    from,
    to,
    rate: rate / MEGABYTE,
    priority,
    maxHops,
  }));
  const indexes = all.flatMap(({ from, to }, index) => (from === to ? [] : [index]));
  const flows = indexes.map((index) => all[index]);
  const forArea = block.get('minimize') === 'area';

  const finish = (
    found: Omit<SharedChannel, 'load'>[],
    aim: ChannelDesign['aim'],
    peakBound: number,
    settled = true,
  ): ChannelDesign => {
    const channels = found
      .map(({ flows: own, ends }) => ({
        flows: own.map((flow) => indexes[flow]).sort((a, b) => a - b),
        load: loadOf(flows, own),
        ends,
      }))
      .sort((a, b) => Number(b.flows.length > 1) - Number(a.flows.length > 1) || a.flows[0] - b.flows[0]);
    const shared = channels.filter((channel) => channel.flows.length > 1);
    const cells = (link: number, flow: number) => sumOf(shared, (channel) => link + flow * channel.flows.length);
    return {
      block,
      app,
      capacity,
      channels,
      aim,
      peakBound,
      shared: shared.length,
      peak: largest(channels.map(({ load }) => load)),
      optimal: settled && isProven(aim.value, aim.lowerBound),
      luts: cells(block.get('link_luts'), block.get('flow_luts')),
      registers: cells(block.get('link_registers'), block.get('flow_registers')),
    };
  };
  if (flows.length === 0) return finish([], { unit: 'links', value: 0, lowerBound: 0 }, 0);

  if (block.get('form') === 'multi_port') {
    const aim = block.get('method') === 'first_fit' ? 'first_fit' : forArea ? 'wires' : 'peak';
    const loads = flows.map(({ rate, priority }) => ({ rate, priority }));
    const outcome = context.compute(packingTask, { flows: loads, capacity, aim, effort });
    if (!outcome.done) return undefined;
    const { channels, lowerBound, peakBound, settled } = outcome.value;
    const found = channels.map((own) => ({ flows: own }));
    return finish(found, { unit: 'links', value: channels.length, lowerBound }, peakBound, settled || !forArea);
  }

  const link = block.get('link_luts') + block.get('link_registers');
  const hop = block.get('flow_luts') + block.get('flow_registers');
  const weights = forArea ? { link, hop } : { link: 1, hop: 0 };
  const problem = { nodes: app.tasks.length, flows, capacity, weights };
  const outcome = context.compute(routersTask, { problem, effort });
  if (!outcome.done) return undefined;
  if (!('paths' in outcome.value)) return { ...outcome.value, flows: outcome.value.flows.map((flow) => indexes[flow]) };
  const { paths, cost, lowerBound, peakBound } = outcome.value;
  const links = new Map<string, Omit<SharedChannel, 'load'>>();
  paths.forEach((path, flow) =>
    path.slice(1).forEach((to, step) => {
      const own = links.get(`${path[step]} ${to}`) ?? { flows: [], ends: [path[step], to] };
      links.set(`${path[step]} ${to}`, own);
      own.flows.push(flow);
    }),
  );
  return finish([...links.values()], { unit: forArea ? 'cells' : 'links', value: cost, lowerBound }, peakBound);
}

export const channelName = ({ app, channels, shared }: ChannelDesign, index: number): string =>
  channels[index].ends?.map((task) => app.tasks[task]).join(' → ') ??
  (index < shared ? `link ${index + 1}` : `wire ${index - shared + 1}`);
