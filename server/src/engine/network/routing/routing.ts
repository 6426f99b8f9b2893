import type { WorkMeter } from '../../math/work';
import type { Graph } from '../topology/graph';
import { coordinatesOf, wrapsAt, type Shape, type Topology } from '../topology/topology';
import { connectedOrder, mutualNeighbours, prohibitionOrder } from './turn-orders';

export const ROUTINGS = [
  ...['xy', 'yx', 'west_first', 'dual_west_first', 'north_last', 'negative_first', 'odd_even'],
  ...['minimal_adaptive', 'up_down', 'shortest', 'turn_prohibition', 'ordered'],
] as const;
export type Routing = (typeof ROUTINGS)[number];

export interface Network extends Topology {
  routing: Routing;
  virtualChannels: number;
}

export function suits(routing: Routing, shape: Shape): boolean {
  if (routing === 'minimal_adaptive' || routing === 'up_down' || routing === 'shortest' || routesEachFlow(routing))
    return true;
  return shape.type === 'grid' && (routing === 'xy' || routing === 'negative_first' || shape.sizes.length > 1);
}

/** Whether a router may choose among several hops by their load. */
export const isAdaptive = (routing: Routing): boolean =>
  !['xy', 'yx', 'up_down', 'shortest'].includes(routing) && !routesEachFlow(routing);

/** Whether it only forbids turns, so that a mapping may give each flow any path that avoids them. */
export const routesEachFlow = (routing: Routing): boolean => routing === 'turn_prohibition' || routing === 'ordered';

/** The hops that a routing allows. A packet's phase is all that it remembers, and starts at 0, where no hop is
 * forbidden that a later phase allows. */
export interface Rule {
  phases: number;
  /** Of the shortest allowed hops, only those along the first axis, or to the first router, are taken. */
  single: boolean;
  /** Sets `next[channel × phases + phase]` to the phase after that hop, or −1 where it is forbidden. */
  aim(destination: number, next: Int8Array): void;
  /** The virtual channel, 0 or 1, of a hop that leads into `phase`. */
  virtualChannel(channel: number, phase: number, destination: number): number;
}

// Directions as bits. (0, 0) is at the top left, so north is towards lower y.
const WEST = 1;
const EAST = 2;
const NORTH = 4;
const SOUTH = 8;
const VERTICAL = NORTH | SOUTH;
const NEGATIVE = 0x55555555;

/** The phase after a hop in `direction` from column `x`, given the directions that lead nearer; or −1. */
type TurnRule = (direction: number, productive: number, phase: number, x: number) => number;

const before =
  (first: number): TurnRule =>
  (direction, productive) =>
    productive & first && !(direction & first) ? -1 : 0;

const firstAxis: TurnRule = (direction, productive) => {
  const lowest = productive & -productive;
  return direction === lowest || (lowest & NEGATIVE && direction === 2 * lowest) ? 0 : -1;
};

// Glass and Ni (1992), Chiu (2000), and for two virtual channels Markovskiy (2009, section 6.3).
const TURNS: Partial<Record<Routing, { phases: number; turn: TurnRule }>> = {
  xy: { phases: 1, turn: firstAxis },
  yx: {
    phases: 1,
    turn: (direction, productive, ...rest) =>
      (productive & VERTICAL ? before(VERTICAL) : firstAxis)(direction, productive, ...rest),
  },
  west_first: { phases: 1, turn: before(WEST) },
  north_last: { phases: 1, turn: before(~NORTH) },
  negative_first: { phases: 1, turn: before(NEGATIVE) },
  minimal_adaptive: { phases: 1, turn: () => 0 },
  // Phase 1 is heading east, and phase 2 north or south.
  odd_even: {
    phases: 3,
    turn(direction, _, phase, x) {
      if (x % 2 === 0 ? phase === 1 && direction & VERTICAL : phase === 2 && direction === WEST) return -1;
      return direction === EAST ? 1 : direction & VERTICAL ? 2 : 0;
    },
  },
  // Westbound packets keep to phase 1, and so to the second virtual channel.
  dual_west_first: { phases: 2, turn: (_, productive, phase) => (phase === 1 || productive & WEST ? 1 : 0) },
};

/** Whether it finds a way wherever there is one. On a grid, a rule of turns allows a hop or forbids it whatever is dead. */
export const reroutes = ({ shape, routing }: Network): boolean => shape.type !== 'grid' || !(routing in TURNS);

/** Phase 2 is heading east. A turn from there into y moves a packet to phase 1 for good. */
const ADAPTIVE_ON_TWO_CHANNELS = {
  phases: 3,
  turn: (direction: number, _: number, phase: number) =>
    phase === 1 || (phase === 2 && direction & VERTICAL) ? 1 : direction === EAST ? 2 : 0,
};

export function ruleFor(graph: Graph, routing: Routing, virtualChannels: number, meter?: WorkMeter): Rule {
  const { shape, from, to, direction } = graph;
  if (routing === 'up_down') return upDown(graph, graph.breadthFirst(graph.live));
  if (routing === 'turn_prohibition') return upDown(graph, prohibitionOrder(graph, meter));
  if (routing === 'ordered') return upDown(graph, connectedOrder(graph.live, mutualNeighbours(graph)));
  if (shape.type === 'custom' && virtualChannels > 1 && shape.links.some(({ twoWay }) => !twoWay))
    return withDatelines(graph, routing === 'shortest');
  if (shape.type !== 'grid')
    return { phases: 1, single: routing === 'shortest', aim: (_, next) => void next.fill(0), virtualChannel: () => 0 };

  const { sizes } = shape;
  const coordinates = sizes.map((_, axis) =>
    Int32Array.from({ length: graph.size }, (_, router) => coordinatesOf(router, sizes)[axis]),
  );
  const wraps = sizes.map((_, axis) => wrapsAt(shape, axis));
  const planeMesh = sizes.length === 2 && !wraps.includes(true);
  const byPhase = routing === 'dual_west_first' || (routing === 'minimal_adaptive' && planeMesh);
  const virtualChannel: Rule['virtualChannel'] = (channel, phase, destination) => {
    if (virtualChannels < 2) return 0;
    if (byPhase) return Number(phase === 1);
    // The dateline of Dally and Seitz (1987): channel 0 while the ring's wrapping link is still to come.
    const axis = direction[channel] >> 1;
    const ahead = coordinates[axis][destination] - coordinates[axis][from[channel]];
    return Number(wraps[axis] && ahead > 0 === (direction[channel] % 2 === 1));
  };
  const turns =
    byPhase && routing === 'minimal_adaptive' && virtualChannels > 1 ? ADAPTIVE_ON_TWO_CHANNELS : TURNS[routing];
  if (!turns) return { phases: 1, single: true, aim: (_, next) => void next.fill(0), virtualChannel: virtualChannel };

  const { phases, turn } = turns;
  const productive = new Int32Array(graph.size);
  function aim(destination: number, next: Int8Array): void {
    productive.fill(0);
    sizes.forEach((size, axis) => {
      const along = coordinates[axis];
      const ways = Int32Array.from(
        { length: size },
        (_, at) => waysTo(along[destination] - at, size, wraps[axis]) << (2 * axis),
      );
      for (let router = 0; router < productive.length; router++) productive[router] |= ways[along[router]];
    });
    next.fill(-1);
    for (let channel = 0; channel < to.length; channel++) {
      const router = from[channel];
      const heading = 1 << direction[channel];
      if ((productive[router] & heading) === 0) continue;
      for (let phase = 0; phase < phases; phase++) {
        next[channel * phases + phase] = turn(heading, productive[router], phase, coordinates[0][router]);
      }
    }
  }
  return { phases, single: false, aim, virtualChannel: virtualChannel };
}

/** Bit 1 for downwards and 2 for upwards. Half way round a ring, both are as near. */
function waysTo(offset: number, size: number, wraps: boolean): number {
  if (offset === 0 || !wraps) return offset === 0 ? 0 : offset < 0 ? 1 : 2;
  const upwards = (offset + size) % size;
  return Number(2 * upwards >= size) + 2 * Number(2 * upwards <= size);
}

/** For one-way links, which up*\/down* cannot get round: a packet changes channel at its first link back towards the root. */
function withDatelines(graph: Graph, single: boolean): Rule {
  const rank = ranksOf(graph.breadthFirst(graph.live, 'outward'), graph.size);
  const hops = new Int8Array(2 * graph.channels);
  graph.from.forEach((from, channel) => hops.set([Number(rank[graph.to[channel]] < rank[from]), 1], 2 * channel));
  return { phases: 2, single, aim: (_, next) => next.set(hops), virtualChannel: (_, phase) => phase };
}

function ranksOf(order: number[], size: number): Int32Array {
  const ranks = new Int32Array(size);
  order.forEach((router, index) => (ranks[router] = index));
  return ranks;
}

/** Up*\/down* (Schroeder et al. 1991): no hop to an earlier router of `order` follows a hop to a later one. */
function upDown(graph: Graph, order: number[]): Rule {
  const rank = ranksOf(order, graph.size);
  const hops = new Int8Array(2 * graph.channels);
  graph.from.forEach((from, channel) => hops.set(rank[graph.to[channel]] < rank[from] ? [0, -1] : [1, 1], 2 * channel));
  return { phases: 2, single: true, aim: (_, next) => next.set(hops), virtualChannel: () => 0 };
}
