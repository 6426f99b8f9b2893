import { indexesByValue } from '../../../engine/math/group-by';
import { spanOf } from '../../../syntax/text';
import type { Context } from '../../analysis';
import type { Figure } from '../../figure';
import { drawNetwork } from '../noc/figures';
import { firstMentions } from '../noc/mentions';
import { showRate } from './findings';
import type { PlacedApp } from './placed-app';
import { pinsOf } from './schema';

export async function mappingFigures(
  { block, app, noc, routers, channels, peak }: PlacedApp,
  context: Context,
): Promise<Figure[]> {
  const drawing = await drawNetwork(
    noc,
    channels.map(({ link, load }) => [link, load]),
    showRate,
    context,
  );
  const mentions = firstMentions(app.block.file === block.file ? app.flows : [], app.tasks);
  for (const { task, node } of pinsOf(block)) if (node) mentions.set(task, node.key);

  const held = indexesByValue(drawing.nodes.length, routers);
  const elsewhere = noc.block.file !== block.file;
  const nodes = drawing.nodes.map((node, router) => {
    const names = held[router].map((task) => app.tasks[task]).join(', ');
    const span = mentions.get(held[router][0]);
    if (!names) return { ...node, label: undefined, action: undefined };
    return {
      ...node,
      label: names,
      tip: `${names} on ${node.tip.replace('R', 'r')}`,
      state: 'occupied' as const,
      action: span && { reveal: spanOf(span) },
    };
  });
  const overloaded = channels.filter(({ flows }) => flows).map(({ from, to }): [number, number] => [from, to]);
  return [
    {
      type: 'network',
      title: 'Placement',
      caption: `${app.block.name} on the ${noc.title}. Each link shows its busier direction.`,
      nodes,
      links: drawing.links.map((link) => ({
        ...link,
        heat: link.heat || undefined,
        action: elsewhere ? undefined : link.action,
      })),
      heatScale: peak > 0 ? { label: 'Link load (MB/s)', most: peak } : undefined,
      highlight: overloaded.length > 0 ? { label: 'overloaded', arrows: overloaded } : undefined,
    },
  ];
}
