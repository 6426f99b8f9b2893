// The parts that sit on a network, and what is left of them when it cuts some of their units off.
import {
  clustersOf,
  sharesInClusters,
  type ByPart,
  type Clusters,
  type CoreSet,
  type Die,
  type Part,
  type PartId,
} from '../design';
import { builtUnits, coresInUnit, holdsCores, spareUnits } from '../parts';
import { groupBy } from '../../math/group-by';
import { sum } from '../../math/numbers';

/** One of the die's own parts that holds cores. A unit of it is lost if any of its cores is cut off. */
export interface Occupant {
  id: PartId;
  built: number;
  spares: number;
  coresEach: number;
  /** Where it matters which units are cut off: how many consecutive ones form a cluster. */
  clusterSize?: number;
}

/** For each cluster that has lost some, the cores that it had and those that are cut off. Others are one cluster. */
export type CutOff = { size: number; lost: number }[];

export function occupantsOf({ parts }: Die): Occupant[] {
  return parts.filter(holdsCores).map((part) => ({
    id: part.id,
    built: builtUnits(part),
    spares: spareUnits(part),
    coresEach: coresInUnit(part),
    clusterSize:
      part.kind === 'cores' && sharesInClusters(part) ? Math.min(part.sharedBy, builtUnits(part)) : undefined,
  }));
}

/** `units` are the numbers of those that are cut off. Losses that differ only in the order of clusters come out equal. */
export function cutOffOf({ built, clusterSize = built }: Occupant, units: number[]): CutOff {
  const byCluster = groupBy(units, (unit) => Math.floor(unit / clusterSize));
  return [...byCluster]
    .map(([cluster, { length }]) => ({ size: Math.min(clusterSize, built - cluster * clusterSize), lost: length }))
    .sort((a, b) => b.size - a.size || b.lost - a.lost);
}

export function withoutCutOff(die: Die, cutOff: ByPart<CutOff>): Die {
  return {
    ...die,
    parts: die.parts.map((part) => (cutOff[part.id]?.length > 0 ? remainderOf(part, cutOff[part.id]) : part)),
  };
}

function remainderOf(part: Part, cutOff: CutOff): Part {
  const spares = spareUnits(part) - sum(cutOff.map(({ lost }) => lost));
  if (part.kind !== 'cores') return { ...part, spares };
  return { ...part, spareCores: spares, clusters: sharesInClusters(part) ? clustersLeft(part, cutOff) : undefined };
}

/** A cluster stays even if none of its cores can be reached, since its host can still be fatal. */
function clustersLeft(coreSet: CoreSet, cutOff: CutOff): Clusters[] {
  const whole = clustersOf(coreSet).map(({ count, size }) => ({
    count: count - cutOff.filter((own) => own.size === size).length,
    size,
  }));
  const damaged = [...groupBy(cutOff, ({ size, lost }) => `${size} ${lost}`).values()].map((like) => ({
    count: like.length,
    size: like[0].size - like[0].lost,
    cutOff: like[0].lost,
  }));
  return [...whole.filter(({ count }) => count > 0), ...damaged];
}
