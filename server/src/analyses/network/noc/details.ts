// The hover of a network.
import { fallsShort, justBelow } from '../../../engine/math/margins';
import { largest, sum } from '../../../engine/math/numbers';
import { isAdaptive } from '../../../engine/network/routing/routing';
import type { RouteSurvey } from '../../../engine/network/routing/survey';
import { topologyOf } from '../../../engine/network/topology/topology';
import { BANDWIDTH } from '../../../language/dimension';
import { showArea, showCount, showFixed, showNumber, showPercent, showQuantity } from '../../../language/display';
import type { Context, Section } from '../../analysis';
import { usualBandwidth, type NocLoad } from './load';
import { networkArea, showLink, type Noc } from './model';
import { bisectionTask } from './tasks';

const LOAD_SHARES = [0, 0.25, 0.5, 0.7];

export async function nocDetails(
  noc: Noc,
  liveLinks: number,
  survey: RouteSurvey,
  load: NocLoad | undefined,
  context: Context,
): Promise<Section[]> {
  const { network, title } = noc;
  const cut = await context.wait(bisectionTask, topologyOf(network));
  const usual = usualBandwidth(noc);
  const safety = survey.escape
    ? `No deadlock, since blocked packets can move to ${survey.escape} escape channels.`
    : 'No deadlock: the channel dependencies have no cycle.';
  const lines = [
    `${showCount(liveLinks, 'link')}, ${showArea(networkArea(noc))}. Bisection: ${cut.exact ? '' : 'at most '}${showCount(cut.links, 'link')}.`,
    ...(survey.cycle.length === 0 ? [safety] : []),
  ];
  const heading = `${title}, ${network.routing} routing, ${showCount(network.virtualChannels, 'virtual channel')}`;
  if (!load) return [{ title: heading, lines }];

  const peak = largest(load.use);
  const [from, to] = load.channels[load.use.indexOf(peak)];
  const equals = load.use.filter((use) => use > justBelow(peak)).length - 1;
  const share = showPercent(load.carried[load.use.indexOf(peak)] / sum(load.injected));
  lines.push(
    `Busiest link: ${showLink(noc, { from, to, twoWay: false })}, with ${share} of ${load.label}${equals > 0 ? `; ${showNumber(equals)} more ${equals > 1 ? 'are' : 'is'} as busy` : ''}.`,
    `The nodes cannot all inject more than ${showFixed(load.bound)} of a link${usual ? ` (${showQuantity(load.bound * usual, BANDWIDTH, 3)})` : ''}; real routers saturate earlier.`,
  );
  if (isAdaptive(network.routing))
    lines.push(`The best spread found over the adaptive routes reaches ${showFixed(load.reached)}.`);
  if (fallsShort(load.saturation, load.reached))
    lines.push(`A node's own port is full first, at ${showFixed(load.saturation)}.`);
  const rates = LOAD_SHARES.map((part) => part * load.saturation);
  const table = {
    columns: ['Injection rate (flits a cycle from a node)', ...rates.map((rate) => showFixed(rate, 2))],
    rows: [['Latency in cycles (queueing estimate)', ...rates.map((rate) => showFixed(load.latencyAt(rate)))]],
  };
  return [{ title: heading, lines }, { table }];
}
