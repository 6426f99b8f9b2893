import { costPerDie } from '../../../engine/die/cost';
import { upTo } from '../../../engine/math/numbers';
import type { Hardening, Layout, Sizing } from '../../../engine/die/sizing/layout';
import { cheapestLayout, priced, type Sized, type Space } from '../../../engine/die/sizing/search';
import { diesPerWafer } from '../../../engine/die/wafer/dies-per-wafer';
import type { WorkMeter } from '../../../engine/math/work';
import type { Effort, Task } from '../../analysis';
import * as published from '../../../engine/die/sizing/published';

const SEARCH_WORK: Record<Effort, number> = { live: 2e8, thorough: 5e9 };

export interface Search extends Omit<Space, 'largestDie'> {
  /** Absent where there is no limit. */
  largestDie?: number;
  effort: Effort;
}

export const layoutSearchTask: Task<Search, { best?: Sized; lowerBound: number }> = {
  name: 'core size search',
  run: ({ effort, largestDie = Infinity, ...space }, meter) =>
    cheapestLayout({ ...space, largestDie }, SEARCH_WORK[effort], meter),
};

export const layoutCostTask: Task<{ sizing: Sizing; hardening: Hardening; layout: Layout }, Sized | undefined> = {
  name: 'core size cost',
  run: ({ sizing, hardening, layout }, meter) => priced(sizing, hardening, layout, meter),
};

/** A figure that has no finite value is left out. */
export type Published = ReturnType<typeof publishedForms>;

export const publishedTask: Task<{ sizing: Sizing; redundancy: published.Redundancy }, Published> = {
  name: 'published core size',
  run: ({ sizing, redundancy }, meter) => publishedForms(sizing, redundancy, meter),
};

const finite = (value: number) => (Number.isFinite(value) ? value : undefined);

function publishedForms(sizing: Sizing, redundancy: published.Redundancy, meter: WorkMeter) {
  meter.spend(1e6);
  const { wafer, defects, usefulArea } = sizing;
  const costs = (area: number, share: number) => {
    const at = (dies: number) => finite(costPerDie(wafer, dies * wafer.yield * share));
    if (area === Infinity) return {};
    return { cost: at(published.printedDieCount(sizing, area)), correctedCost: at(diesPerWafer(wafer, area, meter)) };
  };
  const cores = published.optimalCores(sizing);
  const { built, area } = published.sparedDie(sizing, cores);
  const { area: leastArea, ...best } = published.bestRedundancy(sizing, redundancy.replication);
  return {
    plain: costs(usefulArea, published.defectChance(defects, 0, usefulArea)),
    sparing: {
      optimalCoreArea: finite(published.optimalCoreArea(sizing)),
      cores,
      builtCores: finite(built),
      area: finite(area),
      ...costs(area, 1),
    },
    redundancy: {
      ...redundancy,
      area: finite(published.redundantArea(sizing, cores, redundancy)),
      correctedArea: finite(published.redundantArea(sizing, cores, redundancy, 'corrected')),
      best: leastArea < Infinity ? { ...best, area: leastArea } : undefined,
      breakEven: area < Infinity ? published.breakEvenReplication(sizing) : undefined,
    },
    oversizing: published.bestOversizing(sizing),
  };
}

const CURVE = { points: 24, work: 1e7 };

/** The cheapest layouts with spares, for numbers of cores on both sides of `around`. */
export const sizeCurveTask: Task<{ sizing: Sizing; around: number }, Sized[]> = {
  name: 'core size curve',
  run({ sizing, around }, meter) {
    const low = Math.max(sizing.fewestCores, around / 8);
    const high = Math.min(sizing.mostCores, around * 5);
    const counts = upTo(CURVE.points).map((step) => Math.round(low * (high / low) ** (step / (CURVE.points - 1))));
    return [...new Set([...counts, around])]
      .sort((a, b) => a - b)
      .flatMap((cores) => {
        const fixed = { ...sizing, fewestCores: cores, mostCores: cores };
        const space: Space = { sizing: fixed, hardening: { type: 'none' }, spared: true, largestDie: Infinity };
        return cheapestLayout(space, CURVE.work, meter).best ?? [];
      });
  },
};
