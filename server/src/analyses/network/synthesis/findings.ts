import { largest } from '../../../engine/math/numbers';
import { usedPorts } from '../../../engine/network/synthesis/design';
import type { Finding } from '../../../language/diagnostics';
import { showCount, showNumber } from '../../../language/display';
import { settingFix } from '../../fixes';
import { MEGABYTE } from '../../results';
import { showSome } from '../../words';
import { showFlow, type App } from '../app';
import { priorityFindings, roundedUp, showRate, spanOfFlow } from '../mapping/findings';
import { bandwidthOf } from './comparison';
import type { SynthesisBlock } from './schema';
import type { SynthesisOutput } from './tasks';

const MOST_PLACED = 50;

export function synthesisFindings(block: SynthesisBlock, app: App, synthesis: SynthesisOutput): Finding[] {
  return [
    ...unroutableFindings(block, app, synthesis),
    ...priorityFindings({ block, app }, synthesis.conflicts, ({ from, to }) => `${from} → ${to}`),
    ...portFindings(block, synthesis),
  ];
}

function unroutableFindings(
  block: SynthesisBlock,
  app: App,
  { unroutable, hops, channels }: SynthesisOutput,
): Finding[] {
  const bandwidth = bandwidthOf(block) ?? Infinity;
  const needed = () => roundedUp(largest(channels.map(({ load }) => load)));
  const raise = () => settingFix(block, `Raise link_bandwidth to ${needed()}`, { link_bandwidth: needed() });
  const placed = unroutable.slice(0, MOST_PLACED);
  const rest = unroutable.slice(MOST_PLACED);
  const findings = placed.map((index): Finding => {
    const flow = app.flows[index];
    const start = `In ${block.name}, no network was found that carries ${showFlow(app, flow)}`;
    const code = 'unroutable-flow' as const;
    const span = spanOfFlow({ block, app }, flow);
    if (hops[index] > (flow.maxHops ?? Infinity))
      return {
        code,
        span,
        message: `${start} within ${showCount(flow.maxHops ?? 0, 'hop')}, beside the other flows. It takes ${hops[index]}.`,
      };
    const rate = flow.rate / MEGABYTE;
    const full = channels.find(({ flows }) => flows?.includes(index));
    const reason =
      rate > bandwidth
        ? `its ${showRate(rate)} fit no link of ${showRate(bandwidth)}, and its tasks share no router`
        : `link ${full?.from} → ${full?.to} would carry ${showRate(full?.load ?? 0)}, and has ${showRate(bandwidth)}`;
    return { code, span, message: `${start}: ${reason}.`, fixes: [raise()] };
  });
  if (rest.length === 0) return findings;
  const names = showSome(rest.map((index) => showFlow(app, app.flows[index])));
  return [
    ...findings,
    {
      code: 'unroutable-flow',
      span: block.spanOf('app'),
      message: `${showNumber(rest.length)} more flows are not carried: ${names}.`,
    },
  ];
}

/** Only the methods with a router for each task can pass the limit. */
function portFindings(block: SynthesisBlock, synthesis: SynthesisOutput): Finding[] {
  const most = largest(usedPorts(synthesis));
  const limit = block.get('router_ports');
  if (most <= limit) return [];
  return [
    {
      code: 'too-many-ports',
      message: `${block.get('method')} sets no limit on ports. It needs ${most} at a router, which may have ${limit}.`,
      span: block.spanOf(block.sets('router_ports') ? 'router_ports' : 'method'),
      fixes: [settingFix(block, `Raise router_ports to ${most}`, { router_ports: String(most) })],
    },
  ];
}
