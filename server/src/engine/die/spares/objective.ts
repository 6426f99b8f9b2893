// What suggested spares are best for, as a figure of an appraisal and as a merit that a search can bound.
import { largest, leastBy } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { Appraisal } from '../appraisal';
import { enablesAny, type Bin } from '../bins/binning';
import { costPerDie, goodDiesAtCost, marginPerWafer, perDollar, perWafer } from '../cost';
import type { ChipDesign } from '../design';
import { clockFigure, figureOf } from '../figures';
import { flatCoreSets, flatten, type FlatDie } from '../flat-die';
import { heldFigure, SOLD_COST } from '../holders';
import { performanceCeiling } from '../performance/expectation';
import { sourceOn } from '../performance/sources';
import { untimedBound } from '../variation/timed-yield';
import { withAllocation, type Allocation, type AllocationRange } from './allocation';
import type { Measure } from './merit';
import { revenueBound } from './revenue-bound';

export type ObjectiveName = 'cost' | 'performance_per_cost' | 'margin';

export interface Aim {
  name: ObjectiveName;
  /** For cost: the one of the study's clocks at whose target a die counts as good. */
  clock?: number;
  /** For cost: whether it is that of the products which hold the die. */
  held?: true;
}

/** Of several target clocks, cost is taken at the one that the fewest dies reach. */
export function aimOf(name: ObjectiveName, written: Appraisal): Aim {
  if (name === 'cost' && written.holders) return { name, held: true };
  const targets = (written.study.clocks ?? []).flatMap(({ period }, clock) => (period === undefined ? [] : [clock]));
  if (name !== 'cost' || targets.length === 0) return { name };
  return { name, clock: leastBy(targets, (clock) => written.atClock(clock)?.speedYield ?? 1) };
}

/** The figure that an aim stands for. */
export function figureFor({ name, clock, held }: Aim): string {
  if (held) return heldFigure(SOLD_COST);
  if (name === 'margin') return 'margin_per_wafer';
  return clock === undefined ? name : clockFigure(name, clock);
}

export interface Objective {
  /** The figure that it stands for. */
  figure: string;
  /** A merit is higher for a better design. For a die alone it is in proportion to the dies on a wafer. */
  meritOf(value: number): number;
  valueOf(merit: number): number;
  /** A value that is better than this one by a share of it. */
  improved(value: number, gain: number): number;
  /** The design whose yield bounds the merit. */
  bounded: ChipDesign;
  measure?: Measure;
}

/** Work units to bound the E[P] of one core set under one workload. */
const CEILING_WORK = 600;

/** `variant` appraises the written design with other spares. */
export function objectiveOf(
  aim: Aim,
  written: Appraisal,
  variant: (allocation: Allocation) => Appraisal,
  meter: WorkMeter,
): Objective {
  const { design, study } = written;
  const { wafer } = design;
  const { name, clock } = aim;
  const figure = figureFor(aim);
  const measured = (objective: Omit<Objective, 'measure'>, bounds: Omit<Measure, 'of'>): Objective => {
    const of = (allocation: Allocation) => {
      const merit = objective.meritOf(figureOf(variant(allocation), objective.figure));
      return Number.isNaN(merit) ? undefined : merit;
    };
    return { ...objective, measure: { ...bounds, of } };
  };
  const higher = { bounded: design, improved: (value: number, gain: number) => value + Math.abs(value) * gain };

  if (name === 'margin') {
    const bins = study.bins ?? [];
    return measured(
      {
        ...higher,
        figure,
        meritOf: (margin) => margin - marginPerWafer(wafer, 0),
        valueOf: (revenue) => marginPerWafer(wafer, revenue),
      },
      revenueBound(design, bins, written.sales?.shares ?? bins.map(() => 0)),
    );
  }
  if (name === 'performance_per_cost') {
    const { bins } = study;
    const workloads = (study.workloads ?? []).map((own) => ({
      ...own,
      source: sourceOn(own.source, mostRunning(design, bins ?? [])),
    }));
    const ceiling = ({ high }: AllocationRange) => {
      const coreSets = flatCoreSets(withAllocation(design, high));
      meter.spend(CEILING_WORK * workloads.length * coreSets.length);
      // A bin may enable any number up to all that are built, and fewer than the count too.
      const widest = enablesAny(bins)
        ? coreSets.map((own) => ({
            ...own,
            count: 1,
            spareCores: own.count + own.spareCores - 1,
            mode: 'hot' as const,
          }))
        : coreSets;
      return performanceCeiling(widest, workloads);
    };
    const conversions = {
      meritOf: (value: number) => perWafer(wafer, value),
      valueOf: (merit: number) => perDollar(wafer, merit),
    };
    return measured({ ...higher, ...conversions, figure }, { ceiling });
  }

  const cost: Objective = {
    figure,
    bounded: design,
    meritOf: (value) => goodDiesAtCost(wafer, value),
    valueOf: (merit) => costPerDie(wafer, merit),
    improved: (value, gain) => value * (1 - gain),
  };
  const { holders } = written;
  if (aim.held && holders) {
    const meritAtBest = (area: number, diesPerWafer: number, share: number) =>
      cost.meritOf(holders.leastCostWith({ area, waferCost: wafer.cost, diesPerWafer, yield: Math.min(1, share) }));
    return measured(cost, { meritAtBest });
  }
  const { paths, period } = (clock !== undefined && study.clocks?.[clock]) || {};
  if (!paths || period === undefined) return cost;
  const bound = untimedBound({ design, paths }, period);
  return measured({ ...cost, bounded: bound.design }, { levels: [{ worth: bound.share, conditions: {} }] });
}

/** A die on which each part runs as many units as it does in any bin. */
function mostRunning(design: ChipDesign, bins: Bin[]): FlatDie {
  const [plain, ...sold] = [{}, ...bins.map(({ enabled }) => enabled)].map((enabled) => flatten(design, enabled));
  const parts = plain.parts.map((part, at) => ({
    ...part,
    count: largest([part.count, ...sold.map((die) => die.parts[at].count)]),
  }));
  return { ...plain, parts };
}
