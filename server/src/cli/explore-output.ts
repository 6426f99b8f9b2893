// A Pareto front as `dielens explore` prints it.
import type { Table } from '../analyses/analysis';
import type { ModelledFront, SkippedDesigns } from '../analyses/exploration/explorer';
import { alignedRows } from '../editor/render';
import type { Campaign } from '../host/node/simulator/campaign';
import type { SimulatorOptions } from '../host/node/simulator/options';
import { showCount, showList, showNumber } from '../language/display';

export interface FrontOutput {
  json?: Record<string, unknown>;
  lines: string[];
  /** Whether the front has no design. */
  isEmpty: boolean;
}

export function modelledOutput(name: string, { result, headlines, table, skipped }: ModelledFront): FrontOutput {
  return {
    json: result,
    lines: [...tableLines(table), `${name}: ${headlines.join('; ')}`, ...skipped.map(showSkipped)],
    isEmpty: table.rows.length === 0,
  };
}

export function simulatedOutput(name: string, campaign: Campaign, options: SimulatorOptions): FrontOutput {
  const { designs, study, newRuns } = campaign;
  const { entries, table } = campaign.front;
  const { problem, measures, modelledObjectives, skipped } = designs;
  const { method, seed, results } = options;
  const ok = study.measured.size;
  const failed = study.failed.size;
  const settings = problem.settings.length;
  const isComplete = ok === settings;
  const sources = [`${showList(measures)} from the simulator`];
  if (modelledObjectives.length > 0) sources.push(`${showList(modelledObjectives)} from the built-in models`);
  const certainty = isComplete ? 'whole front' : 'best front found';
  const hasStoppedEarly = study.left > 0 && !campaign.stopCause;
  return {
    json: {
      designs: designs.count,
      skipped: skipped.reduce((total, { count }) => total + count, 0),
      skippedFor: skipped,
      certainty: isComplete ? 'complete' : 'best found',
      simulator: { method, seed, measures, results, settings, budget: study.budget, ok, failed, new: newRuns.size },
      front: entries,
    },
    lines: [
      ...tableLines(table),
      `${name}: ${certainty}: ${showNumber(entries.length)} of ${showCount(designs.count, 'design')}; ${sources.join(', ')}`,
      `${showNumber(ok + failed)} of ${showCount(settings, 'possible run')} made, ${showNumber(failed)} failed, ${showNumber(newRuns.size)} new: ${results}`,
      ...(hasStoppedEarly ? [`The method '${method}' stopped before the budget was spent.`] : []),
      ...skipped.map(showSkipped),
    ],
    isEmpty: entries.length === 0,
  };
}

const showSkipped = ({ reason, count }: SkippedDesigns) => `Skipped ${showCount(count, 'design')}: ${reason}`;

/** A table with a blank line after it, or nothing if it has no rows. */
const tableLines = (table: Table) => (table.rows.length === 0 ? [] : [...alignedRows(table), '']);
