// The fixes of `single-point-of-failure`: more links.
import type { Pair } from '../../../engine/math/graphs/neighbours';
import { sumOf, upTo } from '../../../engine/math/numbers';
import type { WorkMeter } from '../../../engine/math/work';
import type { Network } from '../../../engine/network/routing/routing';
import { surveyRoutes } from '../../../engine/network/routing/survey';
import {
  fewestLinks,
  linksRoundRouters,
  withAddedLinks,
  type ExtensibleNetwork,
} from '../../../engine/network/tolerance/augmentation';
import { distanceFinder } from '../../../engine/network/tolerance/distances';
import { worstFailure } from '../../../engine/network/tolerance/failure';
import { poorestNeighbourLinks } from '../../../engine/network/tolerance/published';
import { waysRound, withMoreLinks } from '../../../engine/network/tolerance/ways-round';
import { Graph } from '../../../engine/network/topology/graph';
import { linksOf, portsOf } from '../../../engine/network/topology/topology';
import { weakPoints, type WeakPoints } from '../../../engine/network/topology/weak-points';
import { showCount, showFixed } from '../../../language/display';
import { addItems, keyText, setProperties } from '../../../language/edits';
import type { Fix } from '../../../syntax/text';
import type { Context, Task } from '../../analysis';
import type { Noc } from './model';
import { NETWORK_LIMITS } from './types';

interface AugmentationInput {
  network: Network;
  /** By link. */
  lengths: number[];
  bandwidths: number[];
  /** By router. */
  room: number[];
}

interface Augmentation {
  method: 'fewest' | 'greedy' | 'routers' | 'poorest neighbour';
  links: Pair[];
  /** By new link, that of the way round it; 0 where there is none. */
  lengths: number[];
  left: WeakPoints;
  /** The mean hops along shortest paths after the worst loss of one link. Absent if that is too much work to find. */
  worstHops?: number;
  /** Whether the new cycles need turn prohibition. */
  rerouted: boolean;
  /** Whether they can deadlock, where one-way links keep turn prohibition from helping. */
  deadlocks: boolean;
}

const FAILURE_WORK = 1e8;
const ALTERNATIVE_WORK = 3e8;

export const augmentationsTask: Task<AugmentationInput, Augmentation[]> = {
  name: 'network augmentations',
  run(request, meter) {
    const { network, room, bandwidths } = request;
    const graph = new Graph(network);
    const all = linksOf(network.shape);
    // A one-way link counts as a link here, as no second may join its ends. What is left is checked with directions.
    const byEnds = new Map(Array.from(graph.link, (link) => [[all[link].from, all[link].to].sort().join(), link]));
    const live = [...byEnds.values()].sort((a, b) => bandwidths[b] - bandwidths[a] || a - b);
    const base: ExtensibleNetwork = {
      links: live.map((link) => [all[link].from, all[link].to]),
      lengths: live.map((link) => request.lengths[link]),
      room,
    };
    const before = weakPoints(network, meter);
    const wasSafe = surveyRoutes(network, meter).cycle.length === 0;
    const offers: Augmentation[] = [];
    const offer = (method: Augmentation['method'], links: Pair[] = []) => {
      if (links.length > 0 && fits(request, base, links))
        offers.push({ method, ...judge(network, base, links, wasSafe, meter) });
    };
    const fewest = before.bridges.length > 0 ? fewestLinks(base, meter) : [];
    offer('fewest', fewest);
    meter.attempt(ALTERNATIVE_WORK, () => {
      if (before.bridges.length > 0 && offers.at(0)?.left.bridges.length !== 0)
        offer('greedy', waysRound(network, room, meter));
      const round = linksRoundRouters(withAddedLinks(base, fewest), meter);
      if (round.length > 0) offer('routers', [...fewest, ...round]);
      if (before.bridges.length > 0) offer('poorest neighbour', poorestNeighbourLinks(room.length, base.links, meter));
    });
    return offers;
  },
};

/** Whether the ports allow these links, and none runs where a dead one does. */
function fits({ network }: AugmentationInput, base: ExtensibleNetwork, links: Pair[]): boolean {
  const taken = new Set(linksOf(network.shape).flatMap(({ from, to }) => [`${from},${to}`, `${to},${from}`]));
  return withAddedLinks(base, links).room.every((left) => left >= 0) && !links.some((ends) => taken.has(ends.join()));
}

function judge(
  network: Network,
  base: ExtensibleNetwork,
  links: Pair[],
  wasSafe: boolean,
  meter: WorkMeter,
): Omit<Augmentation, 'method'> {
  const routers = base.room.length;
  const after = withMoreLinks(network, links);
  const twoWay = linksOf(after.shape).every((link) => link.twoWay);
  const deadlocks = wasSafe && surveyRoutes(after, meter).cycle.length > 0;
  const distance = distanceFinder(routers, base.links, base.lengths, meter);
  return {
    links,
    lengths: links.map(([a, b]) => distance(a, b)).map((length) => (length < Infinity ? length : 0)),
    left: weakPoints(after, meter),
    worstHops: twoWay
      ? meter.attempt(FAILURE_WORK, () => worstFailure(routers, [...base.links, ...links], undefined, meter))?.cost
      : undefined,
    rerouted: deadlocks && twoWay,
    deadlocks: deadlocks && !twoWay,
  };
}

/** Only a custom network of edges can be given more. None while they are worked out. */
export function toleranceFixes(noc: Noc, context: Context): { fix: Fix; left: WeakPoints }[] {
  const { block, network, links, places } = noc;
  if (block.get('topology').name !== 'custom' || block.sets('anynet')) return [];
  const limit = block.get('router_ports') ?? Infinity;
  const dead = new Set(network.deadRouters);
  const degrees = portsOf(network.shape, 0);
  const outcome = context.compute(augmentationsTask, {
    network,
    lengths: links.map(({ length }) => length),
    bandwidths: links.map(({ bandwidth }) => bandwidth ?? block.get('link_bandwidth') ?? 0),
    room: upTo(degrees.length).map((router) =>
      dead.has(router) ? 0 : Math.max(0, Math.min(limit - places[router], NETWORK_LIMITS.degree) - degrees[router]),
    ),
  });
  return outcome.done ? outcome.value.map((one) => ({ fix: fixOf(noc, one), left: one.left })) : [];
}

function fixOf(
  { block, links: old, ids }: Noc,
  { method, links, lengths, left, worstHops, rerouted, deadlocks }: Augmentation,
): Fix {
  const bridges = left.bridges.length;
  const cutRouters = left.cutRouters.length;
  // Where the text gives lengths, a new link is taken to run beside the old ones.
  const measured = old.some(({ length }) => length !== block.get('link_length'));
  const edges = links.map((ends, link) => {
    const length = measured && lengths[link] > 0 ? ` { length: ${Number(lengths[link].toPrecision(4))} mm }` : '';
    return ends.map((router) => keyText(String(ids[router]))).join(' <-> ') + length;
  });
  const least = method === 'fewest' && bridges === 0 && old.every(({ twoWay }) => twoWay);
  const label = least ? ' (the fewest)' : method === 'poorest neighbour' ? ' (poorest neighbour)' : '';
  const effects = [
    bridges > 0
      ? `${showCount(bridges, 'link')} can still cut it`
      : cutRouters > 0
        ? 'survives the loss of any link'
        : 'survives the loss of any link or router',
    ...(worstHops === undefined ? [] : [`at worst ${showFixed(worstHops)} hops after a link fails`]),
    ...(measured ? [`${showFixed(sumOf(lengths, (length) => length))} mm of wire`] : []),
    ...(deadlocks ? ['but it can then deadlock'] : []),
  ];
  return {
    title: `Add ${showCount(links.length, 'link')}${label}${rerouted ? ' and turn_prohibition routing' : ''}: ${effects.join(', ')}`,
    edits: [
      ...(rerouted ? setProperties(block, [[block, { routing: 'turn_prohibition' }]]) : []),
      ...addItems(block.file.tree.text, block.node.body, edges),
    ],
    preferred: (method === 'fewest' || method === 'greedy') && bridges === 0 && !deadlocks,
  };
}
