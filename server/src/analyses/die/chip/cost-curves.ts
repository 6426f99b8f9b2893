import { appraise } from '../../../engine/die/appraisal';
import { goodDiesAtCost, type DieCost } from '../../../engine/die/cost';
import type { ChipDesign, PartId } from '../../../engine/die/design';
import { coreSetIn, withoutSpares, withPart } from '../../../engine/die/parts';
import { upTo } from '../../../engine/math/numbers';
import {
  allocationOf,
  NO_SPARES,
  sameSpares,
  SPARE_KINDS,
  sparesOf,
  withAllocation,
  withSpares,
  type Allocation,
  type SpareKind,
  type Spares,
} from '../../../engine/die/spares/allocation';
import { searchSpares } from '../../../engine/die/spares/search';
import type { WorkMeter } from '../../../engine/math/work';
import { PER_AREA } from '../../../language/dimension';
import { showChange, showMoney, showQuantity } from '../../../language/display';
import { setProperties } from '../../../language/edits';
import type { Context, Task } from '../../analysis';
import type { Figure } from '../../figure';
import { writtenCoreSets, type Chip } from './chip';
import { cheapestOfKind } from './comparison';
import { changesTo } from './spare-advice';
import { allocationRange, searchLimitsOf, type SearchLimits } from './spare-range';
import { SEARCH_WORK } from './spare-search';
import { describeSpares } from './spare-words';

const MOST_POINTS = 12;
const MOST_CORE_SETS = 4;
const DENSITY_FACTORS = [1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8];
const KIND_NAMES = { units: 'spare cores', lanes: 'spare lanes', sharedLanes: 'shared lanes' };
/** Each density's search gets this many times less work than the chip's own. */
const DENSITY_SAVING = 20;

const costOf = (design: ChipDesign, meter: WorkMeter) => appraise({ design }, meter).dieCost?.cost ?? Infinity;

/** For each kind of spare alone, costs from none to well past the cheapest number. */
export const sparesCurveTask: Task<
  { design: ChipDesign; id: PartId },
  { kind: SpareKind; points: { spares: Spares; cost: number }[] }[]
> = {
  name: 'cost against spares',
  run({ design, id }, meter) {
    const written = coreSetIn(design, id);
    return SPARE_KINDS.map((kind) => {
      const best = sparesOf(cheapestOfKind(design, withSpares(written, NO_SPARES), kind, meter).coreSet)[kind];
      const last = Math.max(4, 2 * best, sparesOf(written)[kind]);
      const counts = new Set([...upTo(MOST_POINTS + 1).map((step) => Math.round((step * last) / MOST_POINTS)), best]);
      const points = [...counts]
        .sort((a, b) => a - b)
        .map((count) => {
          const spares = { ...NO_SPARES, [kind]: count };
          return { spares, cost: costOf(withPart(design, withSpares(written, spares)), meter) };
        });
      return { kind, points };
    });
  },
};

export const densityCurveTask: Task<
  { design: ChipDesign } & SearchLimits,
  { density: number; bare: number; written: number; cheapest: number; allocation: Allocation }[]
> = {
  name: 'cost against density',
  run: (question, meter) =>
    DENSITY_FACTORS.map((factor) => {
      const density = factor * question.design.defects.density;
      const design = { ...question.design, defects: { ...question.design.defects, density } };
      const written = costOf(design, meter);
      const goal = { toBeat: goodDiesAtCost(design.wafer, written), largestArea: question.reticle };
      const range = allocationRange(design, question.places, question.sparing);
      const allocation =
        searchSpares(design, range, goal, SEARCH_WORK.live / DENSITY_SAVING, meter).best ?? allocationOf(design);
      return {
        density,
        written,
        allocation,
        bare: costOf(withoutSpares(design), meter),
        cheapest: costOf(withAllocation(design, allocation), meter),
      };
    }),
};

export async function costCurves(chip: Chip, { cost: now }: DieCost, context: Context): Promise<Figure[]> {
  const { block, design } = chip;
  const coreSets = writtenCoreSets(chip);
  const written = allocationOf(design);
  const applying = (allocation: Allocation) => {
    const edits = setProperties(
      block,
      changesTo(chip, written, allocation).map(({ part, settings }) => [part, settings]),
    );
    return edits.length > 0 ? { edits } : undefined;
  };
  const y = { label: 'Cost of a good die (USD)' };

  const bySpares = coreSets.slice(0, MOST_CORE_SETS).map(async ({ coreSet, block: { name } }): Promise<Figure> => {
    const curves = await context.wait(sparesCurveTask, { design, id: coreSet.id });
    const series = curves.map(({ kind, points }) => ({
      name: KIND_NAMES[kind],
      points: points
        .filter(({ cost }) => cost < 100 * now)
        .map(({ spares, cost }) => {
          const tip = `${describeSpares(withSpares(coreSet, spares))}: ${showMoney(cost)} (${showChange(now, cost)})`;
          return { x: spares[kind], y: cost, tip, action: applying({ ...written, [coreSet.id]: spares }) };
        }),
    }));
    const rule = { axis: 'y' as const, at: now, label: 'as written' };
    const caption = 'Each kind alone. Click a point to use it.';
    return {
      type: 'lines',
      title: `Cost against spares in ${name}`,
      caption,
      x: { label: 'Spares', whole: true },
      y: { ...y, log: series.some(({ points }) => points.some((point) => point.y > 4 * now)) },
      series,
      rule,
    };
  });

  const byDensity = async (): Promise<Figure[]> => {
    if (design.defects.density === 0) return [];
    const rows = await context.wait(densityCurveTask, { design, ...searchLimitsOf(chip) });
    const curve = (name: string, field: 'bare' | 'written' | 'cheapest') => ({
      name,
      points: rows
        .filter((row) => row[field] < 100 * now)
        .map((row) => {
          const point = {
            x: 100 * row.density,
            y: row[field],
            tip: `${showQuantity(row.density, PER_AREA, 3)}, ${name}: ${showMoney(row[field])}`,
          };
          if (field !== 'cheapest') return point;
          const words = changesTo(chip, allocationOf(withoutSpares(design)), row.allocation).map(
            (change) => change.words,
          );
          const label =
            coreSets.length === 1
              ? SPARE_KINDS.map((kind) => row.allocation[coreSets[0].coreSet.id][kind]).join('·')
              : undefined;
          return {
            ...point,
            label,
            tip: `${point.tip} with ${words.join('; ') || 'no spares'}`,
            action: applying(row.allocation),
          };
        }),
    });
    const hasSpares = Object.values(written).some((spares) => !sameSpares(spares, NO_SPARES));
    const series = [
      curve('cheapest found', 'cheapest'),
      curve('as written', 'written'),
      ...(hasSpares ? [curve('no spares', 'bare')] : []),
    ];
    const unbound =
      block.requirements.length + chip.bins.length > 0
        ? " The cheapest here ignores the chip's requires and bins."
        : '';
    const caption = `A process matures from right to left.${unbound}${coreSets.length === 1 ? ' Labels count spare cores, spare lanes and shared lanes.' : ''}`;
    const rule = { axis: 'x' as const, at: 100 * design.defects.density, label: 'now' };
    return [
      {
        type: 'lines',
        title: 'Cost against defect density',
        caption,
        x: { label: 'Defects per cm²', log: true },
        y: { ...y, log: true },
        series,
        rule,
      },
    ];
  };
  return (await Promise.all([...bySpares, byDensity()])).flat();
}
