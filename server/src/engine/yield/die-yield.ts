import { dieArea } from '../chip/area';
import { builtCores, type ChipDesign, type CoreGroup, type Die } from '../chip/design';
import type { WorkMeter } from '../work';
import { conditionsFor, type Condition } from './conditions';
import { CoreLosses } from './core-losses';
import { blockSurvival, fatalHostSurvival } from './parts';

export interface DieYield {
  /** The share of dies that work, wafer yield included. */
  total: number;
  /** For each group and then each block, the share of dies on which that part works. */
  byPart: number[];
}

export function dieYield(design: ChipDesign, meter: WorkMeter): DieYield {
  const byPart = new Array<number>(design.groups.length + design.blocks.length).fill(0);
  let total = 0;
  for (const condition of conditionsFor(design.defects, dieArea(design))) {
    const survivals = partSurvivals(design, condition, meter);
    survivals.forEach((survival, part) => (byPart[part] += condition.weight * survival));
    total += survivals.reduce((product, survival) => product * survival, condition.weight);
  }
  return { total: Math.min(1, total) * design.wafer.yield, byPart: byPart.map((share) => Math.min(1, share)) };
}

/** For each group and then each block, the chance that it works under one condition. */
export function partSurvivals(design: Die, condition: Condition, meter: WorkMeter): number[] {
  meter.spend(100 * (1 + design.blocks.length));
  return [
    ...design.groups.map((group) => groupSurvival(group, condition, meter)),
    ...design.blocks.map((block) => blockSurvival(block, condition)),
  ];
}

function groupSurvival(group: CoreGroup, condition: Condition, meter: WorkMeter): number {
  const enough = new CoreLosses(group, condition, meter).atMost(builtCores(group), group.spareCores);
  return enough * fatalHostSurvival(group, condition);
}
