import { sumOf } from '../../../engine/math/numbers';
import type { CoreGrid } from '../../../engine/runtime/isolation/floor';
import { runJobs, type JobStream, type Utilisations } from '../../../engine/runtime/isolation/job-stream';
import {
  isUnsafe,
  placeTenants,
  type IsolationProblem,
  type TenantChannel,
  type TenantPlacement,
} from '../../../engine/runtime/isolation/placement';
import { showNumber } from '../../../language/display';
import type { Context, Effort, Task } from '../../analysis';
import { showLink } from '../../network/noc/model';
import { bandwidthsOf, type Platform } from '../platform/platform';
import type { IsolationBlock, JobsBlock } from './properties';
import { tenancyOf, type Tenancy } from './tenancy';

const SEARCH_WORK: Record<Effort, number> = { live: 2e8, thorough: 4e9 };
const STREAM_WORK: Record<Effort, number> = { live: 1.5e9, thorough: 3e10 };

export const tenantsTask: Task<IsolationProblem & { effort: Effort }, TenantPlacement> = {
  name: 'tenant placement',
  run: (problem, meter) => placeTenants(problem, SEARCH_WORK[problem.effort], meter),
};

export const jobsTask: Task<JobStream & { effort: Effort }, Utilisations> = {
  name: 'job stream',
  run: (stream, meter) => runJobs(stream, STREAM_WORK[stream.effort], meter),
};

/** Tenants in their regions, with all that follows from that. */
export interface TenantOccupancy extends TenantPlacement {
  block: IsolationBlock;
  platform: Platform;
  tenancy: Tenancy;
  problem: IsolationProblem;
  /** Each with the fullest first. */
  shared: TenantChannel[];
  private: TenantChannel[];
  unsafe: TenantChannel[];
  /** The cores that tenants have. */
  cores: number;
  /** The mean over the placed tenants that use a controller, with its bound. Absent if there is none. */
  distance?: { mean: number; lowerBound: number };
}

function siteOf(block: IsolationBlock, { noc, network, columns, rows, routers, states }: Platform): CoreGrid {
  return {
    network,
    columns,
    rows,
    limit: block.get('max_link_utilisation'),
    capacities: bandwidthsOf(noc, noc.block.get('link_bandwidth') ?? 1)?.own ?? {},
    routers: routers.map((router) => (states[router] === 'free' ? router : -1)),
  };
}

/** Undefined while it is computed. */
export function occupancyOn(block: IsolationBlock, platform: Platform, context: Context): TenantOccupancy | undefined {
  const tenancy = tenancyOf(block);
  const problem = { site: siteOf(block, platform), tenants: tenancy.tenants, method: block.get('method') };
  const outcome = context.compute(tenantsTask, { ...problem, effort: context.effort });
  if (!outcome.done) return undefined;
  const { tenants, channels, lowerBound } = outcome.value;
  const withMemory = tenants.filter(
    ({ region }, tenant) => region && tenancy.tenants[tenant].traffic.memory.some(({ rate }) => rate > 0),
  );
  const total = sumOf(tenants, ({ region }) => region?.distance ?? 0);
  const { length } = withMemory;
  return {
    ...outcome.value,
    block,
    platform,
    tenancy,
    problem,
    shared: channels.filter(({ users }) => users.length > 1),
    private: channels.filter(({ users }) => users.length === 1),
    unsafe: channels.filter((channel) => isUnsafe(channel, problem.site.limit)),
    cores: coresHeld(outcome.value),
    distance: length > 0 ? { mean: total / length, lowerBound: lowerBound / length } : undefined,
  };
}

export const coresHeld = ({ tenants }: TenantPlacement): number =>
  sumOf(tenants, ({ region }) => region?.routers.length ?? 0);

export function streamOf(jobs: JobsBlock, site: CoreGrid, { effort }: Context): JobStream & { effort: Effort } {
  const cores = site.routers.filter((router) => router >= 0).length;
  return {
    site,
    effort,
    count: jobs.get('count'),
    load: jobs.get('load'),
    seed: jobs.get('seed'),
    traffic: jobs.get('traffic'),
    leastFill: jobs.get('min_fill'),
    meanCores: jobs.get('mean_cores') ?? Math.max(1, Math.min(64, Math.round(cores / 4))),
  };
}

export const showChannel = ({ platform }: TenantOccupancy, { from, to }: Pick<TenantChannel, 'from' | 'to'>): string =>
  showLink(platform.noc, { from, to, twoWay: false });

export const showHops = (hops: number): string => `${showNumber(hops)} ${hops === 1 ? 'hop' : 'hops'}`;
