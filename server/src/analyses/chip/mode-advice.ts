import { withGroup, type CoreGroup } from '../../engine/chip/design';
import type { Finding } from '../../language/diagnostics';
import { showChange } from '../../language/display';
import { setProperties, type Settings } from '../../language/edits';
import type { Context, Task } from '../analysis';
import { Appraisal, studyOf, type Study } from './appraisal';
import type { Chip } from './chip';
import { canRunHot } from './spare-words';
import { labelsOf, showPerCost, unitOf } from './workloads';

type Change = 'hot' | 'cold' | 'cold without host';

const CHANGES: Record<Change, { title: string; settings: Settings; apply: Partial<CoreGroup> }> = {
  hot: { title: 'Run the spares hot', settings: { mode: 'hot' }, apply: { mode: 'hot' } },
  cold: { title: 'Keep the spares cold', settings: { mode: 'cold' }, apply: { mode: 'cold' } },
  'cold without host': {
    title: 'Keep the spares cold and drop the host',
    settings: { mode: 'cold', host: 'none' },
    apply: { mode: 'cold', host: undefined },
  },
};

/** E[P]/C as written, and for each group the changes of mode that beat it, the best first. */
export const modeTask: Task<
  Study & { leastGain: number },
  { written: number; better: { change: Change; value: number }[][] }
> = {
  name: 'spare modes',
  run(study, meter) {
    const { design } = study;
    const written = new Appraisal(study, design, meter);
    const commitments = written.commitments();
    // With gaps in the measurements, the other mode must win wherever in its interval each E[P] lies.
    const perCost = (appraisal: Appraisal, end: number) =>
      (appraisal.performance?.interval?.[end] ?? NaN) / appraisal.cost;
    const better = design.groups.map((group, index) => {
      const changes: Change[] = group.mode === 'cold' ? ['hot'] : group.host ? ['cold', 'cold without host'] : ['cold'];
      return (canRunHot(group) ? changes : [])
        .map((change) => ({
          change,
          other: new Appraisal(study, withGroup(design, index, { ...group, ...CHANGES[change].apply }), meter),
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
  const { block, design, groups, workloads } = chip;
  if (!design.groups.some(canRunHot) || (!workloads[0].name && block.get('optimize') === 'cost')) return [];
  const outcome = context.compute(modeTask, { ...studyOf(chip, true, false), leastGain: context.leastGain });
  if (!outcome.done) return [];
  const { written, better } = outcome.value;
  const show = (value: number) => showPerCost(value, unitOf(workloads));
  const effect = (value: number) =>
    `E[P]/C ${show(written)} → ${show(value)}${written > 0 ? ` (${showChange(written, value)})` : ''}`;
  const labels = labelsOf(workloads);
  return groups.flatMap((cores, index): Finding[] => {
    const best = better[index].at(0);
    if (!best) return [];
    const fixes = better[index].map(({ change, value }, rank) => ({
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
