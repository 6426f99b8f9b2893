import { sumOf } from '../math/numbers';
import {
  builtCore,
  builtCores,
  clusterCount,
  type Core,
  type CoreSet,
  type Die,
  type Part,
  type PartId,
} from './design';
import { builtIn, builtUnits, holdsCores, partIn, uncoreOf } from './parts';

export function dieArea(die: Die): number {
  return sumOf(die.parts.filter(holdsCores), partArea) + sumOf(uncoreOf(die), partArea);
}

/** Spares and the parts within it included. */
export function partArea(part: Part): number {
  return part.kind === 'cores' ? coreSetArea(part) : builtUnits(part) * unitArea(part);
}

/** Of a part in all units of the groups around it. */
export function areaOnDie(die: Die, id: PartId): number {
  const part = partIn(die, id);
  return (builtIn(die, id) / builtUnits(part)) * partArea(part);
}

/** Of one unit. For cores, without what their clusters share. */
export function unitArea(part: Part): number {
  if (part.kind === 'cores') return coreArea(builtCore(part), part.spareLanes);
  return part.kind === 'group' ? sumOf(part.parts, partArea) : part.area;
}

function coreSetArea(coreSet: CoreSet): number {
  const perCluster = coreSet.sharedLanes * coreSet.core.laneArea + (coreSet.host ? bodyArea(coreSet.host) : 0);
  return builtCores(coreSet) * unitArea(coreSet) + clusterCount(coreSet) * perCluster;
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
