import type { WorkMeter } from '../../math/work';
import { Routes } from '../../network/routing/routes';
import type { Network, Routing } from '../../network/routing/routing';
import { Graph } from '../../network/topology/graph';

/**
 * The paths that a flow may take, which are all equally long, as a graph of states. State 0 is the source and the last
 * is the destination. Every hop lies on a path, and hops come in the order of their distance from the source.
 */
export interface PathSet {
  states: number;
  hops: Hop[];
}

export interface Hop {
  from: number;
  to: number;
  channel: number;
  link: number;
}

/** Gives the paths between two routers, or undefined if there is none. It is quickest in order of destination. */
export type PathSets = (from: number, to: number) => PathSet | undefined;

/** Without a `routing`, every minimal path. */
export function pathSetsIn(network: Network, meter: WorkMeter, routing?: Routing): PathSets {
  const rules = routing ? network : { routing: 'minimal_adaptive' as const, virtualChannels: 1 };
  const routes = new Routes(new Graph(network), rules, meter);
  const { graph, phases, order, firstChoice, choiceChannel, choiceState } = routes;
  const position = new Int32Array(graph.size * phases);
  let aimedAt = -1;
  return (source, destination) => {
    if (routes.toward(destination).hopsFrom(source) < 0) return undefined;
    if (aimedAt !== destination) for (let index = 0; index < routes.reached; index++) position[order[index]] = index;
    aimedAt = destination;
    return explore(source * phases, meter, (state) => {
      const onward: [Omit<Hop, 'from' | 'to'>, number][] = [];
      for (let choice = firstChoice[position[state]]; choice < firstChoice[position[state] + 1]; choice++) {
        const channel = choiceChannel[choice];
        const next = graph.to[channel] === destination ? destination * phases : choiceState[choice];
        onward.push([{ channel, link: graph.link[channel] }, next]);
      }
      return onward;
    });
  };
}

/** Numbers the states by breadth-first search. Every way on must lead to the one state that has none. */
export function explore<State>(
  start: State,
  meter: WorkMeter,
  onward: (state: State) => [Omit<Hop, 'from' | 'to'>, State][],
): PathSet {
  const numbers = new Map([[start, 0]]);
  const hops: Hop[] = [];
  for (const [state, from] of numbers) {
    meter.spend(100);
    for (const [{ channel, link }, next] of onward(state)) {
      if (!numbers.has(next)) numbers.set(next, numbers.size);
      hops.push({ from, to: numbers.get(next) as number, channel, link });
    }
  }
  return { states: numbers.size, hops };
}

/** By state, the number of paths that lead to it and the number that lead on from it. */
export function countPaths({ states, hops }: PathSet): { before: Float64Array; after: Float64Array } {
  const before = new Float64Array(states).fill(1, 0, 1);
  const after = new Float64Array(states).fill(1, -1);
  for (const { from, to } of hops) before[to] += before[from];
  for (const { from, to } of hops.toReversed()) after[from] += after[to];
  return { before, after };
}

/** For each distance from the source, the links that the paths take there. */
export function levelsOf({ states, hops }: PathSet): Set<number>[] {
  const depth = new Int32Array(states);
  const levels: Set<number>[] = [];
  for (const { from, to, link } of hops) {
    depth[to] = depth[from] + 1;
    levels[depth[from]] ??= new Set();
    levels[depth[from]].add(link);
  }
  return levels;
}

/** The links that every path takes. */
export const criticalLinks = (paths: PathSet): number[] =>
  levelsOf(paths).flatMap((links) => (links.size === 1 ? [...links] : []));
