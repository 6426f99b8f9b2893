// Links whose addition lets a network survive a failure.
import { breadthFirst, hopsFrom } from '../../math/graphs/breadth-first';
import { connectivityOf } from '../../math/graphs/connectivity';
import { neighboursOf, type Pair } from '../../math/graphs/neighbours';
import { fallsShort } from '../../math/margins';
import { leastBy, sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { distanceFinder } from './distances';

export interface ExtensibleNetwork {
  links: Pair[];
  /** By link. */
  lengths: number[];
  /** By router, the links that it has ports left for. */
  room: number[];
}

const SHORTENING_WORK = 5e7;

/** The length of a link between components. It is finite, so that sums with it can be compared. */
const NO_PATH_LENGTH = 1e30;

/** Bounds above any router's links and any path's hops, which put several criteria into one number. */
const ABOVE_ANY_DEGREE = 1e3;
const ABOVE_ANY_HOPS = 1e5;

/**
 * The fewest links that leave no bridge (Eswaran and Tarjan 1976): half the leaves of the tree of bridges, rounded up.
 * A bridge stays only where the routers on one side of it have no port for that.
 */
export function fewestLinks(network: ExtensibleNetwork, meter: WorkMeter): Pair[] {
  const added: Pair[] = [];
  for (;;) {
    const more = nextLinks(withAddedLinks(network, added), meter);
    if (more.length === 0) break;
    added.push(...more);
  }
  meter.attempt(SHORTENING_WORK, () => shorten(network, added, meter));
  return added;
}

export function withAddedLinks({ links, lengths, room }: ExtensibleNetwork, added: readonly Pair[]): ExtensibleNetwork {
  const left = [...room];
  for (const router of added.flat()) left[router]--;
  return { links: [...links, ...added], lengths: [...lengths, ...added.map(() => 1)], room: left };
}

function nextLinks({ links, room }: ExtensibleNetwork, meter: WorkMeter): Pair[] {
  const neighbours = neighboursOf(room.length, links);
  meter.spend(300 * (room.length + links.length));
  const trees = leavesOf(neighbours, room, meter);
  if (trees.length === 0) return [];
  // Chaining the components spends two leaves a link, as pairing them would.
  if (trees.length > 1) return trees.slice(1).map((leaves, index) => [trees[index][1], leaves[0]]);
  const [leaves] = trees;
  if (leaves.length === 2 && neighbours[leaves[0]].includes(leaves[1])) {
    // No second link may run beside the first, so the way round must pass another component.
    const hops = hopsFrom(neighbours, leaves[0], meter);
    const { component } = connectivityOf(neighbours, meter);
    const ports = upTo(room.length).flatMap((router) =>
      hops[router] === Infinity ? upTo(Math.min(2, room[router])).map(() => router) : [],
    );
    ports.sort((a, b) => component[a] - component[b]);
    const first = ports.findIndex((router, index) => component[router] === component[ports[index + 1]]);
    return first < 0 ? [] : leaves.map((leaf, index) => [leaf, ports[first + index]]);
  }
  // Every bridge cuts off a run of the leaves, and no run holds the opposite of each of its own. An odd one waits.
  const odd = leaves.length % 2 === 1 ? leastBy(leaves, (leaf) => room[leaf]) : -1;
  const even = leaves.filter((leaf) => leaf !== odd);
  return upTo(even.length / 2).map((index) => [even[index], even[index + even.length / 2]]);
}

/** For each component that has bridges, a router with room in each leaf of their tree, in depth-first order. */
function leavesOf(neighbours: number[][], room: number[], meter: WorkMeter): number[][] {
  const { order, component, bridges } = connectivityOf(neighbours, meter);
  const size = neighbours.length;
  const keys = new Set(bridges.flatMap(([a, b]) => [a * size + b, b * size + a]));
  const blockOf = new Int32Array(size).fill(-1);
  const membersFrom = (start: number) =>
    breadthFirst([start], (router) => neighbours[router].filter((next) => !keys.has(router * size + next)));
  const blocks: { open: boolean; exits: Set<Pair> }[] = [];
  for (const router of order) {
    if (blockOf[router] >= 0) continue;
    const members = membersFrom(router);
    for (const member of members) blockOf[member] = blocks.length;
    blocks.push({ open: members.some((member) => room[member] > 0), exits: new Set() });
  }
  for (const bridge of bridges) for (const end of bridge) blocks[blockOf[end]].exits.add(bridge);
  // A leaf without a free port cannot be helped, so the tree ends before it.
  const closing = [...blocks];
  for (const { open, exits } of closing) {
    if (open || exits.size !== 1) continue;
    const [bridge] = exits;
    for (const end of bridge) blocks[blockOf[end]].exits.delete(bridge);
    closing.push(...bridge.map((end) => blocks[blockOf[end]]));
  }

  const trees = new Map<number, number[]>();
  blocks.forEach(({ exits }, block) => {
    if (exits.size !== 1) return;
    const [[a, b]] = exits;
    const gate = blockOf[a] === block ? a : b;
    // The nearest to the bridge makes the shortest link, but its own end would stay a single point of failure.
    const end = membersFrom(gate).find((router) => router !== gate && room[router] > 0) ?? gate;
    if (!trees.has(component[gate])) trees.set(component[gate], []);
    trees.get(component[gate])?.push(end);
  });
  return [...trees.values()];
}

/** Exchanges the ends of two new links, in place, while that leaves fewer cut routers, or as many and less wire. */
function shorten({ links, lengths, room }: ExtensibleNetwork, added: Pair[], meter: WorkMeter): void {
  const distance = distanceFinder(room.length, links, lengths, meter);
  const wire = (some: Pair[]) => sumOf(some, ([a, b]) => Math.min(distance(a, b), NO_PATH_LENGTH));
  const weakness = (some: Pair[]) => {
    const neighbours = neighboursOf(room.length, [...links, ...some]);
    meter.spend(40 * (room.length + links.length));
    if (some.some(([a, b]) => a === b || neighbours[a].indexOf(b) !== neighbours[a].lastIndexOf(b))) return Infinity;
    const { bridges, cutNodes } = connectivityOf(neighbours, meter);
    return bridges.length * room.length + cutNodes.length;
  };
  for (let least = weakness(added), improved = true; improved;) {
    improved = false;
    for (let one = 0; one < added.length; one++) {
      for (let other = 0; other < one; other++) {
        for (const side of [0, 1]) {
          const [a, b] = added[one];
          const ends = added[other];
          const swapped: Pair[] = [
            [a, ends[side]],
            [b, ends[1 - side]],
          ];
          meter.spend(100);
          const shorter = fallsShort(wire(swapped), wire([added[one], ends]));
          if (!shorter && least === 0) continue;
          const now = weakness(added.with(one, swapped[0]).with(other, swapped[1]));
          if (now < least || (now === least && shorter)) {
            added[one] = swapped[0];
            added[other] = swapped[1];
            least = now;
            improved = true;
          }
        }
      }
    }
  }
}

/** Links round cut routers, chosen greedily, as far as the ports allow. */
export function linksRoundRouters(network: ExtensibleNetwork, meter: WorkMeter): Pair[] {
  const added: Pair[] = [];
  for (;;) {
    const { links, room } = withAddedLinks(network, added);
    meter.spend(60 * (room.length + links.length));
    const neighbours = neighboursOf(room.length, links);
    const cuts = new Set(connectivityOf(neighbours, meter).cutNodes);
    const bypass = (cut: number): Pair | undefined => {
      // A link from another cut router would do less for that one.
      const ends = new Set<number>();
      for (const start of neighbours[cut]) {
        const hops = hopsFrom(neighbours, start, meter, (_, to) => to !== cut);
        const side = upTo(room.length).filter((router) => hops[router] < Infinity && room[router] > 0);
        if (side.length === 0 || side.some((router) => ends.has(router))) continue;
        ends.add(
          leastBy(
            side,
            (router) =>
              (Number(cuts.has(router)) * ABOVE_ANY_DEGREE + neighbours[router].length) * ABOVE_ANY_HOPS + hops[router],
          ),
        );
      }
      const [a, b] = [...ends].sort((one, other) => neighbours[one].length - neighbours[other].length);
      return ends.size > 1 ? [a, b] : undefined;
    };
    let link: Pair | undefined;
    for (const cut of cuts) link ??= bypass(cut);
    if (!link) return added;
    added.push(link);
  }
}
