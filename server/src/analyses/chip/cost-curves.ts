import type { DieCost } from '../../engine/chip/cost';
import { withGroup, withoutSpares, type ChipDesign } from '../../engine/chip/design';
import { upTo } from '../../engine/numbers';
import {
  allocationOf,
  SPARE_KINDS,
  sparesOf,
  withAllocation,
  withSpares,
  type Allocation,
  type SpareKind,
} from '../../engine/spares/allocation';
import { searchSpares } from '../../engine/spares/search';
import type { WorkMeter } from '../../engine/work';
import { PER_AREA } from '../../language/dimension';
import { showChange, showMoney, showQuantity } from '../../language/display';
import { setProperties } from '../../language/edits';
import type { Context, Task } from '../analysis';
import type { Figure } from '../figure';
import type { Chip } from './chip';
import { cheapestOfKind } from './comparison';
import { changesTo } from './spare-advice';
import { rangeOf, SEARCH_WORK } from './spare-search';
import { describeSpares } from './spare-words';
import { costTask } from './tasks';

const MOST_POINTS = 12;
const MOST_GROUPS = 4;
const DENSITY_FACTORS = [1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8];
const KIND_NAMES = ['spare cores', 'spare lanes', 'shared lanes'];

const costOf = (design: ChipDesign, meter: WorkMeter) => costTask.run(design, meter)?.cost ?? Infinity;

/** For each kind of spare alone, costs from none to well past the cheapest number. */
export const sparesCurveTask: Task<{ design: ChipDesign; index: number }, { spares: number[]; cost: number }[][]> = {
  name: 'cost against spares',
  run({ design, index }, meter) {
    const withOnly = (spares: number[]) => withGroup(design, index, withSpares(design.groups[index], spares));
    const best = SPARE_KINDS.map(
      (_, kind) => sparesOf(cheapestOfKind(withOnly([0, 0, 0]), index, kind, meter).group)[kind],
    );
    const written = sparesOf(design.groups[index]);
    return SPARE_KINDS.map((_, kind) => {
      const last = Math.max(4, 2 * best[kind], written[kind]);
      const counts = new Set([
        ...upTo(MOST_POINTS + 1).map((step) => Math.round((step * last) / MOST_POINTS)),
        best[kind],
      ]);
      const allocations = [...counts].sort((a, b) => a - b).map((count) => [0, 0, 0].with(kind, count));
      return allocations.map((spares) => ({ spares, cost: costOf(withOnly(spares), meter) }));
    });
  },
};

export const densityCurveTask: Task<
  { design: ChipDesign; sparing: SpareKind[][]; reticle: number; places: number },
  { density: number; bare: number; written: number; cheapest: number; allocation: Allocation }[]
> = {
  name: 'cost against density',
  run: (question, meter) =>
    DENSITY_FACTORS.map((factor) => {
      const density = factor * question.design.defects.density;
      const design = { ...question.design, defects: { ...question.design.defects, density } };
      const written = costOf(design, meter);
      const goal = { toBeat: design.wafer.cost / written, largestArea: question.reticle };
      const allocation =
        searchSpares(design, rangeOf(question, question.sparing, [], true), goal, SEARCH_WORK.live / 20, meter).best ??
        allocationOf(design);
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
  const { block, design, groups, reticle, places } = chip;
  const written = allocationOf(design);
  const applying = (allocation: Allocation) => {
    const edits = setProperties(
      block,
      changesTo(chip, written, allocation).map(({ part, settings }) => [part, settings]),
    );
    return edits.length > 0 ? { edits } : undefined;
  };
  const y = { label: 'Cost of a good die (USD)' };

  const bySpares = groups.slice(0, MOST_GROUPS).map(async ({ name }, index): Promise<Figure> => {
    const curves = await context.wait(sparesCurveTask, { design, index });
    const series = curves.map((points, kind) => ({
      name: KIND_NAMES[kind],
      points: points
        .filter(({ cost }) => cost < 100 * now)
        .map(({ spares, cost }) => {
          const tip = `${describeSpares(withSpares(design.groups[index], spares))}: ${showMoney(cost)} (${showChange(now, cost)})`;
          return { x: spares[kind], y: cost, tip, action: applying(written.with(index, spares)) };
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
    const rows = await context.wait(densityCurveTask, {
      design,
      sparing: groups.map((cores) => cores.get('sparing')),
      reticle,
      places,
    });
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
          const label = groups.length === 1 ? row.allocation[0].join('·') : undefined;
          return {
            ...point,
            label,
            tip: `${point.tip} with ${words.join('; ') || 'no spares'}`,
            action: applying(row.allocation),
          };
        }),
    });
    const hasSpares = written.flat().some((count) => count > 0);
    const series = [
      curve('cheapest found', 'cheapest'),
      curve('as written', 'written'),
      ...(hasSpares ? [curve('no spares', 'bare')] : []),
    ];
    const unbound =
      block.requirements.length + chip.bins.length > 0
        ? " The cheapest here ignores the chip's requires and bins."
        : '';
    const caption = `A process matures from right to left.${unbound}${groups.length === 1 ? ' Labels count spare cores, spare lanes and shared lanes.' : ''}`;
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
