import type { WorkMeter } from '../../math/work';
import { Graph } from './graph';
import type { Topology } from './topology';

export interface WeakPoints {
  /** Links without which some router could not reach another that it reaches now, whatever the routing. */
  bridges: number[];
  /** The same for routers. */
  cutRouters: number[];
}

/** Each part is tried by looking for a way round it. That holds for one-way links too, and mostly ends in a few steps. */
export function weakPoints(topology: Topology, meter: WorkMeter): WeakPoints {
  const graph = new Graph(topology);
  const { from, to, link, firstOut } = graph;
  const [seen, wanted, queue] = [0, 1, 2].map(() => new Int32Array(graph.size));
  let round = 0;

  function reachesAll(start: number, goals: Iterable<number>, avoided: { router?: number; link?: number }): boolean {
    let missing = 0;
    let length = 1;
    seen[(queue[0] = start)] = ++round;
    for (const goal of goals) {
      if (goal !== start) missing++;
      wanted[goal] = round;
    }
    if (avoided.router !== undefined) seen[avoided.router] = round;
    for (let index = 0; index < length && missing > 0; index++) {
      const router = queue[index];
      meter.spend(4 * (1 + firstOut[router + 1] - firstOut[router]));
      for (let channel = firstOut[router]; channel < firstOut[router + 1]; channel++) {
        if (seen[to[channel]] === round || link[channel] === avoided.link) continue;
        seen[(queue[length++] = to[channel])] = round;
        if (wanted[to[channel]] === round) missing--;
      }
    }
    return missing === 0;
  }

  const bridges = new Set(link.filter((own, channel) => !reachesAll(from[channel], [to[channel]], { link: own })));
  const cutRouters = graph.live.filter((router) =>
    graph.neighboursIn(router).some((start) => !reachesAll(start, graph.neighboursOut(router), { router })),
  );
  return { bridges: [...bridges].sort((a, b) => a - b), cutRouters };
}
