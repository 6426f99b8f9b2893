// The `hop_stretch` of a workload's formula, which comes from the chip's `reconfiguration`.
import { substitute } from '../../../engine/math/formula/formula';
import type { Estimate } from '../../../engine/math/probability/estimate';
import { isValid, type Block } from '../../../language/block';
import type { Finding } from '../../../language/diagnostics';
import type { Schema } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import type { Context, Outcome } from '../../analysis';
import { showAbout } from '../../estimates';
import { HOP_STRETCH } from '../workload';
import type { Chip } from './chip';
import { readsHopStretch } from './workloads';

/**
 * What the schema of a chip's `reconfiguration` adds, so that the chip can use a block of a later subject. The chip
 * says here what it needs, and knows nothing of how that is worked out.
 */
export interface HopStretchSource<Source = Block> {
  /** The chip whose dies the block samples, if it samples any. */
  sampledChip(block: Source): Block | undefined;
  /** The mean hops to a virtual neighbour. Undefined for a block whose own report is an error. */
  hopStretchOf(block: Source, context: Context): Outcome<Estimate | undefined>;
  showHopStretch: (stretch: number) => string;
}

const givesHopStretch = (schema: Schema): schema is Schema & HopStretchSource => 'hopStretchOf' in schema;

/**
 * The chip with the stretch written into its formulas. Until then they give no number. With `findings` there is no
 * stretch, and an empty list means that the reconfiguration's own error says why.
 */
export function withHopStretch(chip: Chip, context: Context): Outcome<{ chip: Chip; findings?: Finding[] }> {
  const { block, workloads } = chip;
  const source = block.get('reconfiguration');
  if (!source || !givesHopStretch(source.schema) || !workloads.some(readsHopStretch))
    return { done: true, value: { chip } };
  if (!isValid(source)) return { done: true, value: { chip, findings: [] } };
  const sampled = source.schema.sampledChip(source);
  if (sampled && sampled !== block) {
    const message = `${quote(source.name)} samples the dies of ${quote(sampled.name)}, not of this chip.`;
    return {
      done: true,
      value: { chip, findings: [{ code: 'wrong-type', message, span: block.spanOf('reconfiguration') }] },
    };
  }
  const outcome = source.schema.hopStretchOf(source, context);
  if (!outcome.done) return outcome;
  const stretch = outcome.value;
  if (!stretch) return { done: true, value: { chip, findings: [] } };

  const { showHopStretch } = source.schema;
  const stretched = workloads.map((workload) => {
    if (workload.source.type !== 'formula' || !readsHopStretch(workload)) return workload;
    const formula = substitute(workload.source.formula, HOP_STRETCH, stretch.value);
    const label = `formula at hop stretch ${showAbout(stretch, showHopStretch)}`;
    return { ...workload, source: { ...workload.source, formula }, label, stretch };
  });
  return { done: true, value: { chip: { ...chip, workloads: stretched } } };
}
