import { Appraisal, appraise, type Study } from '../../../engine/die/appraisal';
import type { ByPart, CoreSet } from '../../../engine/die/design';
import { byPart, coreSetsOf, withPart } from '../../../engine/die/parts';
import type { Finding } from '../../../language/diagnostics';
import { showChange } from '../../../language/display';
import { setProperties, type Settings } from '../../../language/edits';
import type { Context, Task } from '../../analysis';
import type { Chip } from './chip';
import { canRunHot } from './spare-words';
import { studyOf } from './study';
import { labelsOf, showPerCost, unitOf } from './workloads';

type Change = 'hot' | 'cold' | 'cold without host';

const CHANGES: Record<Change, { title: string; settings: Settings; apply: Partial<CoreSet> }> = {
  hot: { title: 'Run the spares hot', settings: { mode: 'hot' }, apply: { mode: 'hot' } },
  cold: { title: 'Keep the spares cold', settings: { mode: 'cold' }, apply: { mode: 'cold' } },
  'cold without host': {
    title: 'Keep the spares cold and drop the host',
    settings: { mode: 'cold', host: 'none' },
    apply: { mode: 'cold', host: undefined },
  },
};

/** E[P]/C as written, and for each core set the changes of mode that beat it, the best first. */
export const modeTask: Task<
  Study & { leastGain: number },
  { written: number; better: ByPart<{ change: Change; value: number }[]> }
> = {
  name: 'spare modes',
  run(study, meter) {
    const { design } = study;
    const written = appraise(study, meter);
    const commitments = written.commitments();
    // With gaps in the measurements, the other mode must win wherever in its interval each E[P] lies.
    const perCost = (appraisal: Appraisal, end: number) =>
      appraisal.perCost(appraisal.performanceSummary?.interval?.[end] ?? NaN);
    const better = byPart(coreSetsOf(design), (coreSet) => {
      const changes: Change[] =
        coreSet.mode === 'cold' ? ['hot'] : coreSet.host ? ['cold', 'cold without host'] : ['cold'];
      return (canRunHot(coreSet) ? changes : [])
        .map((change) => ({
          change,
          other: written.variant(withPart(design, { ...coreSet, ...CHANGES[change].apply })),
        }))
        .filter(
          ({ other }) => perCost(other, 0) > perCost(written, 1) * (1 + study.leastGain) && other.keeps(commitments),
        )
        .map(({ change, other }) => ({ change, value: other.performancePerCost }))
        .sort((a, b) => b.value - a.value);
    });
    return { written: written.performancePerCost, better };
  },
};

/** By lane throughput hot always wins, so this speaks only to a chip that has a workload or aims at E[P]/C. */
export function adviseModes(chip: Chip, context: Context): Finding[] {
  const { block, design, workloads } = chip;
  if (!coreSetsOf(design).some(canRunHot) || (!workloads[0].name && block.get('optimize') === 'cost')) return [];
  const outcome = context.compute(modeTask, { ...studyOf(chip, ['workloads']), leastGain: context.leastGain });
  if (!outcome.done) return [];
  const { written, better } = outcome.value;
  const show = (value: number) => showPerCost(value, unitOf(workloads));
  const effect = (value: number) =>
    `E[P]/C ${show(written)} → ${show(value)}${written > 0 ? ` (${showChange(written, value)})` : ''}`;
  const labels = labelsOf(workloads);
  return [...chip.cores].flatMap(([id, cores]): Finding[] => {
    const best = better[id].at(0);
    if (!best) return [];
    const fixes = better[id].map(({ change, value }, rank) => ({
      title: `${CHANGES[change].title}: ${effect(value)}`,
      edits: setProperties(block, [[cores, CHANGES[change].settings]]),
      preferred: rank === 0,
    }));
    const verdict = {
      hot: 'Hot spares beat cold',
      cold: 'Cold spares beat hot',
      'cold without host': 'Cold spares without a host beat hot',
    };
    const message = `${verdict[best.change]} ones for this workload: ${effect(best.value)}. Source: ${labels}.`;
    return [{ code: 'spare-mode', message, span: cores.spanOf('mode'), fixes }];
  });
}
