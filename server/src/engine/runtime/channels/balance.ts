import { fits } from '../../math/margins';
import { indexOfLargest, leastBy, upTo } from '../../math/numbers';
import { drawBelow, seededRandom, shuffle } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { loadOf, type Channels, type FlowLoad } from './problem';

/** Heaviest first. */
export const byRate = (flows: readonly FlowLoad[]): number[] =>
  upTo(flows.length).sort((a, b) => flows[b].rate - flows[a].rate);

/** Priority flows first, since each needs a channel of its own; then the heaviest. */
export const byPriority = (flows: readonly FlowLoad[]): number[] =>
  byRate(flows).sort((a, b) => Number(flows[b].priority) - Number(flows[a].priority));

/** Each flow in turn goes to the first channel that can take it. */
export function firstFit(flows: readonly FlowLoad[], order: number[], capacity: number, meter: WorkMeter): Channels {
  const channels: { members: number[]; load: number; priority: boolean }[] = [];
  for (const flow of order) {
    const { rate, priority } = flows[flow];
    let channel = channels.find((one) => fits(one.load + rate, capacity) && !(priority && one.priority));
    if (!channel) {
      channel = { members: [], load: 0, priority: false };
      channels.push(channel);
    }
    channel.members.push(flow);
    channel.load += rate;
    channel.priority ||= priority;
    meter.spend(10 + channels.length);
  }
  return channels.map(({ members }) => members);
}

/** Each flow goes to the emptiest of `count` channels, whatever the capacity. There must be one for each priority flow. */
export function spread(flows: readonly FlowLoad[], count: number, meter: WorkMeter): Channels {
  const channels = upTo(count).map(() => ({ members: [] as number[], load: 0 }));
  byPriority(flows).forEach((flow, rank) => {
    const channel = flows[flow].priority ? channels[rank] : leastBy(channels, ({ load }) => load);
    channel.members.push(flow);
    channel.load += flows[flow].rate;
    meter.spend(10 + 2 * count);
  });
  return channels.map(({ members }) => members);
}

/** The most flows of two channels that are dealt out again at once. Every way to deal them is tried. */
const DEALT = 9;

/** The share of the random trades that may fill a channel up to the peak, which gets the search out of a dead end. */
const LOOSE_TRADES = 0.2;

const WORK_PER_FLOW_SQUARED = 2e4;

/**
 * Lowers the peak load towards `target`, and never raises it. The fullest channel is evened out with another; between
 * such steps, two others trade flows at random below the peak, which gives the fullest new partners.
 */
export function evenOut(
  flows: readonly FlowLoad[],
  start: Channels,
  target: number,
  work: number,
  meter: WorkMeter,
): Channels {
  const channels = start.map((channel) => [...channel]);
  const loads = channels.map((channel) => loadOf(flows, channel));
  const random = seededRandom(1);
  const other = (than: number) => (than + 1 + drawBelow(channels.length - 1, random)) % channels.length;
  // Few flows have few packings, so their search is soon exhausted.
  const end = meter.spent + Math.min(work, WORK_PER_FLOW_SQUARED * flows.length ** 2);

  const deal = (first: number, second: number, score: (peak: number) => number) => {
    const pool = shuffle([...channels[first], ...channels[second]], random).slice(0, DEALT);
    const kept = [first, second].map((channel) => channels[channel].filter((flow) => !pool.includes(flow)));
    const priorities = (members: number[]) => members.filter((flow) => flows[flow].priority).length;
    const total = loads[first] + loads[second];
    const allPriorities = priorities([...pool, ...kept.flat()]);
    let load = loadOf(flows, kept[0]);
    let held = priorities(kept[0]);
    let chosen = -1;
    let least = Infinity;
    // In Gray's order, one flow changes sides at each step.
    for (let step = 1, subset = 0; ; step++) {
      const value = held <= 1 && allPriorities - held <= 1 ? score(Math.max(load, total - load)) : Infinity;
      if (value < least) {
        least = value;
        chosen = subset;
      }
      if (step === 1 << pool.length) break;
      const bit = 31 - Math.clz32(step & -step);
      subset ^= 1 << bit;
      const sign = (subset >> bit) & 1 ? 1 : -1;
      load += sign * flows[pool[bit]].rate;
      if (flows[pool[bit]].priority) held += sign;
    }
    meter.spend(1000 + 4 * 2 ** pool.length + 30 * (kept[0].length + kept[1].length) + 2 * loads.length);
    if (chosen < 0) return;
    [first, second].forEach((channel, side) => {
      channels[channel] = [...kept[side], ...pool.filter((_, bit) => ((chosen >> bit) & 1) !== side)];
      loads[channel] = loadOf(flows, channels[channel]);
    });
  };

  while (channels.length > 1 && meter.spent < end) {
    const fullest = indexOfLargest(loads);
    const peak = loads[fullest];
    if (fits(peak, target)) break;
    deal(fullest, other(fullest), (load) => load);
    const some = drawBelow(channels.length, random);
    const partner = other(some);
    const ceiling = Math.max(target, loads[some], loads[partner]);
    const roof = random() < LOOSE_TRADES ? Math.max(...loads) : ceiling;
    deal(some, partner, (load) => (load <= roof ? random() : Infinity));
  }
  return channels;
}
