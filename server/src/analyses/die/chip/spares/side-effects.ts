// What a change to a chip does to the figures that it does not aim at.
import { appraise, type Appraisal, type Study } from '../../../../engine/die/appraisal';
import type { ChipDesign } from '../../../../engine/die/design';
import { clockFigure, figureOf } from '../../../../engine/die/figures';
import type { Context } from '../../../analysis';
import { fromAppraisal } from '../cached-appraisal';
import type { Chip } from '../chip';
import type { DieTask } from '../packaging';
import { sourcesOf } from '../workloads';
import { CHIP_HEADLINES, clockHeadlines, LEAST_SHOWN, worsening, type WatchedFigure } from './headlines';
import type { Setting } from './setting';

type Figures = Record<string, number>;

/** NaN stands for one that is not known. */
const figuresOf = (appraisal: Appraisal, figures: string[]): Figures =>
  Object.fromEntries(figures.map((figure) => [figure, figureOf(appraisal, figure)]));

/** Some figures of one design. */
export const figuresTask: DieTask<{ study: Study; figures: string[] }, Figures> = {
  name: 'figures of a design',
  run: ({ study, figures }, meter, _, holders) => figuresOf(appraise(study, meter, holders), figures),
};

export interface SideEffects {
  /** One phrase for each headline that gets worse, such as "area +3.1 %". */
  phrases: string[];
  /** Whether it costs something that only the architect can weigh against the gain. */
  needsJudgement: boolean;
}

/** For each of some other designs. `aimedAt` is the figure that they improve. Undefined while they are worked out. */
export function sideEffectsOf(
  chip: Chip,
  { study: partial, variations, holding, runner }: Setting,
  designs: ChipDesign[],
  aimedAt: string,
  context: Context,
): SideEffects[] | undefined {
  const headlines = [...CHIP_HEADLINES, ...variations.flatMap(clockHeadlines), ...(holding?.headlines ?? [])].filter(
    ({ figure }) => figure !== aimedAt,
  );
  const speedYields = variations.map((_, clock) => clockFigure('speed_yield', clock));
  const figures = [...headlines.map(({ figure }) => figure), ...speedYields];
  const study = { ...partial, workloads: sourcesOf(chip.workloads) };
  const written = holding
    ? runner.compute(figuresTask, { study, figures })
    : fromAppraisal(study, context, (appraisal) => figuresOf(appraisal, figures));
  const afters = designs
    .map((design) => runner.compute(figuresTask, { study: { ...study, design }, figures }))
    .flatMap((outcome) => (outcome.done ? [outcome.value] : []));
  if (!written.done || afters.length < designs.length) return undefined;
  const before = written.value;

  return afters.map((after) => {
    const falls = (figure: string, share: number) => after[figure] < before[figure] * (1 - share);
    const isLost = ({ figure }: WatchedFigure) => Number.isFinite(before[figure]) && !Number.isFinite(after[figure]);
    // The share of dies that reach a clock is paid for where the aim is the cost at that clock.
    const slower = variations.some(
      (_, clock) => aimedAt !== clockFigure('cost', clock) && falls(speedYields[clock], context.leastGain),
    );
    return {
      phrases: headlines.flatMap((headline) =>
        isLost(headline)
          ? `${headline.label} unknown`
          : worsening(headline, before[headline.figure], after[headline.figure]),
      ),
      needsJudgement: slower || headlines.some(isLost) || falls('revenue_per_wafer', LEAST_SHOWN.share),
    };
  });
}
