import { LRUCache } from 'lru-cache';
import { addTo } from '../../math/group-by';
import type { WorkMeter } from '../../math/work';
import type { Routes } from './routes';

/** Channels, each with a share of the flow. One that is reached in several phases stands once for each. */
export interface Path {
  channels: number[];
  shares: number[];
  /** −1 if there is no route. */
  hops: number;
}

/** By state, the choices from `first[state]` up to `first[state + 1]`. */
interface RoutingTable {
  first: Int32Array;
  channel: Int32Array;
  state: Int32Array;
}

/** Numbers kept in routing tables, and in paths. */
const MEMORY = { tables: 2e7, paths: 2e6 };

/** The routes between single pairs of routers. Adaptive ones split evenly at every choice. */
export function pathFinder(routes: Routes, meter: WorkMeter): (from: number, to: number) => Path {
  const { graph, phases } = routes;
  const tables = new LRUCache<number, RoutingTable>({
    maxSize: MEMORY.tables,
    sizeCalculation: ({ first, channel }) => first.length + 2 * channel.length,
    memoMethod: (to) => tableOf(routes.toward(to), meter),
  });
  const known = new Map<number, Path>();
  let stored = 0;

  return (from, to) => {
    const cached = known.get(from * graph.size + to);
    if (cached) return cached;
    const { first, channel, state } = tables.memo(to);
    const path: Path = { channels: [], shares: [], hops: -1 };
    for (let level = new Map([[from * phases, 1]]); level.size > 0; path.hops++) {
      const next = new Map<number, number>();
      for (const [at, share] of level) {
        for (let choice = first[at]; choice < first[at + 1]; choice++) {
          const part = share / (first[at + 1] - first[at]);
          path.channels.push(channel[choice]);
          path.shares.push(part);
          addTo(next, state[choice], part);
        }
      }
      level = next;
    }
    if (path.hops === 0 && from !== to) path.hops = -1;
    meter.spend(150 + 50 * path.channels.length);
    stored += 20 + 2 * path.channels.length;
    if (stored > MEMORY.paths) {
      known.clear();
      stored = 0;
    }
    known.set(from * graph.size + to, path);
    return path;
  };
}

function tableOf(
  { hops, order, reached, firstChoice, choiceChannel, choiceState }: Routes,
  meter: WorkMeter,
): RoutingTable {
  const first = new Int32Array(hops.length + 1);
  for (let index = 0; index < reached; index++) first[order[index] + 1] = firstChoice[index + 1] - firstChoice[index];
  for (let at = 0; at < hops.length; at++) first[at + 1] += first[at];
  const channel = new Int32Array(firstChoice[reached]);
  const state = new Int32Array(firstChoice[reached]);
  for (let index = 0; index < reached; index++) {
    for (
      let choice = firstChoice[index], entry = first[order[index]];
      choice < firstChoice[index + 1];
      choice++, entry++
    ) {
      channel[entry] = choiceChannel[choice];
      state[entry] = choiceState[choice];
    }
  }
  meter.spend(5 * (first.length + channel.length));
  return { first, channel, state };
}
