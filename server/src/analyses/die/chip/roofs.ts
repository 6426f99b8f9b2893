// What binds a chip's performance, on a die that runs just the cores it needs.
import { flatCoreSets } from '../../../engine/die/flat-die';
import { nominalClass } from '../../../engine/die/performance/die-class';
import type { Memory } from '../../../engine/die/performance/memory';
import { bandwidthFor, profileTime } from '../../../engine/die/performance/profile';
import { modelRoof, type Roof } from '../../../engine/die/performance/simt-model';
import { laneThroughput, performanceOf } from '../../../engine/die/performance/sources';
import { BANDWIDTH } from '../../../language/dimension';
import { showPercent, showQuantity } from '../../../language/display';
import { quote } from '../../../syntax/text';
import type { Chip } from './chip';

export interface WorkloadRoof {
  name: string;
  roof: Roof;
  /** In operations a second; for a profile, in runs. */
  performance: number;
  peak: number;
  /** The bytes that each operation fetches from memory. */
  traffic: number;
  memory: Memory;
  isProfile: boolean;
}

/** For the workloads of the built-in model, and the profiled ones. */
export function roofsOf({ design, workloads }: Chip): WorkloadRoof[] {
  const coreSets = flatCoreSets(design);
  const dieClass = nominalClass(coreSets);
  const peak = laneThroughput(coreSets, dieClass);
  return workloads.flatMap(({ name = '', source }): WorkloadRoof[] => {
    if (!('memory' in source)) return [];
    const { memory } = source;
    const common = {
      name,
      peak,
      memory,
      performance: performanceOf(source, coreSets, dieClass),
      isProfile: source.type === 'profile',
    };
    if (source.type === 'model') return [{ ...common, ...modelRoof(source.workload, memory, coreSets, dieClass) }];
    const isNetwork =
      bandwidthFor(source.profile, memory) < bandwidthFor(source.profile, { ...memory, network: undefined });
    const isFed = profileTime(source.profile, memory, peak).memoryShare < 0.5;
    return [{ ...common, roof: isFed ? 'lanes' : isNetwork ? 'network' : 'memory bandwidth', traffic: 0 }];
  });
}

const ROOF_WORDS: Record<Roof, string> = {
  lanes: 'its lanes',
  divergence: 'threads that branch apart',
  latency: 'too few threads to hide the latency of memory',
  barriers: 'waiting at barriers',
  'serial work': 'serial work',
  'memory bandwidth': 'memory bandwidth',
  network: 'the network',
};

export const showBandwidth = (rate: number): string => showQuantity(rate, BANDWIDTH, 3);

export function roofLines(chip: Chip): string[] {
  const roofs = roofsOf(chip);
  const lines = roofs.map(({ name, roof, performance, peak, memory, isProfile }) => {
    const limit = { 'memory bandwidth': memory.bandwidth, network: memory.network }[roof as string] ?? Infinity;
    const words = ROOF_WORDS[roof] + (limit < Infinity ? ` (${showBandwidth(limit)})` : '');
    if (!isProfile)
      return `${quote(name)} is bound by ${words}, at ${showPercent(performance / peak)} of the lanes' peak.`;
    const assumed = memory.bandwidth < Infinity ? '' : " The chip gives no bandwidth, so it has the profile's.";
    return `${quote(name)} is bound mostly by ${words}.${assumed}`;
  });
  const caveat = 'Scaling from a profile was checked at other clocks, but not with other numbers of cores.';
  return [...lines, ...(roofs.some(({ isProfile }) => isProfile) ? [caveat] : [])];
}
