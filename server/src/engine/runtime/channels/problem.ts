// Shared links for flows of which some have priority (Khawaja et al. 2015).
import { fits, NOISE_MARGIN, ROUNDING_MARGIN, SOLVER_MARGIN } from '../../math/margins';
import { commonDivisor, largest, sum, sumOf } from '../../math/numbers';

export interface FlowLoad {
  rate: number;
  priority: boolean;
}

export interface ChannelFlow extends FlowLoad {
  from: number;
  to: number;
  maxHops?: number;
}

/** A factor on a peak load, just low enough that the peak itself no longer `fits` the result. */
export const BELOW_PEAK = 1 - 1e-8;

/** Rates are in MB/s, and are taken to have a common step only if they are whole kbit/s. */
const KILOBITS_A_MEGABYTE = 8000;

/** For each channel, the flows on it. */
export type Channels = number[][];

export const loadOf = (flows: readonly FlowLoad[], channel: readonly number[]): number =>
  sumOf(channel, (flow) => flows[flow].rate);

export const peakOf = (flows: readonly FlowLoad[], channels: Channels): number =>
  largest(channels.map((channel) => loadOf(flows, channel)));

/** No packing has fewer channels: one for each priority flow, and Martello and Toth's (1990) bound L2. */
export function leastChannels(flows: readonly FlowLoad[], capacity: number): number {
  const rates = flows.map(({ rate }) => rate).sort((a, b) => b - a);
  const large = rates.filter((rate) => !fits(2 * rate, capacity));
  let bound = Math.max(Math.min(1, flows.length), large.length, flows.filter(({ priority }) => priority).length);
  // The small flows down to some rate can use only the room beside those large ones that leave that much.
  let excess = sum(rates) - large.length * capacity;
  let closed = 0;
  for (const rate of rates.slice(large.length).reverse()) {
    while (closed < large.length && !fits(large[closed] + rate, capacity)) {
      excess += capacity - large[closed];
      closed++;
    }
    bound = Math.max(bound, large.length + Math.ceil(excess / capacity - ROUNDING_MARGIN * flows.length));
    excess -= rate;
  }
  return bound;
}

/** No packing into `count` channels has a lower peak. */
export function leastPeak(flows: readonly FlowLoad[], count: number): number {
  if (flows.length === 0) return 0;
  const rates = flows.map(({ rate }) => rate).sort((a, b) => b - a);
  const mean = sum(rates) / count;
  const step = commonStep(rates);
  const paired = count < rates.length ? rates[count - 1] + rates[count] : 0;
  return Math.max(rates[0], paired, step > 0 ? step * Math.ceil(mean / step - SOLVER_MARGIN) : mean);
}

/** What every rate, and so every load, is a multiple of; 0 if there is nothing such. */
function commonStep(rates: number[]): number {
  const scaled = rates.map((rate) => rate * KILOBITS_A_MEGABYTE);
  if (scaled.some((rate) => rate > 1e12 || Math.abs(rate - Math.round(rate)) > NOISE_MARGIN * rate)) return 0;
  return scaled.map(Math.round).reduce(commonDivisor) / KILOBITS_A_MEGABYTE;
}
