// Lengths are in mm, areas in mm², money in USD, time in seconds and data in bytes. Nothing here has a name, so that
// renaming a part changes no cache key.
import { sumOf } from '../math/numbers';
import type { Network } from '../network/routing/routing';

export interface ChipDesign extends Die {
  wafer: Wafer;
}

/** All that decides whether a die works. It does if each of its parts has its `count` of working units. */
export interface Die {
  defects: DefectModel;
  parts: Part[];
}

/** Like units on a die. Parts form a tree: each unit of a group has parts of its own, and each core has blocks. */
export type Part = CoreSet | GroupPart | BlockPart | NetworkPart;

/** Unique within a die, and the same in every variant of it. All that is known of a part is kept under its id. */
export type PartId = string;

export type ByPart<T> = Record<PartId, T>;

/** Like units that each hold other parts. A unit works as a die does: if each part in it has its `count`. */
export interface GroupPart {
  kind: 'group';
  id: PartId;
  count: number;
  spares: number;
  parts: Part[];
}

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
  /** One that tolerates no fault, and whose routers may not all reach each other even without a defect. */
  irregular?: Network;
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
  /** The width of each die over its height. Without it a die is square, but takes any shape that fills the field. */
  aspectRatio?: number;
  /** Without it, the size of a die has no bearing on the wafer's cost and yield. */
  field?: ReticleField;
}

/** What one exposure prints. */
export interface ReticleField {
  area: number;
  width: number;
  /** The share of a wafer's cost that grows with its number of exposures. */
  lithoShare: number;
  /** The chance that one seam between two fields of a die works. */
  stitchYield: number;
}

export interface DefectModel {
  /** Per mm². For a mix, the mean. */
  density: number;
  /** Wafers of several densities, as over a process's life. The weights add up to 1. */
  mix?: { density: number; weight: number }[];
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
  /** The chance that a unit without a defect is also fast enough and not too leaky. 1 if absent. */
  unitYield?: number;
}

export interface Core {
  lanes: number;
  /** 0 for a core that is known by its area alone, which is then all skeleton. */
  laneArea: number;
  skeletonArea: number;
  /** The share of the skeleton where a defect kills the core. 1 if absent. */
  critical?: number;
  clock: number;
  warps: number;
  /** The threads of a warp, which diverge together. As many as its lanes if absent. */
  warpSize?: number;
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
  /** What the wiring for lane repair adds to each core's skeleton, where there are spare or shared lanes. */
  repairArea?: number;
  /** As that of `Units`. */
  unitYield?: number;
  /** Only where they are not the consecutive ones: in a flattened die, or where a network has cut cores off. */
  clusters?: Clusters[];
}

/** Some like clusters. */
export interface Clusters {
  count: number;
  /** The cores in each that can be used. */
  size: number;
  /** Further cores in each, which cannot be reached. */
  cutOff?: number;
}

export const builtCores = (coreSet: CoreSet): number => coreSet.count + coreSet.spareCores;

export const hasLaneSpares = ({ spareLanes, sharedLanes }: CoreSet): boolean => spareLanes + sharedLanes > 0;

/** Whether the cores of a cluster depend on one another. */
export const sharesInClusters = ({ sharedLanes, host }: CoreSet): boolean => sharedLanes > 0 || host !== undefined;

/** The core set's type of core, with the wiring for its lane repair. */
export function builtCore(coreSet: CoreSet): Core {
  const { core, repairArea = 0 } = coreSet;
  return repairArea > 0 && hasLaneSpares(coreSet) ? { ...core, skeletonArea: core.skeletonArea + repairArea } : core;
}

export const clustersOf = (coreSet: CoreSet): Clusters[] =>
  coreSet.clusters ?? splitIntoClusters(builtCores(coreSet), coreSet.sharedBy);

export const clusterCount = (coreSet: CoreSet): number =>
  coreSet.clusters
    ? sumOf(coreSet.clusters, ({ count }) => count)
    : Math.max(1, Math.ceil(builtCores(coreSet) / coreSet.sharedBy));

/** How `built` cores fall into clusters: some full ones, then perhaps a smaller one. */
export function splitIntoClusters(built: number, sharedBy: number): Clusters[] {
  const size = Math.min(sharedBy, built);
  if (size === 0) return [];
  const full = { count: Math.floor(built / size), size };
  return built % size === 0 ? [full] : [full, { count: 1, size: built % size }];
}

/** The model at another mean density. A mix keeps its proportions. */
export function withDensityFactor(defects: DefectModel, factor: number): DefectModel {
  const mix = defects.mix?.map(({ density, weight }) => ({ density: factor * density, weight }));
  return { ...defects, density: factor * defects.density, mix };
}

/** The wafers of each density in a model, with their shares. */
export function wafersOf({ mix, ...model }: DefectModel): { defects: DefectModel; weight: number }[] {
  return (mix ?? [{ density: model.density, weight: 1 }])
    .filter(({ weight }) => weight > 0)
    .map(({ density, weight }) => ({ defects: { ...model, density }, weight }));
}

/** The host that runs the lanes which no core needs, if the core set has such hosts. */
export const helperOf = (coreSet: CoreSet): Core | undefined => (coreSet.mode === 'hot' ? coreSet.host : undefined);

/** The die alone, so that a task's cache key holds nothing of the wafer. */
export const dieOf = ({ defects, parts }: Die): Die => ({ defects, parts });
