import { largest, upTo } from '../../../engine/math/numbers';
import { showCount, showNumber } from '../../../language/display';
import type { Context } from '../../analysis';
import type { Figure } from '../../figure';
import { flowSpan } from '../../network/app/app';
import { drawNetwork } from '../../network/noc/figures';
import { endsOf, entriesOf, type TdmSolution } from './attempt';

const MOST_ROWS = 44;
const MOST_BARS = 4000;

export async function tdmFigures(solution: TdmSolution, context: Context): Promise<Figure[]> {
  const hasSlots = solution.design.channels.some(({ load }) => load > 0);
  return [...(hasSlots ? [tableFigure(solution)] : []), await widthsFigure(solution, context)];
}

function tableFigure(solution: TdmSolution): Figure {
  const { block, noc, design, period, traffic, timing } = solution;
  const { channels } = design;
  const most = Math.min(MOST_ROWS, Math.ceil(MOST_BARS / period));
  const shown = new Map<number, number>();
  let left = most;
  let all = 0;
  for (const channel of upTo(channels.length).sort((a, b) => channels[b].load - channels[a].load)) {
    const tracks = Math.min(left, channels[channel].tracks);
    if (tracks > 0) shown.set(channel, tracks);
    left -= tracks;
    all += channels[channel].tracks;
  }

  const rows: string[] = [];
  const bars = entriesOf(solution, (channel) => shown.has(channel)).flatMap((entries, channel) => {
    const { from, to, tracks } = channels[channel];
    const first = rows.length;
    const name = `${noc.ids[from]} → ${noc.ids[to]}`;
    rows.push(...upTo(shown.get(channel) ?? 0).map((track) => (tracks > 1 ? `${name} #${track}` : name)));
    return entries
      .filter(({ track }) => first + track < rows.length)
      .map(({ track, slot, demand, sequence }) => {
        const label = endsOf(solution, demand).join(' → ');
        const { app } = traffic;
        const span = app && !timing ? flowSpan(block, app, app.flows[demand]) : undefined;
        const tip = `Slot ${slot} of ${rows[first + track]}: ${label}, flit ${sequence + 1} of ${design.flows[demand].sequences.length}`;
        return {
          row: first + track,
          start: slot,
          end: slot + 1,
          group: label,
          label,
          tip,
          action: span && { reveal: span },
        };
      });
  });
  const some = all > most ? ` Of ${showNumber(all)} lanes, ${most} on the busiest links are drawn.` : '';
  return {
    type: 'timeline',
    title: 'Slot table',
    caption: `A row is one lane from router to router. The table repeats every ${showCount(period, 'slot')}.${some}`,
    x: { label: 'Slot', whole: true },
    rows,
    groups: [...new Set(bars.map(({ group }) => group))],
    bars,
    rule: { at: period, label: 'period' },
  };
}

async function widthsFigure(
  { block, noc, design, bits, traffic: { app, routers } }: TdmSolution,
  context: Context,
): Promise<Figure> {
  const widths = design.channels.map(({ link, tracks }): [number, number] => [link, tracks * bits]);
  const drawing = await drawNetwork(noc, widths, (width) => showCount(width, 'bit'), context);
  const held = noc.ids.map((): string[] => []);
  routers.forEach((router, task) => held[router].push(app?.tasks[task] ?? ''));
  const most = largest(widths.map(([, width]) => width));
  const here = noc.block.file === block.file;
  return {
    ...drawing,
    title: 'Link widths',
    caption: 'Each link shows its wider direction. A faint one needs no wires.',
    nodes: drawing.nodes.map((node, router) => ({
      ...node,
      tip: `${node.tip}${held[router].length > 0 ? `, with ${held[router].join(', ')}` : ''}: buffers ${showCount(design.buffers[router], 'flit')}`,
      state: node.state ?? (held[router].length > 0 ? 'occupied' : undefined),
      action: here ? node.action : undefined,
    })),
    links: drawing.links.map((link) => ({
      ...link,
      heat: link.heat || undefined,
      action: here ? link.action : undefined,
    })),
    heatScale: most > 0 ? { label: 'Width (bits)', most } : undefined,
  };
}
