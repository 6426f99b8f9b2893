import { Appraisal, type Study } from '../../../engine/die/appraisal';
import type { DieCost } from '../../../engine/die/cost';
import type { ChipDesign } from '../../../engine/die/design';
import type { StageRunner } from '../../../engine/die/stages';
import type { Context, Outcome, Task } from '../../analysis';
import { powerTask } from './power/tasks';

/** A stage has gone to a worker. */
class Pending extends Error {}

// Thrown for most keystrokes in a large chip, so its stack is made once.
const PENDING = new Pending();

/** What `read` makes of an appraisal whose stages are cached tasks. It is not done until all that it reads are. */
export function fromAppraisal<T>(study: Study, context: Context, read: (appraisal: Appraisal) => T): Outcome<T> {
  try {
    return { done: true, value: read(new Appraisal(study, cachedRunner(context))) };
  } catch (error) {
    if (error instanceof Pending) return { done: false };
    throw error;
  }
}

/** Its value is undefined if the yield would take too much work. */
export const dieCostOf = (design: ChipDesign, context: Context): Outcome<DieCost | undefined> =>
  fromAppraisal({ design }, context, ({ dieCost }) => dieCost);

/** Undefined while it is computed, and for a design that has no working die. */
export function knownDieCost(design: ChipDesign, context: Context): DieCost | undefined {
  const outcome = dieCostOf(design, context);
  return outcome.done && outcome.value && outcome.value.cost < Infinity ? outcome.value : undefined;
}

function cachedRunner(context: Context): StageRunner {
  function run<Input, Output>(task: Task<Input, Output>, input: Input): Output {
    const outcome = context.compute(task, input);
    if (!outcome.done) throw PENDING;
    return outcome.value;
  }
  return {
    run,
    power(die) {
      const summary = run(powerTask, die);
      return {
        figures: summary,
        peakTemperature: summary?.hottest?.peak,
        life: summary?.life,
        inBin: (bin) => summary?.bins?.[bin],
      };
    },
  };
}
