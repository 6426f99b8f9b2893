import type { Assessment, Exposure, PathReliability } from '../../../engine/faults/reliability/assessment';
import { vulnerabilityIndex } from '../../../engine/faults/reliability/citrine-paths';
import { showCount, showFixed, showNumber, showPercent } from '../../../language/display';
import type { Context, Section } from '../../analysis';
import { INTERVALS, showSampledShare } from '../../estimates';
import type { Figure } from '../../figure';
import { showFlow } from '../../network/app';
import { mappingFigures } from '../../network/mapping/figures';
import type { PlacedApp } from '../../network/mapping/placed-app';
import { showLink, showRouter } from '../../network/noc/model';
import { showSome } from '../../words';
import { spectrumTask } from './tasks';
import { showChance } from './words';

/** By link, the flows that its loss would cut. The links that cut the most bandwidth come first. */
export function criticalFlows({ app }: PlacedApp, { minimal }: Assessment): Map<number, number[]> {
  const links = new Map<number, { flows: number[]; rate: number }>();
  minimal.flows.forEach(({ critical }, flow) => {
    for (const link of critical) {
      const entry = links.get(link) ?? { flows: [], rate: 0 };
      entry.flows.push(flow);
      links.set(link, { ...entry, rate: entry.rate + app.flows[flow].rate });
    }
  });
  return new Map([...links].sort(([, a], [, b]) => b.rate - a.rate).map(([link, { flows }]) => [link, flows]));
}

export const showFlows = ({ app }: PlacedApp, flows: number[]): string =>
  showSome(
    flows.slice(0, 3).map((flow) => showFlow(app, app.flows[flow])),
    flows.length,
    3,
  );

const LISTED = 6;

export function reliabilityDetails(placed: PlacedApp, assessment: Assessment, failure: number): Section[] {
  const { app, noc } = placed;
  const { minimal, deadlockFree, routed } = assessment;
  const row = (name: string, { all, robustness }: PathReliability) => [
    name,
    showSampledShare(all),
    showNumber(robustness),
    showFixed(vulnerabilityIndex(robustness)),
  ];
  const path = (routers: number[]) => routers.map((router) => showRouter(noc, router)).join(' → ');
  const pruning = !deadlockFree
    ? "Citrine's deadlock-free paths would take too much work."
    : deadlockFree.cycle
      ? `No choice of minimal paths was found that is free of deadlock: the flows need every turn of ${path(deadlockFree.cycle)}.`
      : deadlockFree.forbidden.length > 0
        ? `Citrine's paths forbid ${showCount(deadlockFree.forbidden.length, 'turn')}: ${showSome(deadlockFree.forbidden.slice(0, 3).map(path), deadlockFree.forbidden.length, 3)}.`
        : 'These flows cannot deadlock on minimal paths.';
  const rows = [
    row('Any minimal path', minimal),
    ...(deadlockFree && !deadlockFree.cycle ? [row('Deadlock-free paths', deadlockFree)] : []),
    row(`${noc.network.routing} routing`, routed),
  ];
  const weakest = [...minimal.flows.entries()]
    .sort(([, a], [, b]) => a.reliability.value - b.reliability.value)
    .slice(0, LISTED)
    .map(([flow, { reliability, critical }]) => [
      showFlow(app, app.flows[flow]),
      showChance(reliability),
      showSome(
        critical.map((link) => showLink(noc, noc.links[link])),
        critical.length,
        2,
      ) || '–',
    ]);
  return [
    {
      title: `When each link fails with a chance of ${showPercent(failure)}`,
      table: { columns: ['Flows may take', 'All keep a path', 'Robustness', 'Vulnerability'], rows },
      lines: [
        [minimal, deadlockFree, routed].some((one) => one && one.all.high > one.all.low)
          ? INTERVALS
          : 'These chances are exact.',
        pruning,
        'Whether the paths that are left have the bandwidth is not checked.',
      ],
    },
    ...(weakest.length > 0
      ? [{ table: { columns: ['Weakest flows', 'Keeps a path', 'Cut by any of'], rows: weakest } }]
      : []),
  ];
}

export async function criticalFigure(
  placed: PlacedApp,
  critical: Map<number, number[]>,
  context: Context,
): Promise<Figure[]> {
  const [drawing] = await mappingFigures(placed, context);
  if (drawing.type !== 'network') return [];
  const group = 'its loss cuts a flow';
  const links = drawing.links.map((link, index) => {
    const flows = critical.get(index);
    const name = showLink(placed.noc, placed.noc.links[index]);
    const tip = link.dead ? link.tip : `${name}: its loss cuts ${flows ? showFlows(placed, flows) : 'no flow'}`;
    return { ...link, heat: undefined, tip, group: flows && group, action: undefined };
  });
  const nodes = drawing.nodes.map((node) => ({ ...node, action: undefined }));
  const caption = 'A flow along a row or column has only one minimal path.';
  return [{ type: 'network', title: 'Critical links', caption, nodes, links, groups: [group] }];
}

export async function spectrumFigure({ network, flows }: Exposure, context: Context): Promise<Figure[]> {
  const { shares, samples } = await context.wait(spectrumTask, { network, flows });
  const last = shares.findLastIndex((share) => share > 0);
  if (last < 0) return [];
  const points = shares.slice(0, last + 1).map((share, rank) => ({
    x: rank + 1,
    y: 100 * share,
    tip: `Failure ${rank + 1} is the first to cut a flow in ${showPercent(share)} of the orders`,
  }));
  return [
    {
      type: 'lines',
      title: 'Destruction spectrum',
      caption: `Links fail one after another, in ${showNumber(samples)} random orders.`,
      x: { label: 'The failure that first cuts a flow', whole: true },
      y: { label: 'Orders (%)' },
      series: [{ name: 'any minimal path', points }],
    },
  ];
}
