import { largest } from '../../../engine/math/numbers';
import { portsOf, type Link, type Shape } from '../../../engine/network/topology/topology';
import type { Anynet } from '../../../formats/booksim';
import { showNumber } from '../../../language/display';
import { quote } from '../../../syntax/text';
import type { NocBlock } from './properties';
import { NETWORK_LIMITS } from './types';

interface Outline {
  ids: (number | string)[];
  links: Link[];
  /** By link, where a file gives them. */
  delays?: number[];
}

export function customShape(block: NocBlock): Omit<Outline, 'links'> & { shape: Shape } {
  const file = block.get('anynet')?.content;
  const { ids, links, delays } = file ? fromAnynet(file) : fromEdges(block);
  const shape: Shape = { type: 'custom', routers: ids.length, links };
  const { routers, links: mostLinks, degree } = NETWORK_LIMITS;
  if (ids.length > routers || links.length > mostLinks || largest(portsOf(shape, 0)) > degree) {
    block.refuse(
      'topology',
      'limit-exceeded',
      `A network may have at most ${showNumber(routers)} routers, ${showNumber(mostLinks)} links, and ${degree} links at one router.`,
    );
  }
  return { shape, ids, delays };
}

/** A link whose directions differ in delay becomes two one-way links. */
function fromAnynet({ routers, channels }: Anynet): Outline {
  const indexOf = new Map(routers.map((id, index) => [id, index]));
  const delayOf = new Map(channels.map(({ from, to, delay }) => [`${from} ${to}`, delay]));
  const kept = channels
    .map((one) => ({ ...one, twoWay: delayOf.get(`${one.to} ${one.from}`) === one.delay }))
    .filter(({ from, to, twoWay }) => !twoWay || from < to);
  const links = kept.map(({ from, to, twoWay }) => ({
    from: indexOf.get(from) as number,
    to: indexOf.get(to) as number,
    twoWay,
  }));
  return { ids: routers, links, delays: kept.map(({ delay }) => delay) };
}

/** Numbered routers keep their numbers. Named ones are in the order in which they first appear. */
function fromEdges(block: NocBlock): Outline {
  const { edges } = block;
  if (edges.length === 0)
    block.refuse(
      'topology',
      'missing-property',
      "A custom network needs links, such as 'a <-> b', or an 'anynet' file.",
    );
  const names = [...new Set(edges.flatMap(({ node }) => [node.from.text, node.to.text]))];
  const ids = names.every((name) => /^(0|[1-9]\d{0,8})$/.test(name)) ? names.map(Number).sort((a, b) => a - b) : names;
  const indexOf = new Map(ids.map((id, index) => [String(id), index]));
  const channels = new Set<string>();
  const links = edges.map(({ node, own }): Link => {
    const [from, to] = [node.from, node.to].map(({ text }) => indexOf.get(text) as number);
    if (from === to)
      block.refuse(own ? node : undefined, 'out-of-range', 'A link cannot lead from a router to itself.');
    for (const channel of node.twoWay ? [`${from} ${to}`, `${to} ${from}`] : [`${from} ${to}`]) {
      if (channels.has(channel))
        block.refuse(
          own ? node : undefined,
          'duplicate-name',
          `${quote(node.from.text)} and ${quote(node.to.text)} are linked twice.`,
        );
      channels.add(channel);
    }
    return { from, to, twoWay: node.twoWay };
  });
  return { ids, links };
}
