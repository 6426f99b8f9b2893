// The time of a profiled run on another chip.
import type { Memory } from './memory';

/** One run on the chip that it was profiled on. */
export interface Profile {
  /** Their times add. */
  kernels: Kernel[];
  /** Lane operations a second, and bytes a second, at their peaks. */
  throughput: number;
  bandwidth: number;
}

export interface Kernel {
  time: number;
  /** Bytes to and from memory. */
  traffic: number;
}

/** The share of its peak bandwidth that a memory sustains. */
export const SUSTAINED_SHARE = 0.8;

export interface ProfileTime {
  time: number;
  /** The share of that time which is set by bandwidth, and not by the lanes. */
  memoryShare: number;
}

/** The peak bandwidth that the run sees. A chip that gives none has the profile's. */
export function bandwidthFor(profile: Profile, { bandwidth, network = Infinity }: Memory): number {
  return Math.min(bandwidth < Infinity ? bandwidth : profile.bandwidth, network / SUSTAINED_SHARE);
}

/** Each kernel has a part that scales with the lanes and one that scales with bandwidth. They overlap, so add as squares. */
export function profileTime(profile: Profile, memory: Memory, throughput: number): ProfileTime {
  if (throughput === 0) return { time: Infinity, memoryShare: 0 };
  const laneRatio = profile.throughput / throughput;
  const memoryRatio = profile.bandwidth / bandwidthFor(profile, memory);
  let time = 0;
  let memoryTime = 0;
  for (const kernel of profile.kernels) {
    const used = Math.min(1, kernel.traffic / (kernel.time * SUSTAINED_SHARE * profile.bandwidth));
    const memorySquare = (used * memoryRatio) ** 2;
    const square = (1 - used ** 2) * laneRatio ** 2 + memorySquare;
    time += kernel.time * Math.sqrt(square);
    memoryTime += (kernel.time * memorySquare) / Math.sqrt(square);
  }
  return { time, memoryShare: memoryTime / time };
}
