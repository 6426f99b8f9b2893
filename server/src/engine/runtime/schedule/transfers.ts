// What a byte takes from core to core, by the contention model of Yue and Raicu.
import { NOISE_MARGIN } from '../../math/margins';
import { upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Routes } from '../../network/routing/routes';
import type { Network } from '../../network/routing/routing';
import { Graph } from '../../network/topology/graph';

export interface Machine {
  network: Network;
  /** By core, its router. Cores on one router are consecutive. */
  cores: number[];
  /** In bytes a nanosecond: that of a core's port and of the usual link; and by link, where it differs. */
  bandwidths: { usual: number; own: Record<number, number> };
  /** What each core sends to all others together, as a share of the usual bandwidth. */
  load: number;
}

/** The channel that background traffic fills first. */
export interface LoadBottleneck {
  from: number;
  to: number;
  /** The load that fills it. */
  stableLoad: number;
}

/** Tables between cores are indexed by source × cores + destination. */
export interface Transfers {
  cores: number;
  /** In nanoseconds; 0 from a core to itself, and Infinity where there is no route. */
  perByte: Float64Array;
  /** Read only where there is a route. */
  hops: Uint16Array;
  /** Of `perByte`, over the pairs of different cores that have a route; 0 if none has. */
  least: number;
  mean: number;
  /** All cores by rising `perByte` from this one. */
  nearestTo: (core: number) => Uint16Array;
  /** Only under a load. */
  bottleneck?: LoadBottleneck;
}

/** A term below this share of a sum no longer changes it. */
const NEGLIGIBLE_TERM = 1e-17;

/**
 * The mean wait, in service times δ, at a link that `streams` periodic streams share, each taking `share` = δ / T of it:
 * ½ Σ N! / (N − k)! · share^k, with N = streams − 1. A link that is more than full is taken as just full.
 */
export function meanWait(streams: number, share: number): number {
  const stable = Math.min(share, 1 / streams);
  let term = 1;
  let total = 0;
  for (let others = streams - 1; others > 0 && term > NEGLIGIBLE_TERM * total; others--) {
    term *= others * stable;
    total += term;
  }
  return total / 2;
}

export function transfersOf(machine: Machine, meter: WorkMeter): Transfers {
  const { network, cores, bandwidths } = machine;
  const routes = new Routes(new Graph(network), network, meter);
  const { phases, order, firstChoice, choiceChannel, choiceState } = routes;
  const { delays, bottleneck } = channelDelays(machine, routes, meter);
  const count = cores.length;
  meter.spend(count * count);
  const perByte = new Float64Array(count * count);
  const hops = new Uint16Array(count * count);
  const onward = new Float64Array(routes.hops.length);
  let least = Infinity;
  let total = 0;
  let pairs = 0;
  for (let to = 0; to < count; to++) {
    const { reached } = routes.toward(cores[to]);
    meter.spend(8 * (reached + count));
    for (let index = 0; index < reached; index++) {
      let time = 0;
      for (let choice = firstChoice[index]; choice < firstChoice[index + 1]; choice++)
        time += delays[choiceChannel[choice]] + onward[choiceState[choice]];
      onward[order[index]] = index < phases ? 0 : time / (firstChoice[index + 1] - firstChoice[index]);
    }
    for (let from = 0; from < count; from++) {
      if (from === to) continue;
      const length = routes.hopsFrom(cores[from]);
      const time = length < 0 ? Infinity : 1 / bandwidths.usual + onward[cores[from] * phases];
      perByte[from * count + to] = time;
      hops[from * count + to] = length;
      if (length < 0) continue;
      least = Math.min(least, time);
      total += time;
      pairs++;
    }
  }
  const all = upTo(count);
  const sorted = new Array<Uint16Array | undefined>(count);
  function sortFrom(core: number): Uint16Array {
    meter.spend(30 * count);
    const row = perByte.subarray(core * count, (core + 1) * count);
    return new Uint16Array(all.toSorted((a, b) => (row[a] < row[b] ? -1 : row[a] > row[b] ? 1 : 0)));
  }
  const nearestTo = (core: number) => {
    sorted[core] ??= sortFrom(core);
    return sorted[core];
  };
  return { cores: count, perByte, hops, nearestTo, least: pairs && least, mean: pairs && total / pairs, bottleneck };
}

/** By channel, a byte's service and waiting. Every core sends a stream to every other. */
function channelDelays({ cores, bandwidths, load }: Machine, routes: Routes, meter: WorkMeter) {
  const { graph } = routes;
  const speeds = Float64Array.from(graph.link, (link) => bandwidths.own[link] ?? bandwidths.usual);
  if (load === 0 || cores.length < 2) return { delays: speeds.map((speed) => 1 / speed) };
  const senders = new Float64Array(graph.size);
  const streams = new Float64Array(graph.channels);
  for (const router of cores) senders[router]++;
  for (const router of cores) routes.toward(router).spread(senders, streams);

  let bottleneck: LoadBottleneck | undefined;
  const delays = speeds.map((speed, channel) => {
    const shareAtFullLoad = bandwidths.usual / speed / (cores.length - 1);
    const stableLoad = 1 / (shareAtFullLoad * streams[channel]);
    if (stableLoad < (bottleneck?.stableLoad ?? Infinity) * (1 - NOISE_MARGIN))
      bottleneck = { from: graph.from[channel], to: graph.to[channel], stableLoad };
    meter.spend(20 + 30 * Math.sqrt(streams[channel]));
    return (1 + meanWait(streams[channel], load * shareAtFullLoad)) / speed;
  });
  return { delays, bottleneck };
}

/** A message without data takes no time, but still needs a route. */
export const transferTime = (size: number, perByte: number): number =>
  perByte === Infinity ? Infinity : size * perByte;
