import { TDM_LIMITS } from '../../../engine/runtime/tdm/design';
import { TDM_METHODS } from '../../../engine/runtime/tdm/routing';
import { BANDWIDTH, DATA, FREQUENCY, TIME } from '../../../language/dimension';
import { showNumber } from '../../../language/display';
import { choice, orWord, quantity, reference, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, optional, type BlockOf, type Schema } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import type { App } from '../../network/app';
import { appIn, checkTraffic, trafficProperties } from '../../network/guarantees/traffic';
import { endpointsOf, nocOf, type Noc } from '../../network/noc/noc';
import { nocSchema } from '../../network/noc/schema';
import { bandwidthResult, bitsResult, onlyWith, resultIn, shareResult, timeResult, truthResult } from '../../results';

const LIMITS = { routers: 1024, links: 5000, flows: 70_000 };

const properties = {
  noc: optional(
    reference(nocSchema),
    "The links, with their lengths and delays. A link's bandwidth limits its width. Without it, the mapping's.",
  ),
  ...trafficProperties,
  slots: defaulted(wholeNumber(1, TDM_LIMITS.period), '8', 'The length of the tables: the slots in one period.'),
  flit: defaulted(
    quantity(DATA, { from: 1 / 8, to: 2 ** 20, units: ['bit', 'B'] }),
    '4 bit',
    'What one lane carries in one slot. Widths are multiples of it.',
  ),
  clock: defaulted(quantity(FREQUENCY, { from: 1, to: 1e13 }), '1 GHz', 'Slots a second.'),
  minimize: defaulted(
    choice('wire', 'congestion'),
    'wire',
    "Σ length × width; or the busiest link's load, as a share of its bandwidth where it has one.",
  ),
  method: defaulted(
    choice(...TDM_METHODS),
    'best',
    "rounding is Even and Fais's (2018). best rounds more tightly, and then searches over whole lanes.",
  ),
  max_hops: optional(wholeNumber(0, 9999), 'The most links that a flow may pass, unless it has a limit of its own.'),
  message_latency: optional(
    quantity(TIME, { example: '20 ns', units: ['ns', 'us'] }),
    'For a task graph: the time that every message is allowed, beside that for its size. Without it, one period.',
  ),
  message_bandwidth: optional(
    orWord(quantity(BANDWIDTH, { positive: true, example: '500 MB/s' }), 'unlimited', Infinity),
    'For a task graph: a message is also allowed its size over this. Without it, what one lane carries.',
  ),
};

export const tdmSchema: Schema<typeof properties> = defineSchema({
  kind: 'tdm',
  description: "Link widths and time-division slot tables that guarantee every flow's bandwidth and latency.",
  properties,
  results: {
    wire_cost: resultIn('bit·mm', 'Σ length × width, as a plain number of bit·mm.'),
    widest_link: bitsResult('The width of the widest link, in one direction.'),
    peak_link_load: bandwidthResult('What is reserved on the busiest link.'),
    utilisation: shareResult('The share of all slots that is reserved.'),
    worst_latency: timeResult('The longest that any flit takes from being ready to being delivered in order.'),
    largest_buffer: bitsResult('The most that one router holds.'),
    ...onlyWith('a task graph', {
      makespan: timeResult('When its last task ends.'),
      worst_lag: timeResult('The most that a task ends after its deadline.'),
    }),
    optimal: truthResult('Whether it is proven optimal.'),
  },
  validate(block) {
    if (!block.sets('noc') && !block.sets('mapping'))
      block.refuse(undefined, 'missing-property', `${quote(block.name)} needs a 'noc' or a 'mapping'.`);
    const noc = networkOf(block);
    const app = appIn(block);
    checkTraffic(block, noc);
    const senders = endpointsOf(noc).length;
    if (
      noc.ids.length > LIMITS.routers ||
      noc.links.length > LIMITS.links ||
      (app?.flows.length ?? senders * (senders - 1)) > LIMITS.flows
    ) {
      const [routers, links, flows] = [LIMITS.routers, LIMITS.links, LIMITS.flows].map((most) => showNumber(most));
      block.refuse(
        'noc',
        'limit-exceeded',
        `Slot tables may have at most ${routers} routers, ${links} links and ${flows} flows.`,
      );
    }
    if (!Number.isInteger(8 * block.get('flit')))
      block.refuse('flit', 'out-of-range', 'A flit is a whole number of bits.');
    checkTaskGraph(block, app);
  },
});

export type TdmBlock = BlockOf<typeof tdmSchema>;

export const networkOf = (block: TdmBlock): Noc =>
  nocOf(block.get('noc') ?? (block.get('mapping')?.get('noc') as Noc['block']));

/** Otherwise its flows are steady bandwidths. */
export const isTaskGraph = (app: App | undefined): app is App =>
  app !== undefined && app.times.some((one) => one !== undefined) && app.flows.every(({ size }) => size !== undefined);

function checkTaskGraph(block: TdmBlock, app: App | undefined): void {
  const key = (['message_latency', 'message_bandwidth'] as const).find((one) => block.sets(one));
  if (!isTaskGraph(app)) {
    if (key)
      block.refuse(key, 'unknown-property', `'${key}' needs a task graph: tasks with times, and a size on every flow.`);
    return;
  }
  const untimed = app.times.indexOf(undefined);
  if (untimed >= 0) {
    const message = `Task ${quote(app.tasks[untimed])} has no time. Give it one, or give the app a 'default_time'.`;
    block.refuse(block.sets('app') ? 'app' : 'mapping', 'missing-property', message);
  }
  if (block.get('message_latency') === 0 && block.get('message_bandwidth') === Infinity)
    block.refuse(
      'message_latency',
      'out-of-range',
      'With unlimited bandwidth and no latency, a message would have no time at all.',
    );
}
