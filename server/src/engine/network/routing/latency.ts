import { sum, sumOf } from '../../math/numbers';
import type { NetworkLoads } from './saturation';
import { perNode } from './traffic';

/** In cycles. */
interface PacketTiming {
  routerDelay: number;
  /** By channel. */
  linkDelays: number[];
  packetFlits: number;
}

/** Into the first router and out of the last, as BookSim 2 counts them. */
const TERMINAL_CYCLES = 3;

/**
 * The mean cycles from a packet's creation until its last flit arrives, when the busiest node injects `rate` flits a
 * cycle. Infinity from saturation on. In an input-queued router a packet competes twice, for its input's turn at the
 * switch and for its output, so each link is two M/D/1 queues, and each node's port one.
 */
export function meanLatency(loads: NetworkLoads, timing: PacketTiming, rate: number): number {
  const { use, carried, injected, ejected } = loads;
  const { routerDelay, linkDelays, packetFlits } = timing;
  const wait = (share: number) =>
    share * rate >= 1 ? Infinity : (packetFlits * share * rate) / (2 * (1 - share * rate));
  const onLinks = sumOf(
    carried,
    (load, channel) => load * (routerDelay + linkDelays[channel] + 2 * wait(use[channel])),
  );
  const atTerminals = sumOf([injected, ejected], (amounts) =>
    sumOf(perNode(amounts, loads), (share, terminal) => amounts[terminal] * wait(share)),
  );
  return routerDelay + TERMINAL_CYCLES + packetFlits - 1 + (onLinks + atTerminals) / sum(injected);
}
