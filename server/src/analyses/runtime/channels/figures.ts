import { showPercent } from '../../../language/display';
import type { Context } from '../../analysis';
import type { Figure } from '../../figure';
import { flowSpan, showFlow } from '../../network/app';
import { showRate } from '../../network/mapping/findings';
import { layoutTask } from '../../network/noc/figures';
import { MEGABYTE } from '../../results';
import { showSome } from '../../words';
import { channelName, type ChannelDesign } from './design';

const MOST_ROWS = 48;

export async function channelFigures(design: ChannelDesign, context: Context): Promise<Figure[]> {
  if (design.channels.length === 0) return [];
  return [...(design.channels[0].ends ? [await routerFigure(design, context)] : []), loadFigure(design)];
}

function loadFigure(design: ChannelDesign): Figure {
  const { block, app, channels, capacity } = design;
  const drawn = channels.slice(0, MOST_ROWS);
  const bars = drawn.flatMap(({ flows }, row) => {
    let end = 0;
    return flows
      .map((flow) => app.flows[flow])
      .sort((a, b) => Number(b.priority) - Number(a.priority) || b.rate - a.rate)
      .map((flow) => {
        const start = end;
        const label = showFlow(app, flow);
        const span = flowSpan(block, app, flow);
        end += flow.rate / MEGABYTE;
        const tip = `${label}: ${showRate(flow.rate / MEGABYTE)}${flow.priority ? ', priority' : ''}`;
        const group = flow.priority ? 'priority' : 'best effort';
        return { row, start, end, group, label, tip, action: span && { reveal: span } };
      });
  });
  const some = drawn.length < channels.length ? ` The first ${drawn.length} of ${channels.length} are drawn.` : '';
  return {
    type: 'timeline',
    title: 'Flows on each link',
    caption: `A link with one flow is a direct wire, and needs no arbiter.${some}`,
    x: { label: 'Load (MB/s)' },
    rows: drawn.map((_, index) => channelName(design, index)),
    groups: ['best effort', 'priority'],
    marked: ['priority'],
    bars,
    rule: { at: capacity, label: 'capacity' },
  };
}

async function routerFigure(design: ChannelDesign, context: Context): Promise<Figure> {
  const { app, channels, capacity } = design;
  const links = channels.map(({ ends: [from, to] = [0, 0] }) => ({ from, to, twoWay: false }));
  const positions = await context.wait(layoutTask, { type: 'custom', routers: app.tasks.length, links });
  return {
    type: 'network',
    title: 'Routers and links',
    caption: 'Each task has one router.',
    nodes: positions.map(([x, y], task) => ({ x, y, label: app.tasks[task], tip: `The router of ${app.tasks[task]}` })),
    links: channels.map(({ flows, load }, index) => ({
      from: links[index].from,
      to: links[index].to,
      oneWay: true,
      heat: (100 * load) / capacity,
      tip: `${channelName(design, index)}, ${showPercent(load / capacity)} full: ${showSome(flows.map((flow) => showFlow(app, app.flows[flow])))}`,
    })),
    heatScale: { label: 'Link load (% of capacity)', most: 100 },
  };
}
