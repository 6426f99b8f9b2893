// Wear is one more way for a part to be dead. So the share of all dies that work at some age is a yield, with each
// part's hazard raised by its wear, and the repair rules need no second statement.
import type { Block, Core, Die } from '../chip/design';
import { product, sumOf } from '../numbers';
import type { WorkMeter } from '../work';
import type { Condition } from '../yield/conditions';
import { partSurvivals } from '../yield/die-yield';

/** A number for one unit of each kind on a die, such as its rate of wear. */
export interface ByUnit {
  groups: { core: InCore; host: InCore }[];
  blocks: number[];
}

interface InCore {
  lane: number;
  skeleton: number;
  blocks: number[];
}

/** Dies whose parts fail independently, with −ln of the chance that each part is made sound. */
export interface Batch {
  weight: number;
  die: Die;
  hazards: ByUnit;
}

export function hazardsUnder(condition: Condition, { groups, blocks }: Die): ByUnit {
  const ofBlock = ({ area, critical }: Block) => condition.hazard(area * critical);
  const ofCore = (core: Core) => ({
    lane: condition.hazard(core.laneArea),
    skeleton: condition.hazard(core.skeletonArea),
    blocks: core.blocks.map(ofBlock),
  });
  return {
    groups: groups.map(({ core, host }) => ({ core: ofCore(core), host: ofCore(host ?? core) })),
    blocks: blocks.map(ofBlock),
  };
}

/** Under this, an area is a hazard. */
const AS_WRITTEN: Condition = { weight: 1, hazard: (area) => area };

/** The batch's weight times the share of its dies that work at this age, in seconds. */
export function workingAt(age: number, { weight, die, hazards }: Batch, wear: ByUnit, meter: WorkMeter): number {
  const squared = age * age;
  const wornBlocks = (blocks: Block[], made: number[], rates: number[]) =>
    blocks.map(({ count, spares }, index) => ({
      area: made[index] + rates[index] * squared,
      count,
      spares,
      critical: 1,
    }));
  const worn = (core: Core, made: InCore, rates: InCore): Core => ({
    ...core,
    laneArea: made.lane + rates.lane * squared,
    skeletonArea: made.skeleton + rates.skeleton * squared,
    blocks: wornBlocks(core.blocks, made.blocks, rates.blocks),
  });
  const groups = die.groups.map((group, index) => ({
    ...group,
    core: worn(group.core, hazards.groups[index].core, wear.groups[index].core),
    host: group.host && worn(group.host, hazards.groups[index].host, wear.groups[index].host),
  }));
  meter.spend(300 * (1 + groups.length));
  const aged = { defects: die.defects, groups, blocks: wornBlocks(die.blocks, hazards.blocks, wear.blocks) };
  return product(partSurvivals(aged, AS_WRITTEN, meter), weight);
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
