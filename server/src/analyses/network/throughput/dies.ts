import { reaches } from '../../../engine/math/margins';
import { exactly, type Estimate } from '../../../engine/math/probability/estimate';
import type { Bounds, ThroughputProblem } from '../../../engine/network/throughput/bounds';
import { publishedGuardBand, shareReaching, spreadOf, type Spread } from '../../../engine/network/throughput/margin';
import { withGradient, type Samples } from '../../../engine/network/throughput/sampling';
import type { Context, Outcome } from '../../analysis';
import type { ThroughputSetup } from './setup';
import { boundsTask, samplingTask, type SamplingInput } from './tasks';

/** R1 over the dies that are made, and what it leaves of the target. */
export interface Dies extends Spread {
  /** Absent where all dies are alike. */
  samples?: Samples;
  speedYield?: Estimate;
  /** `high` is Infinity where the samples are too few to give one. */
  guardBand?: Estimate;
}

export const hasGradient = ({ block }: ThroughputSetup): boolean =>
  block.get('left_speed') !== 1 || block.get('right_speed') !== 1;

function graded(setup: ThroughputSetup, study: ThroughputProblem): ThroughputProblem {
  if (!hasGradient(setup)) return study;
  const { block } = setup;
  const widths = withGradient(study.network.shape, study.widths, block.get('left_speed'), block.get('right_speed'));
  return { ...study, widths };
}

export function samplingOf(
  setup: ThroughputSetup,
  study: ThroughputProblem,
  { portBound }: Bounds,
  { effort }: Context,
): SamplingInput {
  const { block } = setup;
  const sampling = {
    deviation: block.get('link_variation'),
    scope: block.get('variation_scope'),
    samples: block.get('dies'),
  };
  return { study: graded(setup, study), portBound, sampling, effort };
}

/** `study` may differ from the subject's in its routing. Undefined where sampling would take too much work. */
export function diesOf(
  setup: ThroughputSetup,
  study: ThroughputProblem,
  nominal: Bounds,
  context: Context,
): Outcome<Dies | undefined> {
  const { block, target } = setup;
  let dies: Dies;
  if (block.get('link_variation') === 0) {
    const outcome = context.compute(boundsTask, { study: graded(setup, study), effort: context.effort });
    if (!outcome.done) return outcome;
    const { reached, bound } = (outcome.value as Bounds).r1;
    const rate = { value: reached, low: reached, high: bound };
    const [surely, perhaps] = [reached, bound].map((end) => Number(!!target && reaches(end, target.rate)));
    dies = { mean: rate, deviation: 0, safe: rate, speedYield: target && { ...exactly(surely), high: perhaps } };
  } else {
    const outcome = context.compute(samplingTask, samplingOf(setup, study, nominal, context));
    if (!outcome.done) return outcome;
    const samples = outcome.value;
    if (!samples) return { done: true, value: undefined };
    const speedYield = target && shareReaching(samples, target.rate);
    dies = { ...spreadOf(samples, block.get('required_share')), samples, speedYield };
  }
  // R1 grows in proportion to the speed of the whole network (Markovskiy 2009, equation 7.12).
  const { value, low, high } = dies.safe;
  const guardBand = target && {
    value: target.rate / value - 1,
    low: target.rate / high - 1,
    high: target.rate / low - 1,
  };
  return { done: true, value: { ...dies, guardBand } };
}

/**
 * The linear models of Markovskiy (2009, equations 7.6 to 7.9 and 7.15), fitted at the block's one setting. The mean
 * falls by `a` for each unit of deviation, or of difference across the die; with both, no one slope describes it.
 */
export function publishedMargin(
  setup: ThroughputSetup,
  { r1 }: Bounds,
  dies: Dies,
): { a?: number; b?: number; guardBand?: number } | undefined {
  const { block, target } = setup;
  const deviation = block.get('link_variation');
  const difference = block.get('left_speed') - block.get('right_speed');
  const loss = r1.reached - dies.mean.value;
  if (deviation === 0) return difference === 0 ? undefined : { a: loss / Math.abs(difference) };
  const a = loss / deviation;
  const b = dies.deviation / deviation;
  const guardBand = target && publishedGuardBand(r1.reached, a, b, deviation, target.rate);
  return hasGradient(setup) ? { guardBand } : { a, b, guardBand };
}
