// From slots on paths to token sequences (Andrews et al. 2000): for one flit a period, its slot on every hop.
import { sumOf, upTo } from '../../math/numbers';
import type { Net, PathShare } from './problem';

export interface Sequence {
  channels: number[];
  /** By hop, when the flit is sent. The first is within the period; the table has them modulo the period. */
  times: number[];
}

/** How many departures are tried for each flit, from its evenly spaced one on. */
const TRIED = 8;

/** By demand, its sequences in the order in which the source fills them. Tracks have room for all, so this cannot fail. */
export function allocateSlots(net: Net, shares: PathShare[][], tracks: number[]): Sequence[][] {
  const { period, links } = net.problem;
  const tables = tracks.map((count) => new SlotTable(count > 0 ? period : 0, count));
  const delays = Array.from(net.graph.link, (link) => links[link].delay);
  const follow = (channels: number[], start: number) => {
    net.meter.spend(30 + 12 * channels.length);
    let ready = start;
    return channels.map((channel) => {
      const time = tables[channel].freeFrom(ready);
      ready = time + delays[channel];
      return time;
    });
  };

  const sequences = shares.map((): Sequence[] => []);
  // Long paths go first, while slots that follow on are still free.
  const hops = shares.map((own) => Math.max(0, ...own.map(({ channels }) => channels.length)));
  for (const demand of upTo(shares.length).sort((a, b) => hops[b] - hops[a])) {
    const count = sumOf(shares[demand], ({ slots }) => slots);
    const turns = shares[demand]
      .flatMap((share, path) => upTo(share.slots).map((flit) => ({ path, at: (flit + 0.5) / share.slots })))
      .sort((a, b) => a.at - b.at);
    const byPath = shares[demand].map((): number[][] => []);
    let phase: number | undefined;
    turns.forEach(({ path }, flit) => {
      const { channels } = shares[demand][path];
      const due = (phase ?? demand % period) + Math.floor((flit * period) / count);
      let best = [0];
      let least = Infinity;
      // The first flit sets the phase, at no cost. A later one is charged for being off its beat.
      for (let tried = 0; tried < Math.min(TRIED, period); tried++) {
        const times = follow(channels, due + period + (tried % 2 === 0 ? tried / 2 : -(tried + 1) / 2));
        const cost = times[times.length - 1] - times[0] + (phase === undefined ? 0 : Math.abs(times[0] - due - period));
        if (cost < least) {
          best = times;
          least = cost;
        }
      }
      phase ??= best[0] % period;
      best.forEach((time, hop) => tables[channels[hop]].take(time));
      byPath[path].push(best.map((time) => time - period * Math.floor(best[0] / period)));
    });
    sequences[demand] = byPath
      .flatMap((flits, path) =>
        firstInFirstOut(flits, period).map((times) => ({ channels: shares[demand][path].channels, times })),
      )
      .sort((a, b) => a.times[0] - b.times[0] || a.times[a.times.length - 1] - b.times[b.times.length - 1]);
  }
  return sequences;
}

/** Matches one path's slots from hop to hop so that no flit overtakes another. That keeps the total delay, and evens it. */
function firstInFirstOut(flits: number[][], period: number): number[][] {
  if (flits.length === 1) return flits;
  const hops = flits[0].map((_, hop) => {
    const slots = flits.map((times) => times[hop] % period).sort((a, b) => a - b);
    const wraps = sumOf(flits, (times) => Math.floor(times[hop] / period));
    return slots.map(
      (__, flit) => slots[(flit + wraps) % slots.length] + period * Math.floor((flit + wraps) / slots.length),
    );
  });
  return flits.map((_, flit) => hops.map((times) => times[flit]));
}

/** One channel's free tracks in each slot. */
class SlotTable {
  private readonly free: Int32Array;
  /** For a full slot, how far on the next free one is at least. */
  private readonly skip: Int32Array;

  constructor(period: number, tracks: number) {
    this.free = new Int32Array(period).fill(tracks);
    this.skip = new Int32Array(period).fill(1);
  }

  freeFrom(start: number): number {
    const { free, skip } = this;
    let time = start;
    while (free[time % free.length] === 0) time += skip[time % free.length];
    for (let passed = start; passed < time;) {
      const step = skip[passed % free.length];
      skip[passed % free.length] = time - passed;
      passed += step;
    }
    return time;
  }

  take(time: number): void {
    this.free[time % this.free.length]--;
  }
}
