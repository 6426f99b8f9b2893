import { upTo } from '../../engine/numbers';
import { periodFor, periodRange, slowestDelay, slowHazard, type Delay, type Paths } from '../../engine/variation/delay';
import { sparesForPeriod, type Respared, type SpareRoom } from '../../engine/variation/spares';
import { timedPeriodRange, timedYield, type TimedChip } from '../../engine/variation/timed-yield';
import type { WorkMeter } from '../../engine/work';
import type { Task } from '../analysis';
import { Appraisal, type Study } from '../chip/appraisal';

const WORK_LIMITS = { share: 2e9, spares: 5e8 };

/** One copy of some circuits on one clock, or a chip. */
export type Timed = Paths[] | TimedChip;

export const delayTask: Task<Paths[], Delay> = { name: 'slowest delay', run: slowestDelay };

/** For a period, the share of the sound dies that meet it. */
function speedYieldOf(timed: Timed, meter: WorkMeter): (period: number) => number {
  if (Array.isArray(timed)) {
    return (period) => {
      meter.spend(30 * timed.length);
      const chance = Math.exp(-slowHazard(timed, period));
      return chance < 1e-200 ? 0 : chance;
    };
  }
  const sound = timedYield(timed, Infinity, meter);
  return (period) => {
    const chance = timedYield(timed, period, meter) / sound;
    return chance < 1e-200 ? 0 : Math.min(1, chance);
  };
}

const rangeOf = (timed: Timed) => (Array.isArray(timed) ? periodRange(timed) : timedPeriodRange(timed));

// These are undefined where they would take too much work.

export const speedYieldTask: Task<{ timed: Timed; period: number }, number | undefined> = {
  name: 'speed yield',
  run: ({ timed, period }, meter) => meter.attempt(WORK_LIMITS.share, () => speedYieldOf(timed, meter)(period)),
};

/** The clock that a share of the sound dies reach; 0 if there is none. */
export const clockTask: Task<{ timed: Timed; share: number }, number | undefined> = {
  name: 'clock for a share',
  run: ({ timed, share }, meter) =>
    meter.attempt(WORK_LIMITS.share, () => 1 / periodFor(speedYieldOf(timed, meter), share, rangeOf(timed))),
};

const CURVE_POINTS = 25;

/** [clock, speed yield], over the clocks at which it falls. */
export const clockCurveTask: Task<Timed, number[][] | undefined> = {
  name: 'clock curve',
  run: (timed, meter) =>
    meter.attempt(2 * WORK_LIMITS.share, () => {
      const shareAt = speedYieldOf(timed, meter);
      const [slow, fast] = [0.998, 0.002].map((share) => 1 / periodFor(shareAt, share, rangeOf(timed)));
      const margin = Math.max(0.1 * (fast - slow), 1e-4 * fast);
      const [from, to] = [Math.max(slow - margin, margin), fast + margin];
      const clocks = upTo(CURVE_POINTS).map((step) => from + ((to - from) * step) / (CURVE_POINTS - 1));
      return clocks.map((clock) => [clock, shareAt(1 / clock)]);
    }),
};

/** What the `study` asks of the chip, and holds now, holds with these spares too. */
export const clockSparesTask: Task<{ chip: TimedChip; period: number; room: SpareRoom; study: Study }, Respared[]> = {
  name: 'spares for a clock',
  run({ chip, period, room, study }, meter) {
    const commitments = new Appraisal(study, chip.design, meter).commitments();
    return sparesForPeriod(chip, period, room, WORK_LIMITS.spares, meter, (design) =>
      new Appraisal(study, design, meter).keeps(commitments),
    );
  },
};
