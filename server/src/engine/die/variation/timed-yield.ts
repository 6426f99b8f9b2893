// The share of dies on which enough parts are both free of defects and fast enough. Defects and speed are independent.
import { builtCores, splitIntoClusters, type ByPart, type ChipDesign, type CoreSet } from '../design';
import { builtUnits, byPart, coreSetsOf, uncoreOf } from '../parts';
import { casesOf } from '../network-yield/cases';
import { largest, product, sum } from '../../math/numbers';
import { binomialAtMost, binomialDistribution, NEGLIGIBLE_TAIL } from '../../math/probability/binomial';
import { convolve, convolvePower } from '../../math/probability/convolution';
import type { WorkMeter } from '../../math/work';
import { AREA_AS_HAZARD, type Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { bodyHazard, chanceOf, fatalHostSurvival, toleratedHost } from '../yield/unit-chances';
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
  const slowUnits = byPart(design.parts, ({ id }) => slowHazard(paths.inUnit[id], period));
  const slowRepairs = byPart(coreSetsOf(design), ({ id, repairSlowdown }) =>
    slowHazard(paths.inUnit[id], repairedPeriod(period, repairSlowdown)),
  );
  let total = 0;
  for (const { condition, die } of casesOf(design, meter)) {
    meter.spend(100 * (1 + uncoreOf(die).length));
    const survivals = die.parts.map((part) => {
      const slow = slowUnits[part.id];
      if (part.kind === 'cores')
        return coreSetSurvival(part, { flawless: slow, repaired: slowRepairs[part.id] }, condition, meter);
      const { good, dead } = chanceOf(condition.hazard(part.area * part.critical) + slow);
      return binomialAtMost(part.spares, builtUnits(part), dead, good);
    });
    total += product(survivals, condition.weight);
  }
  return Math.min(1, total) * design.wafer.yield * Math.exp(-slowHazard(paths.unspared, period));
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
  const [body, lane] = [bodyHazard(core, condition), condition.hazard(core.laneArea)];
  const narrow = Math.exp(-body - core.lanes * lane - slow.flawless) * -Math.expm1(slow.flawless - slow.repaired);
  const host = toleratedHost(coreSet);
  const inHazards = {
    ...coreSet,
    core: {
      ...core,
      laneArea: lane,
      skeletonArea: Math.max(0, body + slow.repaired + Math.log1p(-narrow)),
      blocks: [],
    },
    host: host && { ...host, skeletonArea: bodyHazard(host, condition), blocks: [] },
  };
  const losses = new CoreLosses(inHazards, AREA_AS_HAZARD, meter);
  const [built, hosts] = [builtCores(coreSet), fatalHostSurvival(coreSet, condition)];
  if (narrow <= 0) return hosts * losses.atMost(built, spareCores);

  /** For each likely number of a cluster's cores that are not narrow ones, its chance. */
  const others = (size: number) => {
    meter.spend(10 * size);
    const chances = binomialDistribution(size, 1 - narrow, narrow, size);
    return [...chances.entries()].filter(([, chance]) => chance > NEGLIGIBLE_TAIL);
  };
  if (built <= coreSet.sharedBy || (coreSet.sharedLanes === 0 && !host))
    return hosts * sum(others(built).map(([count, chance]) => chance * losses.atMost(count, spareCores)));

  const inCluster = (size: number) => {
    const lost = new Array<number>(Math.min(size, spareCores) + 1).fill(0);
    for (const [count, chance] of others(size))
      (count === 0 ? [1] : losses.distribution(count, spareCores)).forEach((own, at) => (lost[at] += chance * own));
    return lost;
  };
  const { size, full, rest } = splitIntoClusters(built, coreSet.sharedBy);
  const inFullClusters = convolvePower(inCluster(size), full, spareCores, meter);
  return hosts * sum(convolve(inFullClusters, inCluster(rest), spareCores, meter));
}
