// What a chip's workloads need from other blocks.
import { sum } from '../../../engine/math/numbers';
import type { Finding } from '../../../language/diagnostics';
import type { Context, Outcome } from '../../analysis';
import { foreignTraffic, loadOf, usualBandwidth } from '../../network/noc/load';
import { nocOf } from '../../network/noc/noc';
import type { Chip } from './chip';
import { withHopStretch } from './hop-stretch';
import type { ChipWorkload } from './workloads';

/** The chip with its hop stretch and its network's capacity in its workloads. See `withHopStretch` for `findings`. */
export function withInputs(chip: Chip, context: Context): Outcome<{ chip: Chip; findings?: Finding[] }> {
  const capacity = networkCapacity(chip, context);
  if (!capacity.done) return capacity;
  const network = capacity.value;
  const workloads = chip.workloads.map((workload) => {
    const { source } = workload;
    return network && 'memory' in source
      ? { ...workload, source: { ...source, memory: { ...source.memory, network } } }
      : workload;
  });
  return withHopStretch({ ...chip, workloads }, context);
}

const sendsTraffic = ({ source }: ChipWorkload): boolean =>
  source.type === 'profile' ||
  (source.type === 'model' && (source.workload.networkTraffic ?? source.workload.memoryShare) > 0);

/** The bytes a second that all nodes inject when the network saturates under its own traffic. Undefined if that is no limit. */
function networkCapacity({ block, workloads }: Chip, context: Context): Outcome<number | undefined> {
  const text = workloads.some(sendsTraffic) ? block.get('noc') : undefined;
  const noc = text && nocOf(text);
  const bandwidth = noc && usualBandwidth(noc);
  if (!noc || !bandwidth || foreignTraffic(noc).length > 0) return { done: true, value: undefined };
  const load = loadOf(noc, context);
  if (!load.done) return load;
  return { done: true, value: load.value && bandwidth * load.value.saturation * sum(load.value.injected) };
}
