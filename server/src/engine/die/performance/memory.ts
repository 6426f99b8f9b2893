// What feeds a die's cores. Bandwidths are in bytes a second.
import { sumOf } from '../../math/numbers';
import type { ByPart } from '../design';
import type { FlatDie } from '../flat-die';

export interface Memory {
  latency: number;
  /** Infinity if it is no limit. */
  bandwidth: number;
  /** Where the bandwidth is that of the blocks which run: what one unit of each gives. */
  byBlock?: ByPart<number>;
  /** What all nodes of the network can inject together. Absent if it is no limit. */
  network?: number;
}

/** With the bandwidth of the blocks that run on this die. */
export function memoryOn(memory: Memory, { parts }: FlatDie): Memory {
  const { byBlock } = memory;
  return byBlock ? { ...memory, bandwidth: sumOf(parts, ({ id, count }) => (byBlock[id] ?? 0) * count) } : memory;
}
