// The share of dies on which enough parts are both sound and fast enough. Defects and speed are independent.
import { builtCores, splitIntoClusters, type ChipDesign, type CoreGroup } from '../chip/design';
import { casesOf } from '../network-yield/cases';
import { product, sum } from '../numbers';
import { binomialAtMost, binomialDistribution, NEGLIGIBLE_TAIL } from '../probability/binomial';
import { convolve, convolvePower } from '../probability/convolution';
import type { WorkMeter } from '../work';
import type { Condition } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { bodyHazard, chanceOf, fatalHostSurvival, toleratedHost } from '../yield/parts';
import { periodRange, slowHazard, type Paths } from './delay';

export interface TimedChip {
  design: ChipDesign;
  /** The paths in one core of each group, and in one unit of each block. */
  groups: Paths[][];
  blocks: Paths[][];
  /** Those of which the die has no spare. */
  die: Paths[];
}

/** Wafer yield included. With an endless period it is the chip's own yield. */
export function timedYield(
  { design, groups, blocks, die: unspared }: TimedChip,
  period: number,
  meter: WorkMeter,
): number {
  meter.spend(30 * [...groups, ...blocks, unspared].flat().length);
  const slowCores = design.groups.map(({ repairSlowdown }, index) => ({
    flawless: slowHazard(groups[index], period),
    repaired: slowHazard(
      groups[index],
      repairSlowdown < 1 ? period * (1 - repairSlowdown) : period === Infinity ? period : 0,
    ),
  }));
  const slowUnits = blocks.map((paths) => slowHazard(paths, period));
  let total = 0;
  for (const { condition, die } of casesOf(design, meter)) {
    meter.spend(100 * (1 + die.blocks.length));
    const survivals = [
      ...die.groups.map((group, index) => groupSurvival(group, slowCores[index], condition, meter)),
      ...die.blocks.map(({ area, critical, count, spares }, index) => {
        const { good, dead } = chanceOf(condition.hazard(area * critical) + slowUnits[index]);
        return binomialAtMost(spares, count + spares, dead, good);
      }),
    ];
    total += product(survivals, condition.weight);
  }
  return Math.min(1, total) * design.wafer.yield * Math.exp(-slowHazard(unspared, period));
}

export function timedPeriodRange({ design, groups, blocks, die }: TimedChip): [number, number] {
  const [, longest] = periodRange([...groups, ...blocks, die].flat());
  const slowest = Math.max(0, ...design.groups.map(({ repairSlowdown }) => (repairSlowdown < 1 ? repairSlowdown : 0)));
  // Spares can stand in for the slowest paths, so no period above 0 is ruled out.
  return [0, longest / (1 - slowest)];
}

/** Takes areas as hazards. */
const IN_HAZARDS: Condition = { weight: 1, hazard: (hazard) => hazard };

/**
 * A slow core is lost as if its skeleton were dead. Some cores are fast enough only while they need no repair. Those
 * that need none work, and ask nothing of their cluster; the others are all held to the repaired core's period.
 */
function groupSurvival(
  group: CoreGroup,
  slow: { flawless: number; repaired: number },
  condition: Condition,
  meter: WorkMeter,
): number {
  const { core, spareCores } = group;
  const [body, lane] = [bodyHazard(core, condition), condition.hazard(core.laneArea)];
  const narrow = Math.exp(-body - core.lanes * lane - slow.flawless) * -Math.expm1(slow.flawless - slow.repaired);
  const host = toleratedHost(group);
  const inHazards = {
    ...group,
    core: {
      ...core,
      laneArea: lane,
      skeletonArea: Math.max(0, body + slow.repaired + Math.log1p(-narrow)),
      blocks: [],
    },
    host: host && { ...host, skeletonArea: bodyHazard(host, condition), blocks: [] },
  };
  const losses = new CoreLosses(inHazards, IN_HAZARDS, meter);
  const [built, hosts] = [builtCores(group), fatalHostSurvival(group, condition)];
  if (narrow <= 0) return hosts * losses.atMost(built, spareCores);

  /** For each likely number of a cluster's cores that are not narrow ones, its chance. */
  const others = (size: number) => {
    meter.spend(10 * size);
    const chances = binomialDistribution(size, 1 - narrow, narrow, size);
    return [...chances.entries()].filter(([, chance]) => chance > NEGLIGIBLE_TAIL);
  };
  if (built <= group.sharedBy || (group.sharedLanes === 0 && !host))
    return hosts * sum(others(built).map(([count, chance]) => chance * losses.atMost(count, spareCores)));

  const inCluster = (size: number) => {
    const lost = new Array<number>(Math.min(size, spareCores) + 1).fill(0);
    for (const [count, chance] of others(size))
      (count === 0 ? [1] : losses.distribution(count, spareCores)).forEach((own, at) => (lost[at] += chance * own));
    return lost;
  };
  const { size, full, rest } = splitIntoClusters(built, group.sharedBy);
  const inFullClusters = convolvePower(inCluster(size), full, spareCores, meter);
  return hosts * sum(convolve(inFullClusters, inCluster(rest), spareCores, meter));
}
