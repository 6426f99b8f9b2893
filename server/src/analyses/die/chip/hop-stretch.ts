// The `hop_stretch` of a workload's formula, which comes from the chip's `reconfiguration`.
import { substitute } from '../../../engine/math/formula/formula';
import { isSound } from '../../../language/block';
import type { Finding } from '../../../language/diagnostics';
import { quote } from '../../../syntax/text';
import type { Context, Outcome } from '../../analysis';
import { showAbout } from '../../estimates';
import { reconfigurationSchema } from '../../faults/reconfiguration/schema';
import { hopStretchOf } from '../../faults/reconfiguration/stretch';
import { showFactor } from '../../faults/reconfiguration/words';
import { HOP_STRETCH } from '../workload';
import type { Chip } from './chip';
import { readsHopStretch } from './workloads';

/**
 * The chip with the stretch written into its formulas. Until then they give no number. With `findings` there is no
 * stretch, and an empty list means that the reconfiguration's own error says why.
 */
export function withHopStretch(chip: Chip, context: Context): Outcome<{ chip: Chip; findings?: Finding[] }> {
  const { block, workloads } = chip;
  const source = block.get('reconfiguration');
  if (!source?.is(reconfigurationSchema) || !workloads.some(readsHopStretch)) return { done: true, value: { chip } };
  if (!isSound(source)) return { done: true, value: { chip, findings: [] } };
  const sampled = source.get('chip');
  if (sampled && sampled !== block) {
    const message = `${quote(source.name)} samples the dies of ${quote(sampled.name)}, not of this chip.`;
    return {
      done: true,
      value: { chip, findings: [{ code: 'wrong-type', message, span: block.spanOf('reconfiguration') }] },
    };
  }
  const outcome = hopStretchOf(source, context);
  if (!outcome.done) return outcome;
  const stretch = outcome.value;
  if (!stretch) return { done: true, value: { chip, findings: [] } };

  const stretched = workloads.map((workload) => {
    if (workload.source.type !== 'formula' || !readsHopStretch(workload)) return workload;
    const formula = substitute(workload.source.formula, HOP_STRETCH, stretch.value);
    const label = `formula at hop stretch ${showAbout(stretch, showFactor)}`;
    return { ...workload, source: { ...workload.source, formula }, label, stretch };
  });
  return { done: true, value: { chip: { ...chip, workloads: stretched } } };
}
