// Lengths are in mm, areas in mm², money in USD, time in seconds and data in bytes. Nothing here has a name, so that
// renaming a part changes no cache key.
import type { Network } from '../network/routing/routing';

export interface ChipDesign extends Die {
  wafer: Wafer;
}

/** All that decides whether a die works. It does if each of its parts has its `count` of working units. */
export interface Die {
  defects: DefectModel;
  parts: Part[];
}

/** Like units on a die. Parts form a tree: each core of a core set has blocks of its own, and so has each host. */
export type Part = CoreSet | BlockPart | NetworkPart;

/** Unique within a die, and the same in every variant of it. All that is known of a part is kept under its id. */
export type PartId = string;

export type ByPart<T> = Record<PartId, T>;

export interface BlockPart extends Units {
  kind: 'block';
  id: PartId;
}

/** All routers and links, as one unit. */
export interface NetworkPart extends Units {
  kind: 'network';
  id: PartId;
  /** With this, a defect need not kill the network. Sum over `casesOf` to take that in. */
  tolerance?: TolerantNetwork;
}

export interface TolerantNetwork {
  network: Network;
  /** For cores, by router. */
  places: number[];
  /** The critical area of each router, and then of each link. */
  areas: number[];
}

export interface Wafer {
  cost: number;
  diameter: number;
  edgeExclusion: number;
  scribe: number;
  dieCount: 'formula' | 'placed';
  /** The share of dies not lost to causes other than point defects. */
  yield: number;
}

export interface DefectModel {
  /** Per mm². */
  density: number;
  distribution: 'negative_binomial' | 'poisson' | 'murphy';
  /** α of the negative binomial. */
  clustering: number;
  scope: 'die' | 'block';
}

/** Units that each work or fail as a whole. */
export interface Units {
  /** Of one unit. */
  area: number;
  count: number;
  spares: number;
  /** The share of the area where a defect kills the unit. */
  critical: number;
}

export interface Core {
  lanes: number;
  laneArea: number;
  skeletonArea: number;
  clock: number;
  warps: number;
  cache: number;
  blocks: BlockPart[];
}

/** Cores of one type. They are built in consecutive clusters of `sharedBy`, which share lanes and a host. */
export interface CoreSet {
  kind: 'cores';
  id: PartId;
  core: Core;
  count: number;
  spareCores: number;
  /** For each core. */
  spareLanes: number;
  /** For each cluster. */
  sharedLanes: number;
  /** Infinity for one pool. */
  sharedBy: number;
  host?: Core;
  hostFailure: 'tolerated' | 'fatal';
  mode: 'cold' | 'hot';
  /** The share of its clock that a repaired core loses. */
  repairSlowdown: number;
}

export const builtCores = (coreSet: CoreSet): number => coreSet.count + coreSet.spareCores;

export const clusterCount = (coreSet: CoreSet): number =>
  Math.max(1, Math.ceil(builtCores(coreSet) / coreSet.sharedBy));

/** How `built` cores fall into clusters: some full ones of `size`, then `rest` cores in a smaller one. */
export function splitIntoClusters(built: number, sharedBy: number): { size: number; full: number; rest: number } {
  const size = Math.min(sharedBy, built);
  return { size, full: Math.floor(built / size), rest: built % size };
}

/** The host that runs the lanes which no core needs, if the core set has such hosts. */
export const helperOf = (coreSet: CoreSet): Core | undefined => (coreSet.mode === 'hot' ? coreSet.host : undefined);

/** The die alone, so that a task's cache key holds nothing of the wafer. */
export const dieOf = ({ defects, parts }: Die): Die => ({ defects, parts });
