// Wear is one more way for a part to be dead. So the share of all dies that work at some age is a yield, with each
// part's hazard raised by its wear, and the repair rules need no second statement.
import type { BlockPart, ByPart, CoreSet, Die, NetworkPart, PartId } from '../design';
import { allParts, byPart, coreSetsOf } from '../parts';
import { sumOf } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { AREA_AS_HAZARD } from '../yield/conditions';
import { survivalOfAll } from '../yield/die-yield';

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
}

/** A number for each kind of unit, from its critical area. */
export function byUnitOf(die: Die, valueOf: (criticalArea: number) => number): ByUnit {
  return {
    coreSets: byPart(coreSetsOf(die), ({ core, host }) => ({
      lane: valueOf(core.laneArea),
      skeleton: valueOf(core.skeletonArea),
      hostSkeleton: valueOf(host?.skeletonArea ?? 0),
    })),
    units: byPart(
      allParts(die).filter((part) => part.kind !== 'cores'),
      ({ area, critical }) => valueOf(area * critical),
    ),
  };
}

/** The batch's weight times the share of its dies that work at this age, in seconds. */
export function workingAt(age: number, { weight, die, hazards }: Batch, wear: ByUnit, meter: WorkMeter): number {
  const squared = age * age;
  const wornUnits = <P extends BlockPart | NetworkPart>(part: P): P => ({
    ...part,
    area: hazards.units[part.id] + wear.units[part.id] * squared,
    critical: 1,
  });
  const wornCores = (coreSet: CoreSet): CoreSet => {
    const { id, core, host } = coreSet;
    const hazard = (unit: keyof ByUnit['coreSets'][PartId]) =>
      hazards.coreSets[id][unit] + wear.coreSets[id][unit] * squared;
    return {
      ...coreSet,
      core: { ...core, laneArea: hazard('lane'), skeletonArea: hazard('skeleton'), blocks: core.blocks.map(wornUnits) },
      host: host && { ...host, skeletonArea: hazard('hostSkeleton'), blocks: host.blocks.map(wornUnits) },
    };
  };
  meter.spend(300 * (1 + coreSetsOf(die).length));
  const worn = die.parts.map((part) => (part.kind === 'cores' ? wornCores(part) : wornUnits(part)));
  return survivalOfAll(worn, AREA_AS_HAZARD, meter, weight);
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
    for (let [age, last] = [first, 1]; last > 1e-7; age += step) total += last = survival(age);
    return total;
  };
  let step = guess;
  while (survival(2 * step) > 0.3) step *= 2;
  let integral = step * (0.5 + sumFrom(step, step));
  for (let change = Infinity; change > 1e-4 * integral; step /= 2) {
    const finer = (integral + step * sumFrom(step / 2, step)) / 2;
    [change, integral] = [Math.abs(finer - integral), finer];
  }
  return integral;
}
