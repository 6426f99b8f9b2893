// Wear is one more way for a part to be dead. So the share of all dies that work at some age is a yield, with each
// part's hazard raised by its wear, and the repair rules need no second statement.
import { conditionsByPart } from '../census/counts';
import { partChancesFor } from '../census/part-chances';
import {
  builtCore,
  type BlockPart,
  type ByPart,
  type CoreSet,
  type Die,
  type NetworkPart,
  type Part,
  type PartId,
} from '../design';
import { allParts, byPart, coreSetsOf, mapParts } from '../parts';
import { allOf, type Formula } from '../../math/formula/formula';
import { product, sumOf } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { AREA_AS_HAZARD, type Condition } from '../yield/conditions';
import { partSurvival } from '../yield/die-yield';
import { skeletonHazard, unitHazard } from '../yield/unit-chances';

/** A number for one unit of each kind on a die, such as its rate of wear. */
export interface ByUnit {
  coreSets: ByPart<{ lane: number; skeleton: number; hostSkeleton: number }>;
  /** Blocks at every level, and the network. */
  units: ByPart<number>;
}

/** Dies whose parts fail independently, with −ln of the chance that each part is made without a defect. */
export interface Batch {
  weight: number;
  die: Die;
  hazards: ByUnit;
  inService: InService;
}

/** Those of newly made units, under one condition. Without a condition, all are 0. */
export function hazardsOf(die: Die, condition?: Condition): ByUnit {
  const ofCoreSet = (coreSet: CoreSet) => {
    const { core, host, unitYield = 1 } = coreSet;
    if (!condition) return { lane: 0, skeleton: 0, hostSkeleton: 0 };
    return {
      lane: condition.hazard(core.laneArea),
      skeleton: skeletonHazard(builtCore(coreSet), condition) - Math.log(unitYield),
      hostSkeleton: host ? skeletonHazard(host, condition) : 0,
    };
  };
  const units = allParts(die).filter((part) => part.kind === 'block' || part.kind === 'network');
  return {
    coreSets: byPart(coreSetsOf(die), ofCoreSet),
    units: byPart(units, (part) => (condition ? unitHazard(part, condition) : 0)),
  };
}

/** The chance that one of a die's own parts still does its job, where its areas are hazards. */
export type InService = (part: Part) => number;

/** Far below the six digits of a mean life. */
const CUTOFF = 1e-14;

/** A part is in service while it works, and meets those `conditions` that read it. */
export function inServiceWhile(die: Die, conditions: Formula[], meter: WorkMeter): InService {
  const local = conditionsByPart(die, conditions);
  const chances = byPart(die.parts, (part) =>
    local[part.id].length > 0 ? partChancesFor(part, [allOf(local[part.id])], meter) : undefined,
  );
  return (part) => chances[part.id]?.(part, AREA_AS_HAZARD, CUTOFF)[0] ?? partSurvival(part, AREA_AS_HAZARD, meter);
}

/** The batch's weight times the share of its dies that work at this age, in seconds. */
export function workingAt(
  age: number,
  { weight, die, hazards, inService }: Batch,
  wear: ByUnit,
  meter: WorkMeter,
): number {
  const squared = age * age;
  const wornUnits = <P extends BlockPart | NetworkPart>(part: P): P => ({
    ...part,
    area: hazards.units[part.id] + wear.units[part.id] * squared,
    critical: 1,
    unitYield: 1,
  });
  const wornCores = (coreSet: CoreSet): CoreSet => {
    const { id, core, host } = coreSet;
    const hazard = (unit: keyof ByUnit['coreSets'][PartId]) =>
      hazards.coreSets[id][unit] + wear.coreSets[id][unit] * squared;
    return {
      ...coreSet,
      repairArea: 0,
      unitYield: 1,
      core: {
        ...core,
        critical: 1,
        laneArea: hazard('lane'),
        skeletonArea: hazard('skeleton'),
        blocks: core.blocks.map(wornUnits),
      },
      host: host && { ...host, critical: 1, skeletonArea: hazard('hostSkeleton'), blocks: host.blocks.map(wornUnits) },
    };
  };
  meter.spend(300 * (1 + coreSetsOf(die).length));
  const worn = mapParts(die, (part) =>
    part.kind === 'group' ? part : part.kind === 'cores' ? wornCores(part) : wornUnits(part),
  );
  return product(worn.parts.map(inService), weight);
}

/** Batches that hold less than this share of the working dies are left out. */
const NEGLIGIBLE = 1e-7;

/** Of the dies that work when new, the share that still do at an age. */
export function survivalOf(batches: Batch[], wear: ByUnit, meter: WorkMeter): (age: number) => number {
  const fresh = batches.map((batch) => ({ batch, working: workingAt(0, batch, wear, meter) }));
  const all = sumOf(fresh, ({ working }) => working);
  const kept = fresh.filter(({ working }) => working > NEGLIGIBLE * all);
  const total = sumOf(kept, ({ working }) => working);
  return (age) => sumOf(kept, ({ batch }) => workingAt(age, batch, wear, meter)) / total;
}

/**
 * ∫₀^∞ survival, to about six digits. A survival is a smooth function of the age's square, and for such the trapezoid
 * rule converges faster than any power of its step. `guess` is any age near the answer.
 */
export function meanLife(survival: (age: number) => number, guess: number): number {
  const sumFrom = (first: number, step: number) => {
    let total = 0;
    for (let age = first, last = 1; last > 1e-7; age += step) total += last = survival(age);
    return total;
  };
  let step = guess;
  while (survival(2 * step) > 0.3) step *= 2;
  let integral = step * (0.5 + sumFrom(step, step));
  for (let change = Infinity; change > 1e-4 * integral; step /= 2) {
    const finer = (integral + step * sumFrom(step / 2, step)) / 2;
    change = Math.abs(finer - integral);
    integral = finer;
  }
  return integral;
}
