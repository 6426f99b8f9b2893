import { fits } from '../../../engine/math/margins';
import { largest, sumOf } from '../../../engine/math/numbers';
import type { RoutingShortfall } from '../../../engine/runtime/channels/routers';
import type { Finding } from '../../../language/diagnostics';
import { quote, type Fix } from '../../../syntax/text';
import { settingFix } from '../../fixes';
import { appOf, flowSpan, showFlow, type App, type AppFlow } from '../../network/app';
import { changeOption, roundUp } from '../../network/guarantees/words';
import { showRate } from '../../network/mapping/findings';
import { MEGABYTE } from '../../results';
import { showSome } from '../../words';
import type { ChannelsBlock } from './schema';

const MOST_LISTED = 10;

const showBytes = (rate: number) => showRate(rate / MEGABYTE);

const showFlows = (app: App, flows: AppFlow[]) =>
  showSome(flows.toSorted((a, b) => b.rate - a.rate).map((flow) => `${showFlow(app, flow)} (${showBytes(flow.rate)})`));

function raiseCapacity(block: ChannelsBlock, rate: number, effect: string): Fix {
  const capacity = `${roundUp(rate / MEGABYTE)} MB/s`;
  return settingFix(block, `Raise capacity to ${capacity}, ${effect}`, { capacity });
}

const crossing = ({ flows }: App) => flows.filter(({ from, to }) => from !== to);

/** By task, the flows that have it at this end. */
function flowsAt(app: App, end: 'from' | 'to'): AppFlow[][] {
  const groups = app.tasks.map((): AppFlow[] => []);
  for (const flow of crossing(app)) groups[flow[end]].push(flow);
  return groups;
}

/** What rules out every design, whatever the search does. */
export function obstacles(block: ChannelsBlock): Finding[] {
  const app = appOf(block.get('app'));
  const capacity = block.get('capacity');
  const findings = crossing(app)
    .filter(({ maxHops }) => maxHops === 0)
    .slice(0, MOST_LISTED)
    .map((flow): Finding => ({
      code: 'infeasible',
      message: `In ${block.name}, ${showFlow(app, flow)} needs a link, but its max_hops is 0.`,
      span: flowSpan(block, app, flow) ?? block.spanOf('app'),
      fixes: changeOption(block, app, [flow], 'max_hops', '1', 'Allow it 1 hop'),
    }));
  const heavy = crossing(app).filter(({ rate }) => !fits(rate, capacity));
  if (heavy.length > 0) {
    findings.push({
      code: 'infeasible',
      message: `A flow is not split over links, and a link carries ${showBytes(capacity)}: too little for ${showFlows(app, heavy)}.`,
      span: block.spanOf('capacity'),
      fixes: [raiseCapacity(block, largest(heavy.map(({ rate }) => rate)), 'the least that carries every flow')],
    });
  }
  return block.get('form') === 'router_per_node' ? [...findings, ...sharedTargets(block, 'infeasible')] : findings;
}

/** Multi-port interfaces are left out of the packing, so what meets there is checked apart. */
export function endpointFindings(block: ChannelsBlock): Finding[] {
  const app = appOf(block.get('app'));
  const capacity = block.get('capacity');
  const overloads = (['to', 'from'] as const)
    .flatMap((end) =>
      flowsAt(app, end).map((flows, task) => ({ end, task, flows, total: sumOf(flows, ({ rate }) => rate) })),
    )
    .filter(({ total }) => !fits(total, capacity))
    .sort((a, b) => b.total - a.total);
  const findings = overloads.slice(0, MOST_LISTED).map(({ end, task, flows, total }): Finding => ({
    code: 'link-overload',
    message: `${quote(app.tasks[task])} ${end === 'to' ? 'receives' : 'sends'} ${showBytes(total)}, more than an interface of ${showBytes(capacity)} carries: ${showFlows(app, flows)}.`,
    span: block.spanOf('capacity'),
    fixes: [raiseCapacity(block, overloads[0].total, 'which serves the busiest task')],
  }));
  return block.get('form') === 'multi_port' ? [...findings, ...sharedTargets(block, 'priority-conflict')] : findings;
}

function sharedTargets(block: ChannelsBlock, code: 'infeasible' | 'priority-conflict'): Finding[] {
  const app = appOf(block.get('app'));
  return flowsAt(app, 'to')
    .map((flows) => flows.filter(({ priority }) => priority))
    .filter(({ length }) => length > 1)
    .slice(0, MOST_LISTED)
    .map((flows) => {
      const effect = code === 'infeasible' ? "but only one can win its router's port" : 'so one may wait for another';
      const fixes = flows.slice(0, 3).flatMap((kept) => {
        const others = flows.filter((flow) => flow !== kept);
        return changeOption(block, app, others, 'priority', 'false', `Keep priority for ${showFlow(app, kept)} alone`);
      });
      return {
        code,
        message: `In ${block.name}, priority flows ${showFlows(app, flows)} all end at ${quote(app.tasks[flows[0].to])}, ${effect}.`,
        span: flowSpan(block, app, flows[1]) ?? block.spanOf('app'),
        fixes,
      };
    });
}

export function unroutedFinding(block: ChannelsBlock, { flows, capacity, proven }: RoutingShortfall): Finding {
  const app = appOf(block.get('app'));
  const named = showFlows(
    app,
    flows.map((flow) => app.flows[flow]),
  );
  return {
    code: 'infeasible',
    message: `${named} overfill the one link between their routers, and ${proven ? 'there is no way round' : 'no way round was found'}.`,
    span: block.spanOf('capacity'),
    fixes: [raiseCapacity(block, capacity * MEGABYTE, 'the least found to carry every flow')],
  };
}
