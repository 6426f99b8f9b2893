import type { Analysis, Outcome, Report } from '../../analysis';
import { RECONFIGURATION_CODES } from './codes';
import { reconfigurationConditions } from './conditions';
import { reportDie } from './die-report';
import { exportMap } from './export';
import { RECONFIGURATION_NAMES } from './names';
import { reportPopulation } from './population-report';
import { reconfigurationSchema } from './schema';
import { setupOf, type ReconfigurationSetup } from './setup';
import { solveDie, solvePopulation, type NoReconfiguration, type ReconfigurationSolution } from './solve';
import { dieTask, populationTask } from './tasks';

export const reconfigurationAnalysis: Analysis<typeof reconfigurationSchema.properties> = {
  schema: reconfigurationSchema,
  codes: RECONFIGURATION_CODES,
  names: RECONFIGURATION_NAMES,
  conditions: [reconfigurationConditions],
  tasks: [dieTask, populationTask],
  exports: { csv: exportMap },
  report(block, context) {
    const setup = setupOf(block);
    return setup.group
      ? whenSolved(setup, solvePopulation(setup, context), (solved) => reportPopulation(setup, solved, context))
      : whenSolved(setup, solveDie(setup, context), (solved) => reportDie(setup, solved, context));
  },
};

function whenSolved<T>(
  { block }: ReconfigurationSetup,
  outcome: Outcome<ReconfigurationSolution<T> | NoReconfiguration>,
  report: (solved: ReconfigurationSolution<T>) => Report,
): Report {
  if (!outcome.done) {
    const progress = outcome.progress ? `sampling dies… ${outcome.progress}` : 'searching…';
    return { findings: [], notes: [{ block, lenses: [{ id: 'factors' }, { id: 'search', progress }] }] };
  }
  if (!('refusal' in outcome.value)) return report(outcome.value);
  return { findings: [outcome.value.refusal], notes: [{ block, lenses: [] }] };
}
