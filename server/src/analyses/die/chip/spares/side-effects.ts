// What a change to a chip does to the figures that it does not aim at.
import { appraise, type Appraisal, type Study } from '../../../../engine/die/appraisal';
import type { ChipDesign } from '../../../../engine/die/design';
import { clockFigure, figureOf } from '../../../../engine/die/figures';
import { showChange, showFixed } from '../../../../language/display';
import type { Context, Task } from '../../../analysis';
import type { VariationBlock } from '../../variation/schema';
import { showClock } from '../../variation/timing';
import { fromAppraisal } from '../cached-appraisal';
import type { Chip } from '../chip';
import { sourcesOf } from '../workloads';
import type { Setting } from './setting';

interface WatchedFigure {
  figure: string;
  label: string;
  better: 'higher' | 'lower';
}

const CHIP_HEADLINES: WatchedFigure[] = [
  { figure: 'area', label: 'area', better: 'lower' },
  { figure: 'yield', label: 'yield', better: 'higher' },
  { figure: 'network_yield', label: 'network yield', better: 'higher' },
  { figure: 'cost', label: 'cost', better: 'lower' },
  { figure: 'cost_per_sold_die', label: 'cost a sold die', better: 'lower' },
  { figure: 'revenue_per_wafer', label: 'revenue', better: 'higher' },
  { figure: 'expected_performance', label: 'E[P]', better: 'higher' },
  { figure: 'performance_per_cost', label: 'E[P]/C', better: 'higher' },
  { figure: 'power', label: 'power', better: 'lower' },
  { figure: 'performance_per_watt', label: 'E[PPW]', better: 'higher' },
  { figure: 'peak_temperature', label: 'peak', better: 'lower' },
  { figure: 'lifetime', label: 'life', better: 'higher' },
];

function clockHeadlines(variation: VariationBlock, clock: number): WatchedFigure[] {
  const at = `at ${showClock(variation.get('target_clock') ?? 0)}`;
  return [
    { figure: clockFigure('median_clock', clock), label: 'median clock', better: 'higher' },
    { figure: clockFigure('yield', clock), label: `yield ${at}`, better: 'higher' },
    { figure: clockFigure('cost', clock), label: `cost ${at}`, better: 'lower' },
  ];
}

type Figures = Record<string, number>;

/** NaN stands for one that is not known. */
const figuresOf = (appraisal: Appraisal, figures: string[]): Figures =>
  Object.fromEntries(figures.map((figure) => [figure, figureOf(appraisal, figure)]));

/** Some figures of one design. */
export const figuresTask: Task<{ study: Study; figures: string[] }, Figures> = {
  name: 'figures of a design',
  run: ({ study, figures }, meter) => figuresOf(appraise(study, meter), figures),
};

export interface SideEffects {
  /** One phrase for each headline that gets worse, such as "area +3.1 %". */
  phrases: string[];
  /** Whether it costs something that only the architect can weigh against the gain. */
  needsJudgement: boolean;
}

/** A smaller change shows as none. */
const LEAST_SHOWN = { share: 5e-4, kelvin: 0.05 };

/** For each of some other designs. `aimedAt` is the figure that they improve. Undefined while they are worked out. */
export function sideEffectsOf(
  chip: Chip,
  { study: partial, variations }: Setting,
  designs: ChipDesign[],
  aimedAt: string,
  context: Context,
): SideEffects[] | undefined {
  const headlines = [...CHIP_HEADLINES, ...variations.flatMap(clockHeadlines)].filter(
    ({ figure }) => figure !== aimedAt,
  );
  const speedYields = variations.map((_, clock) => clockFigure('speed_yield', clock));
  const figures = [...headlines.map(({ figure }) => figure), ...speedYields];
  const study = { ...partial, workloads: sourcesOf(chip.workloads) };
  const written = fromAppraisal(study, context, (appraisal) => figuresOf(appraisal, figures));
  const afters = designs
    .map((design) => context.compute(figuresTask, { study: { ...study, design }, figures }))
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

function worsening({ figure, label, better }: WatchedFigure, before: number, after: number): string[] {
  const loss = better === 'lower' ? after - before : before - after;
  if (figure === 'peak_temperature') return loss > LEAST_SHOWN.kelvin ? [`${label} +${showFixed(loss, 2)} K`] : [];
  return before > 0 && loss > LEAST_SHOWN.share * before ? [`${label} ${showChange(before, after)}`] : [];
}
