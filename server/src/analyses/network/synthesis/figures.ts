import { largest, upTo } from '../../../engine/math/numbers';
import { usedPorts } from '../../../engine/network/synthesis/design';
import type { DotGraph } from '../../../formats/writers';
import { showCount, showFixed } from '../../../language/display';
import { spanOf } from '../../../syntax/text';
import type { Context } from '../../analysis';
import type { Figure } from '../../figure';
import type { App } from '../app';
import { showRate } from '../mapping/findings';
import { layoutTask } from '../noc/figures';
import { firstMentions } from '../noc/mentions';
import type { BaselineMesh, Measures } from './comparison';
import type { SynthesisBlock } from './schema';
import type { SynthesisOutput } from './tasks';

/** The routers are nodes from 0, and the tasks follow them. */
const joinsOf = ({ routers, attach, links }: SynthesisOutput) =>
  [...links, ...attach.map((router, task) => [router, routers + task])].map(([from, to]) => ({
    from,
    to,
    twoWay: true,
  }));

export async function networkFigure(
  block: SynthesisBlock,
  app: App,
  synthesis: SynthesisOutput,
  context: Context,
): Promise<Figure> {
  const { routers, attach, links, channels } = synthesis;
  const joins = joinsOf(synthesis);
  const positions = await context.wait(layoutTask, { type: 'custom', routers: routers + attach.length, links: joins });
  const mentions = firstMentions(app.block.file === block.file ? app.flows : [], app.tasks);
  const ports = usedPorts(synthesis);
  const heats = links.map(() => 0);
  for (const { link, load } of channels) heats[link] = Math.max(heats[link], load);
  const overloaded = channels.filter(({ flows }) => flows).map(({ from, to }): [number, number] => [from, to]);
  return {
    type: 'network',
    title: 'Network',
    caption: 'Routers are numbered, and each task hangs on one. Each link shows its busier direction.',
    nodes: positions.map(([x, y], node) => {
      if (node < routers)
        return { x, y, label: String(node), tip: `Router ${node}, ${showCount(ports[node], 'port')}` };
      const task = node - routers;
      const span = mentions.get(node - routers);
      const tip = `${app.tasks[task]} on router ${attach[task]}`;
      return { x, y, label: app.tasks[task], state: 'occupied', tip, action: span && { reveal: spanOf(span) } };
    }),
    links: joins.map(({ from, to }, link) =>
      link < links.length
        ? { from, to, heat: heats[link], tip: `${from} ↔ ${to}: ${showRate(heats[link])}` }
        : { from, to, tip: `${app.tasks[to - routers]} on router ${from}` },
    ),
    heatScale: channels.length > 0 ? { label: 'Link load (MB/s)', most: largest(heats) } : undefined,
    highlight: overloaded.length > 0 ? { label: 'overloaded', arrows: overloaded } : undefined,
  };
}

const COMPARED = {
  'Router area': 'area',
  Hops: 'weightedHops',
  Power: 'power',
  Routers: 'routers',
  Links: 'links',
} as const;

export function comparisonFigure(own: Measures, mesh: BaselineMesh): Figure {
  const bars = Object.entries(COMPARED).flatMap(([label, key]) => {
    const value = (100 * own[key]) / mesh[key];
    return mesh[key] > 0
      ? [{ label, value, text: `${showFixed(value)} %`, tip: `${label}: ${showFixed(value)} % of the mesh's` }]
      : [];
  });
  return {
    type: 'bars',
    title: 'Against a mesh',
    bars: [
      { label: `${mesh.sizes.join(' × ')} mesh`, value: 100, text: '100 %', tip: 'With its best placement' },
      ...bars,
    ],
  };
}

export const dotOf = ({ name }: SynthesisBlock, { tasks }: App, synthesis: SynthesisOutput): DotGraph => ({
  name,
  nodes: [
    ...upTo(synthesis.routers).map((router) => ({ label: String(router), shape: 'box' })),
    ...tasks.map((label) => ({ label })),
  ],
  edges: joinsOf(synthesis).map(({ from, to }) => ({ from, to, attributes: { dir: 'none' } })),
});
