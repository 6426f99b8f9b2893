import type { Analysis } from '../analysis';
import { reconfigurationSchema } from './schema';
import { setupOf } from './setup';
import { solveDie } from './solve';
import { dieTask, populationTask } from './tasks';

export const reconfigurationAnalysis: Analysis<typeof reconfigurationSchema.properties> = {
  schema: reconfigurationSchema,
  tasks: [dieTask, populationTask],
  report(block, context) {
    const setup = setupOf(block);
    const outcome = setup.group ? undefined : solveDie(setup, context);
    if (!outcome?.done) return { findings: [], notes: [{ block }] };
    if ('refusal' in outcome.value) return { findings: [outcome.value.refusal], notes: [] };
    const { map, df, cf, um } = outcome.value.answer;
    return { findings: [], notes: [], result: { map, df, cf, um } };
  },
};
