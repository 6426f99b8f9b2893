import type { Mapping } from '../../../engine/network/mapping/problem';
import { Graph } from '../../../engine/network/topology/graph';
import { assess, pathsOf, type Assessment, type Exposure } from '../../../engine/faults/reliability/assessment';
import { destructionSpectrum } from '../../../engine/faults/reliability/link-failures';
import { pathSetsIn } from '../../../engine/faults/reliability/path-set';
import { tradeOff, type TradeOff } from '../../../engine/faults/reliability/trade-off';
import type { Effort, Task } from '../../analysis';

const ASSESSMENT_WORK = 3e9;
const SEARCH_WORK: Record<Effort, number> = { live: 3e8, thorough: 5e9 };

/** Undefined if the flows have too many paths. */
export const assessmentTask: Task<Exposure, Assessment | undefined> = {
  name: 'link reliability',
  run: (exposure, meter) => meter.attempt(ASSESSMENT_WORK, () => assess(exposure, meter)),
};

export const spectrumTask: Task<Omit<Exposure, 'failure'>, ReturnType<typeof destructionSpectrum>> = {
  name: 'destruction spectrum',
  run({ network, flows }, meter) {
    const paths = pathsOf(flows, pathSetsIn(network, meter)).filter((one) => one !== undefined);
    return destructionSpectrum(paths, [...new Set(new Graph(network).link)], meter);
  },
};

/** Undefined if even judging its candidates would take too much work. */
export const tradeOffTask: Task<
  { problem: Mapping; start: number[]; failure: number; effort: Effort },
  TradeOff | undefined
> = {
  name: 'reliability trade-off',
  run: ({ problem, start, failure, effort }, meter) =>
    meter.attempt(8 * SEARCH_WORK[effort], () => tradeOff(problem, start, failure, SEARCH_WORK[effort], meter)),
};
