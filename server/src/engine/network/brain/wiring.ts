import { sumOf } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Graph } from '../topology/graph';
import { customTopology, gridDistance, type Link } from '../topology/topology';

/** Lengths are in steps of the grid. Paths are shortest ones, whatever the routing. */
export interface BrainWiring {
  averageHops: number;
  wireLength: number;
  /** The P_c of Ge et al.: over ordered pairs, hops × the length of the shortest path that has the fewest hops. */
  communication: number;
}

/** For a connected network on a square grid. With a `stride` above 1, only every such router is a source. */
export function wiringOf(side: number, links: Link[], meter: WorkMeter, stride = 1): BrainWiring {
  const routers = side * side;
  meter.spend(600 * links.length);
  const { from, to, firstOut } = new Graph(customTopology(routers, links));
  const lengths = to.map((router, channel) => gridDistance(side, from[channel], router));
  const hops = new Int32Array(routers);
  const length = new Int32Array(routers);
  const queue = new Int32Array(routers);
  let allHops = 0;
  let communication = 0;
  let sources = 0;
  for (let source = 0; source < routers; source += stride, sources++) {
    meter.spend(2 * (routers + to.length));
    hops.fill(-1);
    queue[0] = source;
    hops[source] = 0;
    length[source] = 0;
    for (let index = 0, reached = 1; index < reached; index++) {
      const router = queue[index];
      const further = hops[router] + 1;
      allHops += hops[router];
      communication += hops[router] * length[router];
      for (let channel = firstOut[router]; channel < firstOut[router + 1]; channel++) {
        const next = to[channel];
        const through = length[router] + lengths[channel];
        if (hops[next] < 0) {
          hops[next] = further;
          length[next] = through;
          queue[reached++] = next;
        } else if (hops[next] === further && through < length[next]) length[next] = through;
      }
    }
  }
  return {
    averageHops: allHops / sources / (routers - 1),
    wireLength: sumOf(links, (link) => gridDistance(side, link.from, link.to)),
    communication: (communication * routers) / sources,
  };
}
