import { bisect, firstWhere } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { Wafer } from '../design';
import { placeDies } from './placement';
import { sidesOf } from './reticle';

/** Never negative, and never more for a larger die. The formula's count is not rounded. */
export function diesPerWafer(wafer: Wafer, area: number, meter: WorkMeter): number {
  const radius = usableRadius(wafer);
  if (radius <= 0) return 0;
  if (wafer.dieCount === 'placed') return placeDies(radius, sidesOf(wafer, area), wafer.scribe, meter).count;
  const { gross, edge } = formulaTerms(wafer, area);
  return Math.max(0, gross - edge);
}

/** The share of the placed count by which the formula may miss it. */
const FORMULA_TOLERANCE = 0.05;

/** With more dies than this the formula is within the tolerance, and placing them would take a while. */
const FEW_DIES = 1000;

/** How many whole dies fit, if the wafer uses the formula and that is far off. */
export function placedDiesWhereFormulaFails(wafer: Wafer, area: number, meter: WorkMeter): number | undefined {
  if (wafer.dieCount === 'placed') return undefined;
  const estimate = diesPerWafer(wafer, area, meter);
  if (estimate > FEW_DIES) return undefined;
  const placed = diesPerWafer({ ...wafer, dieCount: 'placed' }, area, meter);
  return Math.abs(estimate - placed) > FORMULA_TOLERANCE * placed ? placed : undefined;
}

/** Counts dies of many areas on one wafer. Less than one die counts as none. */
export function dieCounter(wafer: Wafer, meter: WorkMeter): (area: number) => number {
  if (wafer.dieCount === 'formula') {
    return (area) => {
      const dies = diesPerWafer(wafer, area, meter);
      return dies < 1 ? 0 : dies;
    };
  }
  // Placing is slow, and needless between two areas that are known to give the same count.
  const known: { area: number; dies: number }[] = [];
  return (area) => {
    const place = firstWhere(0, known.length, (index) => known[index].area >= area);
    const next = known.at(place);
    if (next && (next.area === area || next.dies === known[place - 1]?.dies)) return next.dies;
    const dies = diesPerWafer(wafer, area, meter);
    known.splice(place, 0, { area, dies });
    return dies;
  };
}

/** A quick bound on the dies of this area on a wafer. */
export function mostDies(wafer: Wafer, area: number): number {
  if (wafer.dieCount === 'placed') return (Math.PI * usableRadius(wafer) ** 2) / area;
  const { gross, edge } = formulaTerms(wafer, area);
  return Math.max(0, gross - edge);
}

/** No die larger than this gives `dies` to a wafer. */
export function largestAreaFor(wafer: Wafer, dies: number): number {
  const tiled = (Math.PI * usableRadius(wafer) ** 2) / dies;
  if (wafer.dieCount === 'placed') return tiled;
  return bisect(tiled, 0, (area) => {
    const { gross, edge } = formulaTerms(wafer, area);
    return gross - edge < dies;
  });
}

/** A κ such that, between these areas, each added mm² cuts the count by a factor of at least e^−κ. */
export function leastDecay(wafer: Wafer, smallest: number, largest: number): number {
  const { gross, edge } = formulaTerms(wafer, smallest);
  // Whole dies come in steps, so some added area is free.
  if (wafer.dieCount === 'placed' || gross <= edge) return 0;
  return (1 + edge / (2 * (gross - edge))) / footprint(wafer, largest);
}

const usableRadius = (wafer: Wafer) => wafer.diameter / 2 - wafer.edgeExclusion;

function footprint(wafer: Wafer, area: number): number {
  const { width, height } = sidesOf(wafer, area);
  return (width + wafer.scribe) * (height + wafer.scribe);
}

function formulaTerms(wafer: Wafer, area: number) {
  const radius = usableRadius(wafer);
  const size = footprint(wafer, area);
  return { gross: (Math.PI * radius ** 2) / size, edge: (2 * Math.PI * radius) / Math.sqrt(2 * size) };
}
