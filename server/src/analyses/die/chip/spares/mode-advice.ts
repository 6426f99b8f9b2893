import { appraise, type Appraisal, type Study } from '../../../../engine/die/appraisal';
import { gapIn } from '../../../../engine/die/coverage';
import type { ByPart, ChipDesign, CoreSet, PartId } from '../../../../engine/die/design';
import { byPart, coreSetIn, coreSetsOf, withPart } from '../../../../engine/die/parts';
import { keeps, limitsOf, type Demands } from '../../../../engine/die/spares/limits';
import type { Finding } from '../../../../language/diagnostics';
import { showChange } from '../../../../language/display';
import type { PropertyTexts } from '../../../../language/edits';
import type { Context, FileView, Task } from '../../../analysis';
import type { Chip } from '../chip';
import { labelsOf, showPerCost, unitOf } from '../workloads';
import { objectiveFor } from './advice';
import { fixFor } from './fix';
import { settingOf } from './setting';
import { sideEffectsOf } from './side-effects';
import { canRunHot } from './words';

type Change = 'hot' | 'cold' | 'cold without host';

const CHANGES: Record<Change, { title: string; settings: PropertyTexts; apply: Partial<CoreSet> }> = {
  hot: { title: 'Run the spares hot', settings: { mode: 'hot' }, apply: { mode: 'hot' } },
  cold: { title: 'Keep the spares cold', settings: { mode: 'cold' }, apply: { mode: 'cold' } },
  'cold without host': {
    title: 'Keep the spares cold and drop the host',
    settings: { mode: 'cold', host: 'none' },
    apply: { mode: 'cold', host: undefined },
  },
};

/** E[P]/C as written, and for each core set the changes of mode that beat it within the limits, the best first. */
export const modeTask: Task<
  { study: Study; demands: Demands; leastGain: number },
  { written: number; better: ByPart<{ change: Change; value: number }[]> }
> = {
  name: 'spare modes',
  run({ study, demands, leastGain }, meter) {
    const { design } = study;
    const written = appraise(study, meter);
    // A change of mode adds no area.
    const limits = limitsOf(written, demands).filter(({ kind }) => kind !== 'reticle');
    // With gaps in the measurements, the other mode must win wherever in its interval each E[P] lies.
    const perCost = (appraisal: Appraisal, end: number) =>
      appraisal.perCost(appraisal.performanceSummary?.interval?.[end] ?? NaN);
    const isBetter = (other: Appraisal) =>
      !gapIn(other.design, study.bins) &&
      perCost(other, 0) > perCost(written, 1) * (1 + leastGain) &&
      keeps(other, limits);
    const better = byPart(coreSetsOf(design), (coreSet) =>
      (canRunHot(design, coreSet) ? changesFor(coreSet) : [])
        .map((change) => ({ change, other: written.variant(withChange(design, coreSet.id, change)) }))
        .filter(({ other }) => isBetter(other))
        .map(({ change, other }) => ({ change, value: other.performancePerCost }))
        .sort((a, b) => b.value - a.value),
    );
    return { written: written.performancePerCost, better };
  },
};

function changesFor({ mode, host }: CoreSet): Change[] {
  if (mode === 'cold') return ['hot'];
  return host ? ['cold', 'cold without host'] : ['cold'];
}

const withChange = (design: ChipDesign, id: PartId, change: Change) =>
  withPart(design, { ...coreSetIn(design, id), ...CHANGES[change].apply });

const VERDICTS: Record<Change, string> = {
  hot: 'Hot spares beat cold',
  cold: 'Cold spares beat hot',
  'cold without host': 'Cold spares without a host beat hot',
};

/** By lane throughput hot always wins, so this speaks only to a chip that has a workload or aims at E[P]/C. */
export function adviseModes(chip: Chip, context: Context, fileView: FileView): Finding[] {
  const { design, workloads } = chip;
  const isAsked = workloads[0].name !== undefined || objectiveFor(chip) === 'performance_per_cost';
  if (!isAsked || !coreSetsOf(design).some((coreSet) => canRunHot(design, coreSet))) return [];
  const setting = settingOf(chip, ['workloads'], context, fileView);
  if (!setting) return [];
  const outcome = context.compute(modeTask, {
    study: setting.study,
    demands: setting.demands,
    leastGain: context.leastGain,
  });
  if (!outcome.done) return [];
  const { written, better } = outcome.value;
  const show = (value: number) => showPerCost(value, unitOf(workloads));
  const gain = (value: number) =>
    `E[P]/C ${show(written)} → ${show(value)}${written > 0 ? ` (${showChange(written, value)})` : ''}`;

  return [...chip.cores].flatMap(([id, cores]): Finding[] => {
    const best = better[id].at(0);
    const designs = better[id].map(({ change }) => withChange(design, id, change));
    const effects = best && sideEffectsOf(chip, setting, designs, 'performance_per_cost', context);
    if (!effects) return [];
    const fixes = better[id].map(({ change, value }, rank) => {
      const { title, settings } = CHANGES[change];
      // Without its host, how a host fails would be left saying nothing.
      const leavesIdle = change === 'cold without host' && cores.sets('host_failure');
      const proposal = {
        title: `${title}: ${gain(value)}`,
        changes: [{ part: cores, settings }],
        effects: effects[rank],
      };
      return fixFor({ ...proposal, isBest: rank === 0 && !leavesIdle }, chip, fileView.spec);
    });
    const message = `${VERDICTS[best.change]} ones for this workload: ${gain(best.value)}. Source: ${labelsOf(workloads)}.`;
    return [{ code: 'spare-mode', message, span: cores.spanOf('mode'), fixes }];
  });
}
