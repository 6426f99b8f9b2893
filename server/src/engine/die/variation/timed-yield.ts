// The share of dies on which enough parts are both free of defects and fast enough. Defects and speed are independent.
import { largest, product, sum } from '../../math/numbers';
import { binomialAtMost, binomialDistribution, NEGLIGIBLE_TAIL } from '../../math/probability/binomial';
import { convolve, convolvePower } from '../../math/probability/convolution';
import type { WorkMeter } from '../../math/work';
import { builtCores, clustersOf, type ByPart, type ChipDesign, type CoreSet, type Part } from '../design';
import { casesOf } from '../network-yield/cases';
import { builtUnits, byPart, coreSetsOf, mapParts, partsIn } from '../parts';
import { exposedWaferOf } from '../wafer/reticle';
import { AREA_AS_HAZARD, type Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { groupSurvival } from '../yield/die-yield';
import { bodyHazard, chanceOf, coreHazard, fatalHostSurvival, toleratedHost, unitHazard } from '../yield/unit-chances';
import { periodRange, slowHazard, type Paths } from './delay';

/** The paths that a die's clock must wait for. */
export interface DiePaths {
  /** Those in one unit of each part. */
  inUnit: ByPart<Paths[]>;
  /** Those of which the die has no spare. */
  unspared: Paths[];
}

export interface TimedChip {
  design: ChipDesign;
  paths: DiePaths;
}

const allPaths = ({ inUnit, unspared }: DiePaths) => [...Object.values(inUnit).flat(), ...unspared];

/** Wafer yield included. With an endless period it is the chip's own yield. */
export function timedYield({ design, paths }: TimedChip, period: number, meter: WorkMeter): number {
  meter.spend(30 * allPaths(paths).length);
  const slowUnits = byPart(partsIn(design), ({ id }) => slowHazard(paths.inUnit[id], period));
  const slowRepairs = byPart(coreSetsOf(design), ({ id, repairSlowdown }) =>
    slowHazard(paths.inUnit[id], repairedPeriod(period, repairSlowdown)),
  );
  const survivalOf = (part: Part, condition: Condition): number => {
    const slow = slowUnits[part.id];
    meter.spend(100);
    if (part.kind === 'group') return groupSurvival(part, product(part.parts.map((own) => survivalOf(own, condition))));
    if (part.kind === 'cores')
      return coreSetSurvival(part, { flawless: slow, repaired: slowRepairs[part.id] }, condition, meter);
    const { good, dead } = chanceOf(unitHazard(part, condition) + slow);
    return binomialAtMost(part.spares, builtUnits(part), dead, good);
  };
  let total = 0;
  for (const { condition, die } of casesOf(design, meter)) {
    total += product(
      die.parts.map((part) => survivalOf(part, condition)),
      condition.weight,
    );
  }
  return Math.min(1, total) * exposedWaferOf(design).yield * Math.exp(-slowHazard(paths.unspared, period));
}

/**
 * A design whose plain yield, times `share`, is at least this one's yield at a period, whatever its spares. The two are
 * equal unless a repair slows a core.
 */
export function untimedBound({ design, paths }: TimedChip, period: number): { design: ChipDesign; share: number } {
  const inTime = (some: Paths[]) => Math.exp(-slowHazard(some, period));
  const slowed = (part: Part): Part =>
    part.kind === 'group' ? part : { ...part, unitYield: (part.unitYield ?? 1) * inTime(paths.inUnit[part.id]) };
  return { design: mapParts(design, slowed), share: inTime(paths.unspared) };
}

/** What a repair leaves of a period. An endless one stays so. */
const repairedPeriod = (period: number, slowdown: number) => (period === Infinity ? period : period * (1 - slowdown));

/** A speed yield below this is taken as none, so that a cost divided by it stays finite. */
export const SMALLEST_SPEED_YIELD = 1e-200;

/** For a period, the share of the working dies that meet it. */
export function speedYieldOf(chip: TimedChip, meter: WorkMeter): (period: number) => number {
  const working = timedYield(chip, Infinity, meter);
  return (period) => {
    const share = timedYield(chip, period, meter) / working;
    return share < SMALLEST_SPEED_YIELD ? 0 : Math.min(1, share);
  };
}

export function timedPeriodRange({ design, paths }: TimedChip): [number, number] {
  const [, longest] = periodRange(allPaths(paths));
  const slowest = largest(coreSetsOf(design).map(({ repairSlowdown }) => (repairSlowdown < 1 ? repairSlowdown : 0)));
  // Spares can stand in for the slowest paths, so no period above 0 is ruled out.
  return [0, longest / (1 - slowest)];
}

/**
 * A slow core is lost as if its skeleton were dead. Some cores are fast enough only while they need no repair. Those
 * that need none work, and ask nothing of their cluster; the others are all held to the repaired core's period.
 */
function coreSetSurvival(
  coreSet: CoreSet,
  slow: { flawless: number; repaired: number },
  condition: Condition,
  meter: WorkMeter,
): number {
  const { core, spareCores } = coreSet;
  const body = coreHazard(coreSet, condition);
  const lane = condition.hazard(core.laneArea);
  const narrow = Math.exp(-body - core.lanes * lane - slow.flawless) * -Math.expm1(slow.flawless - slow.repaired);
  const host = toleratedHost(coreSet);
  const inHazards = {
    ...coreSet,
    unitYield: 1,
    repairArea: 0,
    core: {
      ...core,
      critical: 1,
      laneArea: lane,
      skeletonArea: Math.max(0, body + slow.repaired + Math.log1p(-narrow)),
      blocks: [],
    },
    host: host && { ...host, critical: 1, skeletonArea: bodyHazard(host, condition), blocks: [] },
  };
  const losses = new CoreLosses(inHazards, AREA_AS_HAZARD, meter);
  const built = builtCores(coreSet);
  const hosts = fatalHostSurvival(coreSet, condition);
  if (narrow <= 0) return hosts * losses.covered();

  /** For each likely number of a cluster's cores that are not narrow ones, its chance. */
  const others = (size: number) => {
    meter.spend(10 * size);
    const chances = binomialDistribution(size, 1 - narrow, narrow, size);
    return [...chances.entries()].filter(([, chance]) => chance > NEGLIGIBLE_TAIL);
  };
  const clusters = clustersOf(coreSet);
  if (clusters.some(({ size }) => size === built) || (coreSet.sharedLanes === 0 && !host))
    return hosts * sum(others(built).map(([count, chance]) => chance * losses.atMost(count, spareCores)));

  const inCluster = (size: number) => {
    const lost = new Array<number>(Math.min(size, spareCores) + 1).fill(0);
    for (const [count, chance] of others(size))
      (count === 0 ? [1] : losses.distribution(count, spareCores)).forEach((own, at) => (lost[at] += chance * own));
    return lost;
  };
  const losing = clusters.map(({ count, size }) => convolvePower(inCluster(size), count, spareCores, meter));
  return hosts * sum(losing.reduce((all, own) => convolve(all, own, spareCores, meter)));
}
