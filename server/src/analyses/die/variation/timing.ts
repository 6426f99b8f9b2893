import type { ClockYield } from '../../../engine/die/appraisal';
import type { DieCost } from '../../../engine/die/cost';
import { nominalDelay, type Delay } from '../../../engine/die/variation/delay';
import { showFixed, showScaled } from '../../../language/display';
import type { Context, Outcome } from '../../analysis';
import { dieCostOf, fromAppraisal } from '../chip/cached-appraisal';
import { chipOf, type Chip } from '../chip/chip';
import { circuitsOf, timedChipOf, type Circuit } from './circuits';
import type { VariationBlock } from './schema';
import { clockTask, delayTask, speedYieldTask, type Timed } from './tasks';

/** All the figures of a `variation`. Delays are in seconds, and clocks in hertz. */
export interface Timing {
  block: VariationBlock;
  circuits: (Circuit & { delay: Delay })[];
  /** Of one copy of every circuit, and of the router's stages alone. */
  slowest: Delay;
  router?: Delay;
  timed: Timed;
  /** With its figures at any clock. */
  chip?: Chip & { figures: DieCost };
  nominalClock: number;
  medianClock: number;
  safeClock: number;
  target?: { clock: number; speedYield: number; chip?: ClockYield };
}

export function timingOf(block: VariationBlock, context: Context): Timing | 'waiting' | 'no dies' | 'too much work' {
  const circuits = circuitsOf(block);
  const chipBlock = block.get('chip');
  const clock = block.get('target_clock');
  const chip = chipBlock && chipOf(chipBlock);
  const cost = chip && dieCostOf(chip.design, context);
  if (cost && !cost.done) return 'waiting';
  if (cost && !(cost.value && cost.value.cost < Infinity)) return 'no dies';

  const outcomes: Outcome<unknown>[] = [];
  const valueOf = <T>(outcome: Outcome<T | undefined>) => {
    outcomes.push(outcome);
    // Read only once all are known to have a value.
    return (outcome.done ? outcome.value : undefined) as T;
  };
  const delayOf = (some: Circuit[]) =>
    valueOf(
      context.compute(
        delayTask,
        some.map(({ paths }) => paths),
      ),
    );
  const all = circuits.map(({ paths }) => paths);
  const timed = chip ? timedChipOf(chip, circuits) : all;
  const stages = circuits.filter(({ inRouter }) => inRouter);
  const timing: Timing = {
    block,
    circuits: circuits.map((circuit) => ({ ...circuit, delay: delayOf([circuit]) })),
    slowest: delayOf(circuits),
    router: stages.length > 0 ? delayOf(stages) : undefined,
    timed,
    chip: chip && cost?.value && { ...chip, figures: cost.value },
    nominalClock: 1 / nominalDelay(all),
    target: clock ? valueOf(targetOf(timed, clock, context)) : undefined,
    medianClock: valueOf(context.compute(clockTask, { timed, share: 0.5 })),
    safeClock: valueOf(context.compute(clockTask, { timed, share: block.get('required_share') })),
  };
  if (outcomes.some(({ done }) => !done)) return 'waiting';
  return outcomes.some((outcome) => outcome.done && outcome.value === undefined) ? 'too much work' : timing;
}

function targetOf(timed: Timed, clock: number, context: Context): Outcome<Timing['target']> {
  const period = 1 / clock;
  if (Array.isArray(timed)) {
    const outcome = context.compute(speedYieldTask, { paths: timed, period });
    return outcome.done ? { done: true, value: { clock, speedYield: outcome.value } } : outcome;
  }
  const study = {
    design: timed.design,
    clocks: [{ paths: timed.paths, period, requiredShare: 1, clocking: 'global' as const }],
  };
  return fromAppraisal(study, context, (appraisal) => {
    const chip = appraisal.atClock(0);
    return chip && { clock, speedYield: chip.speedYield, chip };
  });
}

/** The chip's yield and cost at the target clock. There is no cost where no die reaches it. */
export function atTarget({ target }: Timing): { yield: number; cost?: number } | undefined {
  const figures = target?.chip;
  return figures && { yield: figures.yield, cost: figures.cost < Infinity ? figures.cost : undefined };
}

/** The stages' delays add up, and are independent (Markovskiy 2009, equation 2.14). */
export function routerLatency({ circuits }: Timing): Delay {
  const stages = circuits.filter(({ inRouter }) => inRouter).map(({ delay }) => delay);
  return stages.reduce((a, b) => ({
    nominal: a.nominal + b.nominal,
    mean: a.mean + b.mean,
    deviation: Math.hypot(a.deviation, b.deviation),
  }));
}

export const showClock = (clock: number): string => showScaled(clock, ['Hz', 'kHz', 'MHz', 'GHz']);

export const showDelay = (delay: number): string => showScaled(delay, ['ps', 'ns', 'µs'], (time) => showFixed(time));
