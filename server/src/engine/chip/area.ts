import { sumOf } from '../numbers';
import { builtCores, clusterCount, type Block, type Core, type CoreGroup, type Die } from './design';

export function dieArea(design: Die): number {
  return sumOf(design.groups, groupArea) + sumOf(design.blocks, blockArea);
}

export function groupArea(group: CoreGroup): number {
  const perCluster = group.sharedLanes * group.core.laneArea + (group.host ? bodyArea(group.host) : 0);
  return builtCores(group) * coreArea(group.core, group.spareLanes) + clusterCount(group) * perCluster;
}

export function coreArea(core: Core, spareLanes = 0): number {
  return (core.lanes + spareLanes) * core.laneArea + bodyArea(core);
}

/** All of a core but its lanes. */
function bodyArea(core: Core): number {
  return core.skeletonArea + sumOf(core.blocks, blockArea);
}

export function blockArea(block: Block): number {
  return (block.count + block.spares) * block.area;
}
