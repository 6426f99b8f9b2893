import { sumOf } from '../math/numbers';
import { builtCores, clusterCount, type Core, type CoreSet, type Die, type Part } from './design';
import { builtUnits, coreSetsOf, uncoreOf } from './parts';

export function dieArea(die: Die): number {
  return sumOf(coreSetsOf(die), partArea) + sumOf(uncoreOf(die), partArea);
}

/** Spares and the parts within it included. */
export function partArea(part: Part): number {
  return part.kind === 'cores' ? coreSetArea(part) : builtUnits(part) * part.area;
}

function coreSetArea(coreSet: CoreSet): number {
  const perCluster = coreSet.sharedLanes * coreSet.core.laneArea + (coreSet.host ? bodyArea(coreSet.host) : 0);
  return builtCores(coreSet) * coreArea(coreSet.core, coreSet.spareLanes) + clusterCount(coreSet) * perCluster;
}

export function coreArea(core: Core, spareLanes = 0): number {
  return (core.lanes + spareLanes) * core.laneArea + bodyArea(core);
}

/** All of a core but its lanes. */
function bodyArea(core: Core): number {
  return core.skeletonArea + sumOf(core.blocks, partArea);
}

/** Rounding must not decide whether a die that is meant to fill an area exactly fits it. */
export const AREA_MARGIN = 1 + 1e-12;

export const fitsArea = (area: number, limit: number): boolean => area <= limit * AREA_MARGIN;
