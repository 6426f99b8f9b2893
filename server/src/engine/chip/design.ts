// Lengths are in mm, areas in mm², money in USD, time in seconds and data in bytes. Nothing here has a name, so that
// renaming a part changes no cache key.
import type { Network } from '../network/routing';

export interface ChipDesign extends Die {
  wafer: Wafer;
}

/** All that decides which parts of a die work. */
export interface Die {
  defects: DefectModel;
  groups: CoreGroup[];
  blocks: Block[];
  /** With this, the last block is a network that a defect need not kill. Sum over `casesOf` to take that in. */
  network?: TolerantNetwork;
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

export interface Block {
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
  blocks: Block[];
}

/** Cores of one type. They are built in consecutive clusters of `sharedBy`, which share lanes and a host. */
export interface CoreGroup {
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

export const builtCores = (group: CoreGroup): number => group.count + group.spareCores;

export const clusterCount = (group: CoreGroup): number => Math.max(1, Math.ceil(builtCores(group) / group.sharedBy));

/** How `built` cores fall into clusters: some full ones of `size`, then `rest` cores in a smaller one. */
export function splitIntoClusters(built: number, sharedBy: number): { size: number; full: number; rest: number } {
  const size = Math.min(sharedBy, built);
  return { size, full: Math.floor(built / size), rest: built % size };
}

/** The host that runs the lanes which no core needs, if the group has such hosts. */
export const helperOf = (group: CoreGroup): Core | undefined => (group.mode === 'hot' ? group.host : undefined);

export function groupWithoutSpares(group: CoreGroup): CoreGroup {
  return { ...group, spareCores: 0, spareLanes: 0, sharedLanes: 0, host: undefined, mode: 'cold' };
}

export const dieOf = ({ defects, groups, blocks, network }: Die): Die => ({ defects, groups, blocks, network });

/** For a die with a `network`. */
export function withFlawlessNetwork<T extends Die>(die: T): T {
  return {
    ...die,
    network: undefined,
    blocks: die.blocks.with(-1, { ...die.blocks[die.blocks.length - 1], critical: 0 }),
  };
}

export function withoutSpares<T extends Die>(design: T): T {
  const blocks = design.blocks.map((block) => ({ ...block, spares: 0 }));
  return { ...design, groups: design.groups.map(groupWithoutSpares), blocks };
}

export function withGroup(design: ChipDesign, index: number, group: CoreGroup): ChipDesign {
  return { ...design, groups: design.groups.with(index, group) };
}
