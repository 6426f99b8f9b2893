// The figures of an appraisal by the names that a `require` gives them, in base units.
import type { Appraisal } from './appraisal';
import { holdersFigureIn } from './holders';
import { exposureOf } from './wafer/reticle';

/** What a figure may need of a study, beyond the design and its bins. */
export type StudyInput = 'workloads' | 'power';

interface DieFigure {
  needs: StudyInput[];
  /** `clock` counts the study's clocks. */
  of(appraisal: Appraisal, clock: number): number | undefined;
}

const ofDesign = (of: DieFigure['of']): DieFigure => ({ needs: [], of });
const ofWorkloads = (of: DieFigure['of']): DieFigure => ({ needs: ['workloads'], of });
const ofPower = (of: DieFigure['of']): DieFigure => ({ needs: ['workloads', 'power'], of });

const DIE_FIGURES: Record<string, DieFigure> = {
  area: ofDesign(({ area }) => area),
  dies_per_wafer: ofDesign(({ dieCost }) => dieCost?.diesPerWafer),
  reticle_utilisation: ofDesign(
    ({ design: { wafer }, area }) => wafer.field && exposureOf(wafer, wafer.field, area).utilisation,
  ),
  yield: ofDesign(({ dieCost }) => dieCost?.yield),
  network_yield: ofDesign(({ dieCost }) => dieCost?.network?.yield),
  cost: ofDesign(({ cost }) => cost),
  expected_performance: ofWorkloads(({ expectedPerformance }) => expectedPerformance),
  single_estimate: ofWorkloads(({ performanceSummary }) => performanceSummary?.single),
  performance_per_cost: ofWorkloads(({ performancePerCost }) => performancePerCost),
  revenue_per_wafer: ofDesign(({ sales }) => sales?.revenue),
  margin_per_wafer: ofDesign(({ sales }) => sales?.margin),
  cost_per_sold_die: ofDesign(({ sales }) => sales?.costPerSoldDie),
  power: ofPower(({ power }) => power?.figures?.power),
  performance_per_watt: ofPower(({ power }) => power?.figures?.perWatt),
  peak_temperature: ofPower(({ power }) => power?.peakTemperature),
  lifetime: ofPower(({ power }) => power?.life?.lifetime),
  lifetime_performance: ofPower(({ power }) => power?.life?.lifetimePerformance),
};

const CLOCK_FIGURES: Record<string, DieFigure> = {
  median_clock: ofDesign((appraisal, clock) => appraisal.clockReached(clock, 0.5)),
  safe_clock: ofDesign((appraisal, clock) => appraisal.clockReached(clock)),
  mean_clock: ofDesign((appraisal, clock) => appraisal.atMeanClocks(clock)?.meanClock),
  expected_performance: ofWorkloads((appraisal, clock) => appraisal.atMeanClocks(clock)?.performance),
  speed_yield: ofDesign((appraisal, clock) => appraisal.atClock(clock)?.speedYield),
  yield: ofDesign((appraisal, clock) => appraisal.atClock(clock)?.yield),
  cost: ofDesign((appraisal, clock) => appraisal.atClock(clock)?.cost),
};

/** The name of a figure at one of the study's clocks. */
export const clockFigure = (name: string, clock: number): string => `${name}@${clock}`;

function lookUp(figure: string): { own?: DieFigure; clock: number } {
  const held = holdersFigureIn(figure);
  if (held) return { own: ofDesign(({ holders, dieCost }) => dieCost && holders?.figureWith(dieCost, held)), clock: 0 };
  const [name, clock] = figure.split('@');
  const table = figure.includes('@') ? CLOCK_FIGURES : DIE_FIGURES;
  return { own: Object.hasOwn(table, name) ? table[name] : undefined, clock: Number(clock) };
}

export const isFigure = (figure: string): boolean => lookUp(figure).own !== undefined;

/** NaN where it is not known. */
export function figureOf(appraisal: Appraisal, figure: string): number {
  const { own, clock } = lookUp(figure);
  return own?.of(appraisal, clock) ?? NaN;
}

/** Whether any of these figures needs that input. */
export const needsInput = (figures: readonly string[], input: StudyInput): boolean =>
  figures.some((figure) => lookUp(figure).own?.needs.includes(input));
