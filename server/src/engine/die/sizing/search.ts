import TinyQueue from 'tinyqueue';
import { leastBy } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { appraise } from '../appraisal';
import { AREA_MARGIN } from '../area';
import { costAtYield, goodDiesAtCost } from '../cost';
import { dieCounter, largestAreaFor } from '../wafer/dies-per-wafer';
import { dependsOnField } from '../wafer/reticle';
import { dieYield } from '../yield/die-yield';
import { designOf, growthOf, overheadOf, type Hardening, type Layout, type Sizing } from './layout';

export interface Sized extends Layout {
  /** Of one core as it is built. */
  coreArea: number;
  area: number;
  yield: number;
  cost: number;
}

/** All layouts from `low` to `high`. */
interface Box {
  low: Layout;
  high: Layout;
}

export interface Space {
  sizing: Sizing;
  hardening: Hardening;
  /** Whether a layout must have a spare core. */
  spared: boolean;
  largestDie: number;
}

export const MOST_SPARES = { spareCores: 10_000_000, spareUnits: 1000 };

/** Undefined where no wafer holds the die, or no die works. */
export function priced(sizing: Sizing, hardening: Hardening, layout: Layout, meter: WorkMeter): Sized | undefined {
  const { area, cost, dieCost } = appraise({ design: designOf(sizing, hardening, layout) }, meter);
  const { cores, spareCores, spareUnits } = layout;
  const coreArea = area / (cores + spareCores);
  return dieCost && cost < Infinity
    ? { cores, spareCores, spareUnits, coreArea, area, yield: dieCost.yield, cost }
    : undefined;
}

/**
 * The cheapest layout, by branch and bound. No layout in a box is smaller than its least counts make it, and none
 * yields more than the fewest cores would, were they the smallest and had the most spares. `lowerBound` is the best
 * cost unless `work` ran out.
 */
export function cheapestLayout(
  { sizing, hardening, spared, largestDie }: Space,
  work: number,
  meter: WorkMeter,
): { best?: Sized; lowerBound: number } {
  const { wafer, usefulArea, overhead, fewestCores, mostCores } = sizing;
  const diesOf = dieCounter(wafer, meter);
  let best: { layout?: Layout; cost: number } = { cost: Infinity };
  let room = Math.min(largestDie, largestAreaFor(wafer, 1)) * AREA_MARGIN;

  const leastArea = ({ low, high }: Box) =>
    usefulArea * growthOf(hardening, low.spareUnits) * (1 + low.spareCores / high.cores) +
    (low.cores + low.spareCores) * overheadOf(sizing, low);

  function boundOf(box: Box): number {
    const { low, high } = box;
    const dies = leastArea(box) > room ? 0 : diesOf(leastArea(box));
    if (dies === 0) return Infinity;
    meter.spend(4000);
    const safest = { ...high, cores: low.cores };
    const design = designOf(sizing, hardening, safest, usefulArea / high.cores, overheadOf(sizing, low));
    return costAtYield(wafer, dies, dieYield({ ...design, wafer: { ...wafer, field: undefined } }, meter).total);
  }

  function offer(layout: Layout, bound = boundOf({ low: layout, high: layout })): void {
    // The bound leaves out the field, and is otherwise exact for one layout.
    const cost =
      bound < best.cost && dependsOnField(wafer) ? (priced(sizing, hardening, layout, meter)?.cost ?? Infinity) : bound;
    if (cost >= best.cost) return;
    best = { layout, cost };
    room = Math.min(room, largestAreaFor(wafer, goodDiesAtCost(wafer, cost) / wafer.yield) * (1 + 1e-9));
  }

  const queue = new TinyQueue<Box & { bound: number }>([], (a, b) => a.bound - b.bound);
  function add(low: Layout, widest: Layout): void {
    const high = { ...widest };
    // Counts that alone would take more than the room are cut off, which keeps the bounding die small.
    const spare = room - leastArea({ low, high });
    if (spare < 0) return;
    const unit = hardening.type === 'units' ? (usefulArea * hardening.share) / hardening.units : Infinity;
    const sizes = { cores: overhead, spareCores: usefulArea / high.cores + overhead, spareUnits: unit };
    for (const key of COUNTS) high[key] = Math.min(high[key], low[key] + Math.floor(spare / sizes[key]));
    const bound = boundOf({ low, high });
    if (COUNTS.every((key) => low[key] === high[key])) offer(low, bound);
    else if (bound < best.cost) queue.push({ low, high, bound });
  }

  const [fewestUnits, mostUnits] = hardening.type === 'units' ? [1, MOST_SPARES.spareUnits] : [0, 0];
  const first = { cores: fewestCores, spareCores: 0, spareUnits: fewestUnits };
  const last = { cores: mostCores, spareCores: MOST_SPARES.spareCores, spareUnits: mostUnits };
  // The plain die stands apart, as it alone has no overhead.
  if (!spared) add(first, { ...last, cores: fewestCores, spareCores: 0 });
  if (!spared && mostCores > fewestCores) add({ ...first, cores: fewestCores + 1 }, { ...last, spareCores: 0 });
  add({ ...first, spareCores: 1 }, last);

  const end = meter.spent + work;
  const lowerBound = () => Math.min(best.cost, queue.peek()?.bound ?? Infinity);
  for (let step = 0; lowerBound() < best.cost && meter.spent < end; step++) {
    const { low, high } = queue.pop() as Box;
    const middle = { ...low };
    for (const key of COUNTS) middle[key] = Math.floor(Math.sqrt((low[key] + 1) * (high[key] + 1)) - 1 + 1e-9);
    if (step % STEPS_PER_TRY === 0) offer(middle);
    const key = leastBy(COUNTS, (count) => (low[count] + 1) / (high[count] + 1));
    add(low, { ...high, [key]: middle[key] });
    add({ ...low, [key]: middle[key] + 1 }, high);
  }
  const found = best.layout && priced(sizing, hardening, best.layout, meter);
  return { best: found, lowerBound: found && lowerBound() === best.cost ? found.cost : lowerBound() };
}

const COUNTS = ['cores', 'spareCores', 'spareUnits'] as const;

/** The middle of a box is priced this often, so that there is a good layout if the work runs out. */
const STEPS_PER_TRY = 4;
