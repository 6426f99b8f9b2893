import { WORK_LIMITS } from '../../../engine/die/stages';
import {
  periodFor,
  periodRange,
  slowestDelay,
  slowHazard,
  type Delay,
  type Paths,
} from '../../../engine/die/variation/delay';
import {
  SMALLEST_SPEED_YIELD,
  speedYieldOf,
  timedPeriodRange,
  type TimedChip,
} from '../../../engine/die/variation/timed-yield';
import { upTo } from '../../../engine/math/numbers';
import type { WorkMeter } from '../../../engine/math/work';
import type { Task } from '../../analysis';

/** One copy of some circuits on one clock, or a chip. */
export type Timed = Paths[] | TimedChip;

export const delayTask: Task<Paths[], Delay> = { name: 'slowest delay', run: slowestDelay };

/** For a period, the share of the working dies that meet it. */
function shareInTime(timed: Timed, meter: WorkMeter): (period: number) => number {
  if (!Array.isArray(timed)) return speedYieldOf(timed, meter);
  return (period) => {
    meter.spend(30 * timed.length);
    const chance = Math.exp(-slowHazard(timed, period));
    return chance < SMALLEST_SPEED_YIELD ? 0 : chance;
  };
}

const rangeOf = (timed: Timed) => (Array.isArray(timed) ? periodRange(timed) : timedPeriodRange(timed));

/** For circuits that stand in no chip. */
export const speedYieldTask: Task<{ paths: Paths[]; period: number }, number> = {
  name: 'speed yield',
  run: ({ paths, period }, meter) => shareInTime(paths, meter)(period),
};

// These are undefined where they would take too much work.

/** The clock that a share of the working dies reach; 0 if there is none. */
export const clockTask: Task<{ timed: Timed; share: number }, number | undefined> = {
  name: 'clock for a share',
  run: ({ timed, share }, meter) =>
    meter.attempt(WORK_LIMITS.speedYield, () => 1 / periodFor(shareInTime(timed, meter), share, rangeOf(timed))),
};

const CURVE_POINTS = 25;

/** [clock, speed yield], over the clocks at which it falls. */
export const clockCurveTask: Task<Timed, number[][] | undefined> = {
  name: 'clock curve',
  run: (timed, meter) =>
    meter.attempt(2 * WORK_LIMITS.speedYield, () => {
      const shareAt = shareInTime(timed, meter);
      const [slow, fast] = [0.998, 0.002].map((share) => 1 / periodFor(shareAt, share, rangeOf(timed)));
      const margin = Math.max(0.1 * (fast - slow), 1e-4 * fast);
      const from = Math.max(slow - margin, margin);
      const to = fast + margin;
      const clocks = upTo(CURVE_POINTS).map((step) => from + ((to - from) * step) / (CURVE_POINTS - 1));
      return clocks.map((clock) => [clock, shareAt(1 / clock)]);
    }),
};
