import { meanOver } from '../../../engine/faults/reconfiguration/population';
import { exactly, type Estimate } from '../../../engine/math/probability/estimate';
import type { Context, Outcome } from '../../analysis';
import type { ReconfigurationBlock } from './properties';
import { setupOf } from './setup';
import { solveDie, solvePopulation } from './solve';

/** The mean DF of the working dies, or that of the one die. Undefined for a block whose own report is an error. */
export function hopStretchOf(block: ReconfigurationBlock, context: Context): Outcome<Estimate | undefined> {
  const setup = setupOf(block);
  const outcome = setup.group ? solvePopulation(setup, context) : solveDie(setup, context);
  if (!outcome.done) return outcome;
  if ('refusal' in outcome.value) return { done: true, value: undefined };
  const { answer } = outcome.value;
  return { done: true, value: 'df' in answer ? exactly(answer.df) : meanOver(answer, ({ df }) => df) };
}
