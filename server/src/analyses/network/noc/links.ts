import { gridDistance, linksOf } from '../../../engine/network/topology/topology';
import type { BlockOf } from '../../../language/schema';
import { findRouter, showRouter, type Noc, type NocLink } from './model';
import type { linkSchema } from './properties';
import type { RouterName } from './types';

/** The links with all that the text says of them. It sets the network's dead links, and refuses those that do not exist. */
export function describeLinks(noc: Noc, delays: number[] | undefined): NocLink[] {
  const { block, network, title } = noc;
  const { name, brain } = block.get('topology');
  const length = block.get('link_length');
  const delay = block.get('link_cycles');
  const links = linksOf(network.shape).map(({ from, to, twoWay }, link): NocLink => {
    const steps = brain ? gridDistance(brain.side, from, to) : 1;
    return { from, to, twoWay, length: steps * length, delay: delays?.[link] ?? steps * delay };
  });
  const namesLinks = block.edges.length > 0 || block.get('dead_links').length > 0;
  const byEnds = new Map(
    (namesLinks ? links : []).flatMap(({ from, to, twoWay }, link) => [
      [`${from} ${to}`, link] as const,
      ...(twoWay ? [[`${to} ${from}`, link] as const] : []),
    ]),
  );
  const findLink = (ends: RouterName[], advice = '') => {
    const [from, to] = ends.map((end) => findRouter(noc, end, block));
    const at = block.holds(ends[0]) ? { start: ends[0].span.start, end: ends[1].span.end } : undefined;
    return (
      byEnds.get(`${from} ${to}`) ??
      block.refuse(
        at,
        'out-of-range',
        `The ${title} has no link from ${showRouter(noc, from)} to ${showRouter(noc, to)}.${advice}`,
      )
    );
  };

  block.edges.forEach((edge, index) => {
    const at = edge.own ? edge.node : undefined;
    const ends = [edge.node.from, edge.node.to].map((end) => ({
      name: end.text,
      file: block.file,
      span: edge.own ? end : block.place.span,
    }));
    const link =
      links[name !== 'custom' || delays ? findLink(ends, ' Here an edge describes a link, and adds none.') : index];
    const options = edge.options as BlockOf<typeof linkSchema> | undefined;
    if (link.edge) block.refuse(at, 'duplicate-name', 'This link is described twice.');
    if (link.twoWay && !edge.node.twoWay)
      block.refuse(at, 'wrong-type', `The links of the ${title} are two-way: write '<->'.`);
    if (edge.value !== undefined && options?.sets('bandwidth'))
      block.refuse(at, 'duplicate-name', 'This link has two bandwidths.');
    link.edge = edge;
    link.bandwidth = (edge.value as number | undefined) ?? options?.get('bandwidth');
    link.length = options?.get('length') ?? link.length;
    link.delay = options?.get('cycles') ?? link.delay;
  });

  network.deadLinks = [...new Set(block.get('dead_links').map((ends) => findLink(ends)))].sort((a, b) => a - b);
  const deadRouters = new Set(network.deadRouters);
  const deadLinks = new Set(network.deadLinks);
  for (const [index, link] of links.entries())
    link.dead = deadLinks.has(index) || deadRouters.has(link.from) || deadRouters.has(link.to);
  return links;
}
