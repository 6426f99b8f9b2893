// What follows from token sequences. Times are in slots, and count from the start of the period in which a flit leaves.
import { largest, runningTotals } from '../../math/numbers';
import type { Net } from './problem';
import type { Sequence } from './slots';

export interface Guarantee {
  /** By sequence: when its flit has arrived, and when it and all before it have. */
  arrivals: number[];
  releases: number[];
  /** The longest from when a flit is ready until its release, if flits come no faster than the guaranteed rate. */
  latency: number;
  /** The most flits that wait at the sink for earlier ones. */
  reorderBuffer: number;
}

export function guaranteeOf({ problem: { period, links }, graph, meter }: Net, sequences: Sequence[]): Guarantee {
  if (sequences.length === 0) return { arrivals: [], releases: [], latency: 0, reorderBuffer: 0 };
  meter.spend(300 + 100 * sequences.length);
  const arrivals = sequences.map(
    ({ channels, times }) => times[times.length - 1] + links[graph.link[channels[channels.length - 1]]].delay,
  );
  let latest = largest(arrivals) - period;
  const releases = arrivals.map((arrival) => {
    latest = Math.max(latest, arrival);
    return latest;
  });

  // At worst a flit just misses one departure, and those behind it come one gap apart, each taking the next.
  const gap = period / sequences.length;
  const missed = sequences.reduce((least, { times }, flit) => Math.min(least, times[0] - (flit + 1) * gap), Infinity);
  const latency = releases.reduce((most, release, flit) => Math.max(most, release - flit * gap), -Infinity) - missed;
  const waiting = arrivals.flatMap((arrival, flit): Stay[] =>
    arrival < releases[flit] ? [[arrival, releases[flit]]] : [],
  );
  return { arrivals, releases, latency, reorderBuffer: mostAtOnce(waiting, period) };
}

/** By router, the most flits that it holds. One is held from its arrival up to and through the slot that sends it on. */
export function switchBuffers({ problem: { period, links }, graph, meter }: Net, sequences: Sequence[][]): number[] {
  const stays = Array.from({ length: graph.size }, (): Stay[] => []);
  for (const { channels, times } of sequences.flat()) {
    for (let hop = 1; hop < channels.length; hop++)
      stays[graph.from[channels[hop]]].push([
        times[hop - 1] + links[graph.link[channels[hop - 1]]].delay,
        times[hop] + 1,
      ]);
    meter.spend(40 * channels.length);
  }
  return stays.map((own) => mostAtOnce(own, period));
}

type Stay = [start: number, end: number];

/** Of stays that repeat in every period. */
function mostAtOnce(stays: Stay[], period: number): number {
  if (stays.length === 0) return 0;
  const changes = new Float64Array(period);
  let held = 0;
  for (const [start, end] of stays) {
    held += Math.floor(end / period) - Math.floor(start / period);
    changes[start % period]++;
    changes[end % period]--;
  }
  return largest(runningTotals(changes, held));
}
