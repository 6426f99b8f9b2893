import { Graph } from '../../../engine/network/topology/graph';
import { coordinatesOf, sizesOf } from '../../../engine/network/topology/topology';
import { real, writeAnynet, writeConfiguration } from '../../../formats/booksim';
import { writeCsv, writeDot, type DotGraph } from '../../../formats/writers';
import type { ExportedFiles } from '../../analysis';
import { MEGABYTE } from '../../results';
import { concentrationOf, hasCoordinates, placesOf, type Noc } from './model';
import { nocOf } from './noc';
import type { NocBlock } from './properties';

export const NOC_EXPORTS = {
  booksim: (block: NocBlock) => toBookSim(nocOf(block)),
  dot: (block: NocBlock) => ({ files: { [`${block.name}.dot`]: writeDot(dotOf(nocOf(block))) } }),
  csv: (block: NocBlock) => toCsv(nocOf(block)),
};

function toCsv({ block, ids, links }: Noc): ExportedFiles {
  const rows = links.map(({ from, to, twoWay, bandwidth = block.get('link_bandwidth'), length, delay, dead }) => {
    return [
      ids[from],
      ids[to],
      String(twoWay),
      bandwidth === undefined ? '' : bandwidth / MEGABYTE,
      length,
      delay,
      String(dead),
    ];
  });
  return {
    files: {
      [`${block.name}.csv`]: writeCsv(
        ['from', 'to', 'two_way', 'bandwidth (MB/s)', 'length (mm)', 'cycles', 'dead'],
        rows,
      ),
    },
  };
}

export function dotOf({ block, network, ids, links }: Noc): DotGraph {
  const deadRouters = new Set(network.deadRouters);
  const sizes = sizesOf(network.shape);
  const position = (router: number) =>
    coordinatesOf(router, sizes).map((coordinate, axis) => (axis === 0 ? coordinate : -coordinate));
  return {
    name: block.name,
    nodes: ids.map((id, router) => ({
      label: String(id),
      ...((hasCoordinates(block) || network.shape.type === 'custom') &&
        sizes.length === 2 && { pos: `${position(router).join()}!` }),
      ...(deadRouters.has(router) && { style: 'dashed' }),
    })),
    edges: links.map(({ from, to, twoWay, dead }) => ({
      from,
      to,
      attributes: { dir: twoWay ? 'none' : 'forward', ...(dead && { style: 'dashed' }) },
    })),
  };
}

function toBookSim(noc: Noc): ExportedFiles {
  const { block, network, links } = noc;
  const graph = new Graph(network);
  if (graph.to.some((to, channel) => !graph.neighboursOut(to).includes(graph.from[channel])))
    return { files: {}, remarks: ['BookSim has no one-way links.'] };
  if (graph.breadthFirst(graph.live.slice(0, 1)).length < graph.live.length)
    return { files: {}, remarks: ['BookSim hangs on a network that is not connected.'] };
  if (placesOf(noc) === 0) return { files: {}, remarks: ['BookSim needs nodes, and no live router has a place.'] };

  const remarks: string[] = [];
  const builtIn = builtInTopology(noc);
  // A file's name must start with a letter, and is opened from the working folder.
  const stem = block.name.replace(/\W/gu, (letter) => `_${letter.codePointAt(0)?.toString(16)}`);
  const channels = Array.from(graph.link, (link, channel) => ({
    from: graph.from[channel],
    to: graph.to[channel],
    delay: Math.max(1, links[link].delay),
  }));
  const nodes = graph.live.map((router) => noc.places[router]);
  const anynet = builtIn ? {} : { [`${stem}.anynet`]: writeAnynet({ routers: graph.live, channels, nodes }) };
  if (!builtIn)
    remarks.push(
      `Run BookSim in the folder of ${stem}.anynet. Its routes there are its own shortest ones, which can deadlock and saturate sooner.`,
    );
  if (!builtIn && graph.live.some((router, index) => noc.ids[router] !== index))
    remarks.push('The live routers are numbered from 0, in their order.');
  if (links.some(({ bandwidth }) => bandwidth !== undefined)) remarks.push('BookSim gives all links one width.');
  if (links.some(({ delay }) => delay === 0) || block.get('router_cycles') < 3)
    remarks.push('Links take at least 1 cycle there, and routers 3.');

  const traffic = trafficOf(noc, builtIn !== undefined);
  if (!traffic) remarks.push('BookSim has no such traffic for this network, so uniform is written.');
  const configuration = writeConfiguration({
    ...(builtIn ?? { topology: 'anynet', routing_function: 'min', network_file: `${stem}.anynet` }),
    num_vcs: network.virtualChannels,
    vc_buf_size: 8,
    // Allocation and the switch take the other three cycles.
    routing_delay: Math.max(0, block.get('router_cycles') - 3),
    traffic: traffic ?? 'uniform',
    packet_size: block.get('packet_flits'),
    injection_rate_uses_flits: 1,
    injection_rate: real(block.get('injection_rate') ?? 0.01),
    sim_type: 'latency',
  });
  return { files: { [`${stem}.cfg`]: configuration, ...anynet }, remarks };
}

/** BookSim's own meshes and tori are square, whole and alike in every link, and a torus needs its dateline. */
function builtInTopology(noc: Noc) {
  const { network, links } = noc;
  const { shape, routing, virtualChannels, deadRouters, deadLinks } = network;
  if (shape.type !== 'grid' || deadRouters.length + deadLinks.length > 0 || concentrationOf(noc) > 1) return undefined;
  const side = shape.sizes[0];
  const delay = links.at(0)?.delay;
  const regular = side > 1 && shape.sizes.every((size) => size === side) && links.every((link) => link.delay === delay);
  if (!regular || (routing !== 'xy' && routing !== 'shortest')) return undefined;
  const common = { k: side, n: shape.sizes.length, routing_function: 'dim_order' };
  if (!shape.wrapped || side === 2) return delay === 1 ? { topology: 'mesh', ...common } : undefined;
  return virtualChannels > 1 && (delay === 1 || delay === 2)
    ? { topology: 'torus', ...common, use_noc_latency: delay - 1 }
    : undefined;
}

/** Its patterns need its own grids, and those that permute bits need a power of two of nodes. */
function trafficOf({ block, ids }: Noc, builtIn: boolean): string | undefined {
  const traffic = block.get('traffic');
  if (traffic === 'uniform') return traffic;
  if (!builtIn || typeof traffic !== 'string') return undefined;
  const byBits = Number.isInteger(Math.log2(ids.length)) ? { transpose: 'transpose', bit_complement: 'bitcomp' } : {};
  return (
    { tornado: 'tornado', neighbour: 'neighbor', neighbor: 'neighbor', ...byBits } as Record<string, string | undefined>
  )[traffic];
}
