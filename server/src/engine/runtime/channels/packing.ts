// With multi-port interfaces any flow can take any link, so sharing them is bin packing with conflicts.
import { fits } from '../../math/margins';
import { leastBy, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { byPriority, byRate, evenOut, firstFit, spread } from './balance';
import { fitExactly } from './patterns';
import { BELOW_PEAK, leastChannels, leastPeak, peakOf, type Channels, type FlowLoad } from './problem';

export interface Packing {
  channels: Channels;
  /** No packing has fewer channels. */
  lowerBound: number;
  /** No packing into this many channels has a lower peak load. */
  peakBound: number;
  /** Whether the aim that comes after the fewest channels is proven met. */
  settled: boolean;
}

export function packFirstFit(flows: readonly FlowLoad[], capacity: number, meter: WorkMeter): Packing {
  const channels = firstFit(flows, byRate(flows), capacity, meter);
  const peakBound = leastPeak(flows, channels.length);
  return { channels, lowerBound: leastChannels(flows, capacity), peakBound, settled: false };
}

/** The fewest channels; then the lowest peak load, or the most single-flow channels. Every flow must fit one. */
export function pack(
  flows: readonly FlowLoad[],
  capacity: number,
  then: 'peak' | 'wires',
  work: number,
  meter: WorkMeter,
): Packing {
  let channels = quickPacking(flows, capacity, meter);
  let lowerBound = leastChannels(flows, capacity);
  for (let low = lowerBound; low < channels.length;) {
    const count = (low + channels.length - 1) >> 1;
    const found = fit(flows, count, capacity, work / 2, meter);
    if (Array.isArray(found)) channels = found;
    else low = count + 1;
    if (found === 'impossible') lowerBound = low;
  }
  if (then === 'wires') {
    const peakBound = leastPeak(flows, channels.length);
    return { ...withMostWires(flows, channels, capacity, work, meter), lowerBound, peakBound };
  }

  const count = channels.length;
  let peakBound = leastPeak(flows, count);
  const start = leastBy([spread(flows, count, meter), channels], (some) => peakOf(flows, some));
  channels = evenOut(flows, start, peakBound, work, meter);
  const settled = () => fits(peakOf(flows, channels), peakBound);
  for (const end = meter.spent + 10 * work; !settled() && meter.spent < end;) {
    const found = fitExactly(flows, count, peakOf(flows, channels) * BELOW_PEAK, work, meter);
    if (!found) break;
    if (found === 'impossible') peakBound = peakOf(flows, channels);
    else channels = evenOut(flows, found, peakBound, work / 10, meter);
  }
  channels = used(channels);
  return { channels, lowerBound, peakBound, settled: settled() };
}

const used = (channels: Channels) => channels.filter(({ length }) => length > 0);

function quickPacking(flows: readonly FlowLoad[], capacity: number, meter: WorkMeter): Channels {
  const packings = [byRate, byPriority].map((order) => firstFit(flows, order(flows), capacity, meter));
  return leastBy(packings, ({ length }) => length);
}

/** The solver is called only where bounds and searches leave the question open. */
function fit(flows: readonly FlowLoad[], count: number, capacity: number, work: number, meter: WorkMeter) {
  meter.spend(100 * flows.length);
  if (leastChannels(flows, capacity) > count) return 'impossible';
  const quick = quickPacking(flows, capacity, meter);
  if (quick.length <= count) return quick;
  const even = evenOut(flows, spread(flows, count, meter), capacity, work, meter);
  const found = fits(peakOf(flows, even), capacity) ? even : fitExactly(flows, count, capacity, work, meter);
  return Array.isArray(found) ? used(found) : found;
}

/** A flow on a wire of its own can trade places with any heavier one of its class, so only the heaviest are tried. */
function withMostWires(flows: readonly FlowLoad[], start: Channels, capacity: number, work: number, meter: WorkMeter) {
  const classes = [true, false].map((wanted) => byRate(flows).filter((flow) => flows[flow].priority === wanted));
  const wiresOf = (some: Channels) => some.filter(({ length }) => length === 1);
  const end = meter.spent + 10 * work;
  let channels = start;
  let settled = true;
  for (let wires = wiresOf(start).length + 1; wires < start.length; wires = wiresOf(channels).length + 1) {
    const before = channels;
    settled = true;
    for (let urgent = Math.max(0, wires - classes[1].length); urgent <= Math.min(wires, classes[0].length); urgent++) {
      const alone = new Set([...classes[0].slice(0, urgent), ...classes[1].slice(0, wires - urgent)]);
      const rest = upTo(flows.length).filter((flow) => !alone.has(flow));
      const others = rest.map((flow) => flows[flow]);
      const found = meter.spent < end ? fit(others, start.length - wires, capacity, work / 4, meter) : undefined;
      settled &&= found !== undefined;
      if (!found && meter.spent >= end) break;
      if (!Array.isArray(found)) continue;
      channels = [...found.map((channel) => channel.map((flow) => rest[flow])), ...[...alone].map((flow) => [flow])];
      settled = true;
      break;
    }
    if (channels === before) break;
  }
  const shared = channels.filter(({ length }) => length > 1);
  const members = shared.flat().map((flow) => flows[flow]);
  const even = evenOut(flows, shared, leastPeak(members, shared.length), work, meter);
  return { channels: used([...even, ...wiresOf(channels)]), settled };
}
