import { largest, upTo } from '../../../engine/math/numbers';
import type { RouteSurvey } from '../../../engine/network/routing/survey';
import { coordinatesOf, linksOf, routerCount, sizesOf, type Shape } from '../../../engine/network/topology/topology';
import { showCount, showFixed } from '../../../language/display';
import { spanOf } from '../../../syntax/text';
import type { Context, Task } from '../../analysis';
import type { Figure, Network } from '../../figure';
import { forceLayout } from './force-layout';
import type { NocLoad } from './load';
import { firstMentions } from './mentions';
import { showLink, showRouter, type Noc } from './model';

/** By router, [x, y]. */
export const layoutTask: Task<Shape, number[][]> = {
  name: 'network layout',
  run(shape, meter) {
    const routers = upTo(routerCount(shape));
    const sizes = sizesOf(shape);
    if (shape.type === 'custom' && sizes.length === 1) return forceLayout(routers.length, linksOf(shape), meter);
    if (sizes.length === 1) {
      const radius = Math.max(1, routers.length / 2 / Math.PI);
      return routers.map((router) =>
        [Math.sin, Math.cos].map(
          (wave, axis) => (1 - 2 * axis) * radius * wave((2 * Math.PI * router) / routers.length),
        ),
      );
    }
    // Further axes repeat the plane of the first two, across and down in turn.
    return routers.map((router) => {
      const position = [0, 0];
      const extent = [1, 1];
      coordinatesOf(router, sizes).forEach((coordinate, axis) => {
        const step = extent[axis % 2] + (axis < 2 ? 0 : 0.5);
        position[axis % 2] += coordinate * step;
        extent[axis % 2] += (sizes[axis] - 1) * step;
      });
      return position;
    });
  },
};

/** The routers and links, with the heavier direction of each link as its heat. */
export async function drawNetwork(
  noc: Noc,
  loads: [link: number, load: number][],
  show: (load: number) => string,
  context: Context,
): Promise<Network> {
  const { block, network, links } = noc;
  const positions = await context.wait(layoutTask, network.shape);
  const deadRouters = new Set(network.deadRouters);
  const deadLinks = new Set(network.deadLinks);
  const heats = links.map(() => 0);
  for (const [link, load] of loads) heats[link] = Math.max(heats[link], load);
  const mentions = firstMentions(links, noc.ids);

  const nodes = positions.map(([x, y], router): Network['nodes'][number] => {
    const span = deadRouters.has(router) ? block.spanOf('dead_routers') : mentions.get(router);
    const places = noc.places[router];
    const held = places === 1 ? '' : `, ${places === 0 ? 'no places' : showCount(places, 'place')}`;
    const tip = `Router ${showRouter(noc, router)}${deadRouters.has(router) ? ', dead' : held}`;
    return {
      x,
      y,
      label: String(noc.ids[router]),
      tip,
      state: deadRouters.has(router) ? 'dead' : undefined,
      action: span && { reveal: spanOf(span) },
    };
  });
  const drawn = links.map((link, index): Network['links'][number] => {
    const { from, to, twoWay, edge, dead } = link;
    const span = deadLinks.has(index) ? block.spanOf('dead_links') : edge?.own ? edge.node : undefined;
    const apart = Math.hypot(positions[from][0] - positions[to][0], positions[from][1] - positions[to][1]);
    const bent = network.shape.type === 'grid' && sizesOf(network.shape).length > 1 && apart > 1.01;
    const tip = `${showLink(noc, link)}: ${dead ? 'dead' : show(heats[index])}`;
    return {
      from,
      to,
      heat: dead ? undefined : heats[index],
      dead,
      oneWay: !twoWay,
      bent,
      tip,
      action: span && { reveal: spanOf(span) },
    };
  });
  return { type: 'network', nodes, links: drawn };
}

export async function nocFigures(
  noc: Noc,
  survey: RouteSurvey,
  load: NocLoad | undefined,
  context: Context,
): Promise<Figure[]> {
  const peak = load ? largest(load.use) : 0;
  const loads =
    load?.channels.map(([, , link], channel): [number, number] => [link, (100 * load.use[channel]) / peak]) ?? [];
  const drawing = await drawNetwork(noc, loads, (heat) => `${showFixed(heat)} % of the busiest link's use`, context);
  const topology: Figure = {
    ...drawing,
    title: 'Topology',
    caption: `The ${noc.title}${load ? ` under ${load.label}` : ''}.`,
    heatScale: load && { label: "Link load (% of the busiest link's)", most: 100 },
    highlight: survey.cycle.length > 0 ? { label: 'deadlock cycle', arrows: survey.cycle } : undefined,
  };
  if (!load) return [topology];
  const points = upTo(19).map((step) => {
    const x = (step / 20) * load.saturation;
    const y = load.latencyAt((step / 20) * load.saturation);
    return { x, y, tip: `${showFixed(y)} cycles at ${showFixed(x)}` };
  });
  const latency: Figure = {
    type: 'lines',
    title: 'Latency against load',
    caption: 'A queueing estimate. Above 70 % of the bound, real routers are slower.',
    x: { label: 'Injection rate (flits a cycle from a node)' },
    y: { label: 'Latency (cycles)' },
    series: [{ name: load.label, points }],
    rule: { axis: 'x', at: load.saturation, label: 'saturation' },
  };
  return [topology, latency];
}
