// A Pareto front as `dielens explore` prints it.
import type { Context } from '../analyses/analysis';
import { exploreAnalysis } from '../analyses/exploration/explore';
import { explore } from '../analyses/exploration/explore/exploration';
import { variedIn, type ExploreBlock } from '../analyses/exploration/explore/schema';
import { choiceAt, valuesAt, type Space } from '../analyses/exploration/explore/space';
import type { Scored } from '../analyses/exploration/explore/tasks';
import { plainValueOf } from '../analyses/exploration/explore/values';
import { labelOf, showResult } from '../analyses/exploration/explore/words';
import { alignedRows } from '../editor/render';
import { showCount, showList, showNumber } from '../language/display';
import { jsonNameOf } from '../language/schema';
import type { Campaign } from '../host/node/simulator/campaign';
import type { SimulatorOptions } from '../host/node/simulator/options';

export interface Output {
  json?: Record<string, unknown>;
  lines: string[];
  /** Whether the front has no design. */
  isEmpty: boolean;
}

/** Undefined while some of its tasks are still to run. */
export function builtInOutput(block: ExploreBlock, context: Context): Output | undefined {
  const exploration = explore(block, context);
  if (!('front' in exploration)) return undefined;
  const { space, front, skipped } = exploration;
  const report = exploreAnalysis.report?.(block, context);
  const lenses = report?.notes[0].lenses?.map(({ text }) => text) ?? [];
  return {
    json: report?.result,
    lines: [
      ...tableOf(space, front),
      `${block.name}: ${lenses.join('; ')}`,
      ...skipped.map(({ reason, count }) => showSkipped(reason, count)),
    ],
    isEmpty: front.length === 0,
  };
}

export function simulatedOutput(block: ExploreBlock, campaign: Campaign, options: SimulatorOptions): Output {
  const { space: simulated, study, front } = campaign;
  const { space, columns, problem, measures, designs } = simulated;
  const { method, seed, results } = options;
  const ok = study.measured.size;
  const failed = study.failed.size;
  const settings = problem.settings.length;
  const skipped = [...simulated.skipped.values()];
  const isWhole = ok === settings;
  const varied = variedIn(block);
  const entryOf = ({ index, figures, caveats }: Scored) => ({
    values: Object.fromEntries(
      choiceAt(space.axes, index).map((at, axis) => [space.axes[axis].name, plainValueOf(varied[axis].candidates[at])]),
    ),
    ...Object.fromEntries(columns.map((name, at) => [jsonNameOf(name), figures[at]])),
    caveats,
  });
  const objectives = space.objectives.map(({ name }) => name);
  const labels = (wanted: boolean) => objectives.filter((name) => simulated.simulated.includes(name) === wanted);
  const sources = [`${showList(measures)} from the simulator`];
  if (labels(false).length > 0) sources.push(`${showList(labels(false).map(labelOf))} from the built-in models`);
  const standing = isWhole ? 'whole front' : 'best front found';
  const isEarly = study.left > 0 && !campaign.stopped;
  return {
    json: {
      designs,
      skipped: skipped.reduce((total, { count }) => total + count, 0),
      skippedFor: skipped,
      certainty: isWhole ? 'complete' : 'best found',
      simulator: {
        method,
        seed,
        measures,
        results,
        settings,
        budget: study.budget,
        ok,
        failed,
        new: campaign.made.size,
      },
      front: front.flat().map(entryOf),
    },
    lines: [
      // What a simulator's performance is counted in is not known.
      ...tableOf({ ...space, unit: '' }, front),
      `${block.name}: ${standing}: ${showNumber(front.flat().length)} of ${showCount(designs, 'design')}; ${sources.join(', ')}`,
      `${showNumber(ok + failed)} of ${showCount(settings, 'possible run')} made, ${showNumber(failed)} failed, ${showNumber(campaign.made.size)} new: ${results}`,
      ...(isEarly ? [`The method '${method}' stopped before the budget was spent.`] : []),
      ...skipped.map(({ reason, count }) => showSkipped(reason, count)),
    ],
    isEmpty: front.length === 0,
  };
}

const showSkipped = (reason: string, count: number) => `Skipped ${showCount(count, 'design')}: ${reason}`;

/** With a blank line after it; or nothing. */
function tableOf({ axes, objectives, unit }: Space, front: Scored[][]): string[] {
  const designs = front.flat();
  const hasCaveats = designs.some(({ caveats }) => caveats);
  const columns = [...axes.map(({ name }) => name), ...objectives.map(({ name }) => labelOf(name))];
  const rows = designs.map(({ index, figures, caveats = [] }) => [
    ...valuesAt(axes, choiceAt(axes, index)).map(({ text }) => text),
    ...objectives.map(({ name }, at) => showResult(name, figures[at], unit)),
    ...(hasCaveats ? [caveats.join(', ')] : []),
  ]);
  return rows.length === 0 ? [] : [...alignedRows({ columns: hasCaveats ? [...columns, ''] : columns, rows }), ''];
}
