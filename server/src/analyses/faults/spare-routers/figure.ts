import { largest } from '../../../engine/math/numbers';
import { sizesOf } from '../../../engine/network/topology/topology';
import type { Context } from '../../analysis';
import type { Figure, Network } from '../../figure';
import { showRate } from '../../network/mapping/findings';
import type { PlacedApp } from '../../network/mapping/placed-app';
import { drawNetwork } from '../../network/noc/figures';
import { showRouter } from '../../network/noc/model';
import type { SpareRouterOutput } from './tasks';

/** The routers on their grid, and each core at its site between them. */
export async function spareRoutersFigure(
  { app, noc, routers }: PlacedApp,
  { spares, channels }: SpareRouterOutput,
  context: Context,
): Promise<Figure> {
  const [columns] = sizesOf(noc.network.shape);
  const extras = channels.map(({ from, to, extra }): [number, number] => [linkBetween(noc, from, to), extra]);
  const drawing = await drawNetwork(noc, extras, (extra) => `+${showRate(extra)}`, context);
  const cores = spares.map(({ core, spare, site }): Network['nodes'][number] => {
    const label = app.tasks[routers.indexOf(core)];
    const tip = `${label}: router ${showRouter(noc, core)}, spare ${showRouter(noc, spare)}`;
    return {
      x: (site % (columns + 1)) - 0.5,
      y: Math.floor(site / (columns + 1)) - 0.5,
      label,
      tip,
      state: 'occupied',
    };
  });
  const groups = ['to its own router', 'to its spare'];
  const wires = spares.flatMap(({ core, spare }, index) =>
    [core, spare].map((to, kind) => ({
      from: drawing.nodes.length + index,
      to,
      group: groups[kind],
      tip: cores[index].tip,
    })),
  );
  const most = largest(channels.map(({ extra }) => extra));
  return {
    type: 'network',
    title: 'Spare routers',
    caption: 'Each core lies between its own router and its spare. A link shows the direction that needs more.',
    nodes: [...drawing.nodes.map((node) => ({ ...node, label: undefined, action: undefined })), ...cores],
    links: [...drawing.links.map((link) => ({ ...link, heat: link.heat || undefined, action: undefined })), ...wires],
    groups,
    heatScale: most > 0 ? { label: 'Extra bandwidth (MB/s)', most } : undefined,
  };
}

export const linkBetween = ({ links }: PlacedApp['noc'], a: number, b: number): number =>
  links.findIndex(({ from, to }) => from === Math.min(a, b) && to === Math.max(a, b));
