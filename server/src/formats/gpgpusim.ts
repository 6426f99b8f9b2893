// A spec from the configuration of GPGPU-Sim, which gives a GPU's counts and clocks but none of its areas.
import { quote } from '../syntax/text';
import { FormatError, wordRows } from './table';

/** What the simulator takes for an option that is not given. */
const DEFAULTS = {
  gpgpu_n_cores_per_cluster: '3',
  gpgpu_shader_core_pipeline: '1024:32',
  gpgpu_num_sched_per_core: '1',
  gpgpu_unified_l1d_size: '0',
  gpgpu_n_mem: '8',
  gpgpu_n_mem_per_ctrlr: '1',
  gpgpu_dram_buswidth: '4',
  dram_data_command_freq_ratio: '2',
};

/** Guesses in mm², which give a GPU of 80 cores some 700 mm². */
const AREAS = { lane: 0.04, channel: 1, channelByte: 0.15, restPerCore: 1.5, rest: 30 };

/** No count or clock of a real configuration is larger. */
const LARGEST = 100_000;

interface SimulatedGpu {
  cores: number;
  lanes: number;
  warpSize: number;
  warps: number;
  /** In MHz. */
  clock: number;
  /** In KiB. 0 if a core has none. */
  cache: number;
  channels: number;
  /** In bytes, and in GB/s. */
  channelWidth: number;
  channelBandwidth: number;
}

/** Throws a `FormatError`. */
export function specFromGpgpuSim(text: string): string {
  const gpu = readGpu(text);
  const area = (amount: number) => `${Number(amount.toPrecision(3))} mm2`;
  return `// From a GPGPU-Sim configuration, which counts only the cores and memory channels in use.
// It has no areas, process or spares, so those are guesses. Yield and cost are no better until you replace them.

core sm {
  area: ${area(AREAS.lane * gpu.lanes)} // guess
  lanes: ${gpu.lanes}, warp_size: ${gpu.warpSize}, warps: ${gpu.warps}
  clock: ${gpu.clock} MHz
  cache: ${gpu.cache} KiB
}

// A stand-in. A 'profile' of your own kernel gives a figure to rely on.
workload kernel { memory_share: 10 %, working_set: 1 MiB } // guess

chip gpu {
  process: n14 // guess
  workload: kernel
  cores sms { type: sm, count: ${gpu.cores} }
  block channels {
    count: ${gpu.channels}, bandwidth: ${Number(gpu.channelBandwidth.toPrecision(12))} GB/s
    area: ${area(AREAS.channel + AREAS.channelByte * gpu.channelWidth)} // guess
  }
  block rest { area: ${area(AREAS.rest + AREAS.restPerCore * gpu.cores)}, critical: 40 % } // guess
}
`;
}

function readGpu(text: string): SimulatedGpu {
  // A later setting replaces an earlier one, as it does in the simulator.
  const options = new Map<string, { value: string; line?: number }>(
    Object.entries(DEFAULTS).map(([name, value]) => [name, { value }]),
  );
  for (const { cells, line } of wordRows(text, /#.*/))
    cells.forEach((word, at) => {
      if (/^-[a-z]/i.test(word)) options.set(word.slice(1), { value: cells[at + 1]?.replaceAll('"', '') ?? '', line });
    });

  /** The numbers of an option, which are parted by colons. */
  function numbersOf(name: string, count: number, { whole = true, least = 1 } = {}): number[] {
    const option = options.get(name);
    if (!option) throw new FormatError(`it does not set -${name}, as a configuration of GPGPU-Sim does`);
    const numbers = option.value
      .split(':')
      .slice(0, count)
      .map((part) => (/^\d+\.?\d*$/.test(part) ? Number(part) : NaN));
    const isValid = (number: number) => number >= least && number <= LARGEST && (!whole || Number.isInteger(number));
    if (numbers.length === count && numbers.every(isValid)) return numbers;
    const wanted = count === 1 ? 'a whole number' : `${count} numbers with colons between them, each`;
    throw new FormatError(
      `-${name} takes ${wanted} from ${least} to ${LARGEST}, not ${quote(option.value)}`,
      option.line,
    );
  }
  const numberOf = (name: string) => numbersOf(name, 1)[0];

  const cores = numberOf('gpgpu_n_clusters') * numberOf('gpgpu_n_cores_per_cluster');
  const [clock, , , memoryClock] = numbersOf('gpgpu_clock_domains', 4, { whole: false });
  const [threads, warpSize] = numbersOf('gpgpu_shader_core_pipeline', 2);
  const channelWidth = numberOf('gpgpu_n_mem_per_ctrlr') * numberOf('gpgpu_dram_buswidth');
  const [unified] = numbersOf('gpgpu_unified_l1d_size', 1, { least: 0 });
  // Before the cache was unified, it was given as sets, bytes in a line and ways.
  const [, sets = 0, bytes = 0, ways = 0] =
    /^(?:[A-Z]:)?(\d+):(\d+):(\d+)/.exec(options.get('gpgpu_cache:dl1')?.value ?? '')?.map(Number) ?? [];
  return {
    cores,
    lanes: numberOf('gpgpu_num_sched_per_core') * warpSize,
    warpSize,
    warps: Math.max(1, Math.floor(threads / warpSize)),
    clock,
    cache: unified || (sets * bytes * ways) / 1024,
    channels: numberOf('gpgpu_n_mem'),
    channelWidth,
    channelBandwidth: (channelWidth * numberOf('dram_data_command_freq_ratio') * memoryClock) / 1000,
  };
}
