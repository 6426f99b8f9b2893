// The clocks that a chip's cores run at, with one clock for the die or one for each core (Markovskiy, 2009).
import { sumOf } from '../../math/numbers';
import { gaussRule } from '../../math/probability/gauss-rule';
import type { WorkMeter } from '../../math/work';
import type { ByPart, ChipDesign } from '../design';
import { byPart, coreSetsOf, mapCoreSets, neededIn } from '../parts';
import { periodFor, periodRange, slowHazard, type Paths } from './delay';
import { speedYieldOf, timedPeriodRange, type TimedChip } from './timed-yield';

export type Clocking = 'global' | 'per_core';

/** The chance that a clock lies outside the range that is integrated. */
const TAIL = 1e-7;

const RULE = gaussRule(24, 0);

/** The mean of a clock, from the chance that each period is met. 0 if a share of dies meets none. */
export function meanClockOf(chanceAt: (period: number) => number, range: [number, number]): number {
  const [slow, fast] = [1 - TAIL, TAIL].map((share) => 1 / periodFor(chanceAt, share, range));
  return (
    slow + (fast - slow) * sumOf(RULE, ({ point, weight }) => weight * chanceAt(1 / (slow + point * (fast - slow))))
  );
}

/** Of one copy of some circuits on a clock of its own. */
export const ownMeanClock = (paths: Paths[]): number =>
  meanClockOf((period) => Math.exp(-slowHazard(paths, period)), periodRange(paths));

/** For each core set, the mean clock of its cores. On clocks of their own, those without paths keep the written one. */
export function meanClocks(chip: TimedChip, clocking: Clocking, meter: WorkMeter): ByPart<number> {
  const coreSets = coreSetsOf(chip.design);
  if (clocking === 'global') {
    const clock = meanClockOf(speedYieldOf(chip, meter), timedPeriodRange(chip));
    return byPart(coreSets, () => clock);
  }
  return byPart(coreSets, ({ id, core }) => {
    const paths = chip.paths.inUnit[id];
    meter.spend(5000 * paths.length);
    return paths.length > 0 ? ownMeanClock(paths) : core.clock;
  });
}

/**
 * A die's one clock is that of its fastest `count` cores, repairs included, so only those run at it. On clocks of their
 * own, all run as written.
 */
export function withClocks(design: ChipDesign, clocks: ByPart<number>, clocking: Clocking): ChipDesign {
  return mapCoreSets(design, (coreSet) => ({
    ...coreSet,
    core: { ...coreSet.core, clock: clocks[coreSet.id] },
    ...(clocking === 'global' && { mode: 'cold', repairSlowdown: 0 }),
  }));
}

/** Over the cores that must work. */
export function meanCoreClock(design: ChipDesign): number {
  const coreSets = coreSetsOf(design);
  const cycles = sumOf(coreSets, ({ id, core }) => neededIn(design, id) * core.clock);
  return cycles / sumOf(coreSets, ({ id }) => neededIn(design, id));
}
