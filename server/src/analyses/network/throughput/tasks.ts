import type { LoadedNetwork } from '../../../engine/network/routing/saturation';
import {
  boundsOf,
  type Bounds,
  type ProgramLimits,
  type ThroughputProblem,
} from '../../../engine/network/throughput/bounds';
import {
  searchPlacements,
  type PeakLoadProblem,
  type PeakLoadResult,
} from '../../../engine/network/throughput/placement';
import { rentOf, type Rent } from '../../../engine/network/throughput/rent';
import { sampleRates, type Samples, type Sampling } from '../../../engine/network/throughput/sampling';
import type { Effort, Task } from '../../analysis';

const LIMITS: Record<Effort, ProgramLimits & { sampling: number; placement: number }> = {
  live: { arcs: 16_000, terms: 150_000, work: 7e8, sampling: 6e8, placement: 2e8 },
  thorough: { arcs: 130_000, terms: 1_200_000, work: 2e10, sampling: 1e10, placement: 3e9 },
};

export const boundsTask: Task<{ study: ThroughputProblem; effort: Effort }, Bounds | undefined> = {
  name: 'flow bounds',
  run: ({ study, effort }, meter) => boundsOf(study, LIMITS[effort], meter),
};

export const rentTask: Task<LoadedNetwork, Rent> = { name: 'Rent estimate', run: rentOf };

export interface SamplingInput {
  study: ThroughputProblem;
  portBound: number;
  sampling: Sampling;
  effort: Effort;
}

export const samplingTask: Task<SamplingInput, Samples | undefined> = {
  name: 'link speed samples',
  run: ({ study, portBound, sampling, effort }, meter) =>
    sampleRates(study, portBound, sampling, LIMITS[effort].sampling, meter),
};

export const peakPlacementTask: Task<{ placing: PeakLoadProblem; effort: Effort }, PeakLoadResult> = {
  name: 'peak load placement',
  run: ({ placing, effort }, meter) => searchPlacements(placing, LIMITS[effort].placement, meter),
};
