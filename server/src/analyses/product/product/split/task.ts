// A die against several chiplets, each with its own best spares.
import { appraise } from '../../../../engine/die/appraisal';
import { dieArea, fitsArea } from '../../../../engine/die/area';
import type { Bin } from '../../../../engine/die/bins/binning';
import type { ChipDesign } from '../../../../engine/die/design';
import { allocationOf, withAllocation } from '../../../../engine/die/spares/allocation';
import { NO_DEMANDS } from '../../../../engine/die/spares/limits';
import { largestDieIn } from '../../../../engine/die/wafer/reticle';
import type { WorkMeter } from '../../../../engine/math/work';
import { chipletOf } from '../../../../engine/product/chiplet';
import type { Carrier, CatalogueEntry, Test } from '../../../../engine/product/design';
import { holdersIn } from '../../../../engine/product/holders';
import type { Task } from '../../../analysis';
import { advisorFor, allocationRange, type KindsByPart } from '../../../die/chip/spares/range';
import { SEARCH_WORK, SIDE_SEARCH_SAVING } from '../../../die/chip/spares/search';
import { plainDie } from '../catalogue';

export const CHIPLET_COUNTS = [1, 2, 4, 8];

export interface SplitQuestion {
  design: ChipDesign;
  bins: Bin[];
  sparing: KindsByPart;
  /** That of the whole die. */
  test: Test;
  carriers: Carrier[];
}

export interface Split {
  chiplets: number;
  design: ChipDesign;
  test: Test;
  area: number;
  fitsReticle: boolean;
  /** Of a working product. */
  cost: number;
  /** False if the search for its spares was cut short. */
  proven: boolean;
}

/** Those that have a cost. */
export const splitTask: Task<SplitQuestion, Split[]> = {
  name: 'splits into chiplets',
  background: true,
  run: (question, meter) => CHIPLET_COUNTS.flatMap((chiplets) => splitInto(chiplets, question, meter) ?? []),
};

function splitInto(chiplets: number, question: SplitQuestion, meter: WorkMeter): Split | undefined {
  const start = chipletOf(question.design, question.bins, chiplets);
  if (!start) return undefined;
  const test = { ...question.test, cost: question.test.cost / chiplets };
  const chip: CatalogueEntry = { kind: 'chip', die: plainDie(), test, modules: [], nre: 0, areaNre: 0 };
  const dieSet = { unit: 0, count: chiplets, spares: 0, pins: 0, pinGroup: 1, sparePins: 0, buried: false };
  const product: CatalogueEntry = {
    kind: 'product',
    carriers: question.carriers,
    dieSets: [dieSet],
    test: { cost: 0, coverage: 1 },
  };
  const holders = holdersIn({ catalogue: [chip, product], unit: 0, sold: [1] }, meter);

  const range = allocationRange(start, question.sparing);
  const reticle = largestDieIn(start.wafer);
  const least = withAllocation(start, range.low);
  // A die that cannot fit the reticle is still compared, as if it could be printed.
  const demands = { ...NO_DEMANDS, reticle: fitsArea(dieArea(least), reticle) ? reticle : Infinity };
  const first = fitsArea(dieArea(start), demands.reticle) ? start : least;
  const advisor = advisorFor(appraise({ design: first }, meter, holders), { name: 'cost', held: true }, demands, meter);
  const work = SEARCH_WORK.live / SIDE_SEARCH_SAVING;
  const { best = allocationOf(first), proven } = advisor.search(range, { toBeat: advisor.meritToBeat(0) }, work);
  const appraisal = advisor.variant(best);
  const { design, area } = appraisal;
  const cost = advisor.valueOf(appraisal);
  return cost < Infinity
    ? { chiplets, design, test, area, fitsReticle: fitsArea(area, reticle), cost, proven }
    : undefined;
}
