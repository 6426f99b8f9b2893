import { LinkLoads } from '../../engine/mapping/link-loads';
import type { Mapping } from '../../engine/mapping/problem';
import { findPlacement, type Found, type MappingMethod } from '../../engine/mapping/search';
import { Graph } from '../../engine/network/graph';
import { Routes } from '../../engine/network/routes';
import { showNumber } from '../../language/display';
import type { Effort, Task } from '../analysis';

const SEARCH_WORK: Record<Effort, number> = { live: 7e8, thorough: 1e10 };

/** Rates are in MB/s. */
export const placementTask: Task<{ problem: Mapping; method: MappingMethod; effort: Effort }, Found> = {
  name: 'placement search',
  run: ({ problem, method, effort }, meter, progress) =>
    findPlacement(problem, method, SEARCH_WORK[effort], meter, (cost) => progress?.(showNumber(cost, 4))),
};

/** What a placement's flows do to the network. */
export interface Score {
  /** By flow; −1 where there is no route. */
  hops: number[];
  /** The channels that carry anything. `flows` are given only where it is overloaded. */
  channels: { from: number; to: number; link: number; load: number; flows?: number[] }[];
}

export const scoreTask: Task<{ problem: Mapping; routers: number[] }, Score> = {
  name: 'placement score',
  run({ problem: { network, bandwidths, flows }, routers }, meter) {
    const graph = new Graph(network);
    const carried = new LinkLoads(new Routes(graph, network, meter), bandwidths, meter).carry(
      flows,
      (task) => routers[task],
    );
    const paths = flows.map(({ from, to }) => carried.pathOf(routers[from], routers[to]));
    const channels = Array.from(carried.loads, (load, channel) => {
      const overloaded = load > carried.capacities[channel];
      return {
        from: graph.from[channel],
        to: graph.to[channel],
        link: graph.link[channel],
        load,
        flows: overloaded ? ([] as number[]) : undefined,
      };
    });
    paths.forEach((path, flow) => new Set(path.channels).forEach((channel) => channels[channel].flows?.push(flow)));
    return { hops: paths.map(({ hops }) => hops), channels: channels.filter(({ load }) => load > 0) };
  },
};
