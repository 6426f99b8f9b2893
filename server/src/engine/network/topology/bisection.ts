import { bitCount, leastBy } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Graph } from './graph';
import { coordinatesOf, sizesOf, type Topology } from './topology';

/** Up to this many routers, every way to halve them is tried. */
const EXACT_ROUTERS = 18;

/** The fewest links found whose removal halves the live routers. Only for a small network are all halves tried. */
export function bisection(topology: Topology, meter: WorkMeter): { links: number; exact: boolean } {
  const graph = new Graph(topology);
  const { live, from, to, link } = graph;
  const ends = [...new Map(Array.from(link, (own, channel) => [own, [from[channel], to[channel]]])).values()];
  const side = new Uint8Array(graph.size);
  const cut = () => {
    meter.spend(3 * ends.length);
    return ends.reduce((links, [a, b]) => links + (side[a] ^ side[b]), 0);
  };
  const half = Math.floor(live.length / 2);

  let links = Infinity;
  if (live.length <= EXACT_ROUTERS) {
    for (let set = 0; set < 2 ** live.length; set++) {
      if (bitCount(set) !== half) continue;
      live.forEach((router, bit) => (side[router] = (set >> bit) & 1));
      links = Math.min(links, cut());
    }
    return { links, exact: true };
  }

  const sizes = sizesOf(graph.shape);
  const alongAxes = sizes.map((_, axis) =>
    live.toSorted((a, b) => coordinatesOf(a, sizes)[axis] - coordinatesOf(b, sizes)[axis]),
  );
  const fromEnds = [0, half, live.length - 1].map((index) => graph.breadthFirst([live[index], ...live]));
  for (const order of [...alongAxes, ...fromEnds]) {
    order.forEach((router, rank) => (side[router] = Number(rank < half)));
    // Swap the two routers that most want the other side, while that helps.
    let before = Infinity;
    for (let now = cut(); now < before; now = cut()) {
      before = now;
      links = Math.min(links, now);
      for (const own of [0, 1]) {
        const attachment = new Int32Array(graph.size);
        for (const pair of ends)
          for (const router of pair) attachment[router] += side[pair[0]] === side[pair[1]] ? 1 : -1;
        const members = live.filter((router) => side[router] === own);
        const loosest = leastBy(members, (router) => attachment[router]);
        side[loosest] ^= 1;
        meter.spend(20 * ends.length);
      }
    }
  }
  return { links, exact: false };
}
