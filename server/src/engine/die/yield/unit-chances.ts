import { clusterCount, type Core, type CoreSet, type Units } from '../design';
import { sumOf } from '../../math/numbers';
import { binomialAtMost } from '../../math/probability/binomial';
import type { Condition } from './conditions';

/** Both chances, since whichever is near 0 cannot be recovered from the other. */
export interface Chance {
  good: number;
  dead: number;
}

export const chanceOf = (hazard: number): Chance => ({ good: Math.exp(-hazard), dead: -Math.expm1(-hazard) });

export const laneChance = (core: Core, condition: Condition): Chance => chanceOf(condition.hazard(core.laneArea));

export const unitChance = (block: Units, condition: Condition): Chance =>
  chanceOf(condition.hazard(block.area * block.critical));

/** The chance that a block has `count` good units. */
export function blockSurvival(block: Units, condition: Condition): number {
  const { good, dead } = unitChance(block, condition);
  return binomialAtMost(block.spares, block.count + block.spares, dead, good);
}

/** The hazard of all of a core but its lanes. */
export function bodyHazard(core: Core, condition: Condition): number {
  const blocks = sumOf(core.blocks, (block) => -Math.log(blockSurvival(block, condition)));
  return condition.hazard(core.skeletonArea) + blocks;
}

/** The host whose death takes only its lanes with it, if the core set has such hosts. */
export function toleratedHost(coreSet: CoreSet): Core | undefined {
  return coreSet.hostFailure === 'tolerated' ? coreSet.host : undefined;
}

/** The chance that no host dies whose death would kill the die. */
export function fatalHostSurvival(coreSet: CoreSet, condition: Condition): number {
  if (!coreSet.host || coreSet.hostFailure !== 'fatal') return 1;
  return Math.exp(-clusterCount(coreSet) * bodyHazard(coreSet.host, condition));
}
