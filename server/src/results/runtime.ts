// The results of the kinds that describe running work. Times are in ns, bandwidths in MB/s and sizes in bytes.
import type { Interval, Placement, Router } from './common';

export interface ChannelsResult {
  kind: 'channels';
  /** For each link, the indexes of its flows in the order written. */
  channels: number[][];
  loads: number[];
  /** With `router_per_node`, the tasks at the ends of each link. */
  ends?: (string[] | null)[];
  /** Shared links and direct wires together. */
  links: number;
  sharedLinks: number;
  directWires: number;
  /** A bound on the links, or on the area where that is minimised. */
  lowerBound: number;
  optimal: boolean;
  /** What the busiest link carries, a bound on that for this many links, and its share of the capacity. */
  peakLinkLoad: number;
  peakLowerBound: number;
  peakUtilisation: number;
  luts: number;
  registers: number;
  /** LUTs and registers together. */
  fpgaArea: number;
}

/** What a slot table gives a flow. One that has no slots has null for its guarantees. */
interface FlowGuarantee {
  source: number | string;
  target: number | string;
  bandwidth: number;
  slots: number;
  guaranteedBandwidth: number | null;
  worstLatency: number | null;
  networkLatency: number | null;
  hops: number;
  reorderBuffer: number;
}

export interface TdmResult {
  kind: 'tdm';
  /** The sum of length × width, in bit·mm. */
  wireCost: number;
  congestion: number;
  /** A bound on whichever of those two is minimised. */
  lowerBound: number;
  optimal: boolean;
  widestLink: number;
  /** What is reserved on the busiest link. */
  peakLinkLoad: number;
  /** The share of all slots that is reserved. */
  utilisation: number;
  /** The longest that any flit takes from being ready to being delivered in order. */
  worstLatency: number;
  /** The mean latency without the waits at source and sink. */
  meanNetworkLatency: number;
  /** What each router holds, and the most that one does. */
  buffers: Record<string, number>;
  largestBuffer: number;
  /** Each direction of a link that has wires. */
  links: { from: Router; to: Router; lanes: number; width: number; slots: number }[];
  flows: FlowGuarantee[];
  placement?: Placement;
  /** For a task graph: when each task is due and ends, when the last one ends, and the most that one is late. */
  tasks?: Record<string, { deadline: number; end: number; lag: number }>;
  makespan?: number;
  worstLag?: number;
}

export interface ScheduleResult {
  kind: 'schedule';
  /** When the last task ends. */
  makespan: number;
  /** No schedule is shorter. */
  lowerBound: number;
  /** How far the makespan is above the lower bound, as a share of that. It is null if only the bound is 0. */
  gap: number | null;
  optimal: boolean;
  /** The share of all free cores' time that tasks fill. */
  utilisation: number;
  /** Whether every link can serve the background load. */
  stable: boolean;
  tasks: Record<string, { router: Router; core?: number; start: number; end: number }>;
  /** The tasks that set the makespan, each waiting for the one before or for its core. */
  criticalPath: string[];
  /** The makespan of each method that was run. */
  methods: Partial<Record<'best' | 'greedy' | 'heft' | 'dynamic' | 'random', number>>;
  /** The sampled mean with task times off by up to `time_error`, and the makespan with every task longer by that. */
  meanMakespan: number;
  meanMakespanInterval: Interval;
  worstMakespan: number;
}

interface TenantRegion {
  at: [x: number, y: number];
  /** The turn of its shape, in degrees. */
  rotation: number;
  mirrored: boolean;
  /** The router of each thread. */
  routers: number[];
  regionDistance: number;
}

export interface IsolationResult {
  kind: 'isolation';
  /** Whether every tenant is placed, has its routes, and shares no unsafe link. */
  isolated: boolean;
  unplaced: number;
  /** The share of the free cores that tenants have. */
  utilisation: number;
  /** The load of the fullest link that tenants share, and that one has to itself, as shares of its bandwidth. */
  peakSharedUtilisation: number;
  peakPrivateUtilisation: number;
  /** The mean hops from a tenant's cores to its main memory controller, and a bound on that. */
  regionDistance: number;
  lowerBound: number;
  optimal: boolean;
  /** A tenant that is not placed has null. */
  tenants: Record<string, TenantRegion | null>;
  /** The fullest comes first. */
  sharedLinks: { from: number; to: number; utilisation: number; safe: boolean; tenants: string[] }[];
  /** With `jobs`, how many were run. The fields below also need `jobs`. */
  jobs?: number;
  /** The share of core time that jobs fill, each in a rectangle of its own. */
  strictUtilisation?: number;
  strictUtilisationInterval?: Interval;
  /** The same, with any shape and with shared links. */
  relaxedUtilisation?: number;
  relaxedUtilisationInterval?: Interval;
  /** Relaxed over strict, less 1. */
  utilisationGain?: number;
  utilisationGainInterval?: Interval;
}

interface CoreChoice {
  /** Their routers, in the order chosen. */
  cores: number[];
  /** The mean hops between two of them, and from one of them to a bank of the cache. */
  coreDistance: number;
  cacheDistance: number;
}

export interface AllocationResult extends CoreChoice {
  kind: 'allocation';
  greedy?: CoreChoice;
  /** The best trades between the two distances. */
  front: CoreChoice[];
  /** Whether that front is proven. */
  optimal: boolean;
  /** The cache distance of each router. It is null without a working core, or without a route to a pillar. */
  cacheDistances: (number | null)[];
  /** The live pillars. */
  pillars: number[];
  /** The mean cache distance of all working cores that reach a pillar. */
  layerCacheDistance: number;
  /** The most working cores that one pillar serves. */
  busiestPillar: number;
}
