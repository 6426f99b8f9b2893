// Plots of what a chip is built for, against its spares and against the density of defects.
import { appraise, type Study } from '../../../../engine/die/appraisal';
import { gapIn } from '../../../../engine/die/coverage';
import { withDensityFactor, type Part, type PartId } from '../../../../engine/die/design';
import { figureOf } from '../../../../engine/die/figures';
import { groupsOf, holdsCores, partIn, partsIn, withoutSpares } from '../../../../engine/die/parts';
import {
  allocationOf,
  NO_SPARES,
  SPARE_KINDS,
  spareKindsOf,
  sparesOf,
  withSpares,
  type Allocation,
  type SpareKind,
  type Spares,
} from '../../../../engine/die/spares/allocation';
import { NO_DEMANDS, type Demands } from '../../../../engine/die/spares/limits';
import { aimOf, figureFor, type Aim, type ObjectiveName } from '../../../../engine/die/spares/objective';
import { upTo } from '../../../../engine/math/numbers';
import { PER_AREA } from '../../../../language/dimension';
import { showMoney, showQuantity } from '../../../../language/display';
import { setProperties } from '../../../../language/edits';
import type { Context, FileView } from '../../../analysis';
import type { Action, Figure } from '../../../figure';
import { capitalised } from '../../../words';
import { partName, type Chip } from '../chip';
import type { DieTask } from '../packaging';
import { studyOf } from '../study';
import { objectiveFor } from './advice';
import { changesTo } from './fix';
import { advisorFor, allocationRange, sparingOf, type KindsByPart } from './range';
import { SEARCH_WORK, SIDE_SEARCH_SAVING } from './search';
import { settingOf, type Setting } from './setting';
import { changeIn, wordingOf } from './statement';
import { describeSpares, hasSpares } from './words';

const MOST_POINTS = 12;
const MOST_PARTS = 4;
const DENSITY_FACTORS = [1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8];
const KIND_NAMES = { units: 'spare cores', lanes: 'spare lanes', sharedLanes: 'shared lanes' };

/** Each search for a plot gets this many times less work than the chip's own. */
const PLOT_SAVING = 20;

/** A cost this many times the present one would flatten the rest of a plot. */
const LARGEST_COST_RATIO = 100;

/** Margin where that is the objective, and else cost. */
type PlottedName = Exclude<ObjectiveName, 'performance_per_cost'>;

interface SparesCurves {
  aim: Aim;
  written: number;
  curves: { kind: SpareKind; points: { spares: Spares; value: number }[] }[];
}

/** For each kind of spare alone, the figure from none to well past the best number. */
export const sparesCurveTask: DieTask<{ study: Study; name: PlottedName; id: PartId }, SparesCurves> = {
  name: 'figure against spares',
  run({ study, name, id }, meter, _, holders) {
    const written = appraise(study, meter, holders);
    const aim = aimOf(name, written);
    const advisor = advisorFor(written, aim, NO_DEMANDS, meter);
    const part = partIn(study.design, id);
    const curves = spareKindsOf(part).map((kind) => {
      const allocationAt = (count: number) => ({
        ...allocationOf(study.design),
        [id]: { ...NO_SPARES, [kind]: count },
      });
      const valueAt = (count: number) => {
        const variant = advisor.variant(allocationAt(count));
        return gapIn(variant.design, study.bins) ? NaN : advisor.valueOf(variant);
      };
      // Starting from one spare bounds the area, and with it the work.
      const goal = { toBeat: advisor.meritToBeat(0, valueAt(1)) };
      const range = { low: allocationAt(1), high: allocationAt(Infinity) };
      const best = advisor.search(range, goal, SEARCH_WORK.live / SIDE_SEARCH_SAVING).best?.[id][kind] ?? 1;
      const last = Math.max(4, 2 * best, sparesOf(part)[kind]);
      const counts = new Set([...upTo(MOST_POINTS + 1).map((step) => Math.round((step * last) / MOST_POINTS)), best]);
      const points = [...counts]
        .sort((a, b) => a - b)
        .map((count) => ({ spares: allocationAt(count)[id], value: valueAt(count) }));
      return { kind, points };
    });
    return { aim, written: advisor.valueOf(written), curves };
  },
};

interface DensityRow {
  density: number;
  bare: number;
  written: number;
  best: number;
  allocation: Allocation;
}

export const densityCurveTask: DieTask<
  { study: Study; demands: Demands; sparing: KindsByPart; name: PlottedName },
  { aim: Aim; now: number; rows: DensityRow[] }
> = {
  name: 'figure against density',
  run({ study, demands, sparing, name }, meter, _, holders) {
    const now = appraise(study, meter, holders);
    const aim = aimOf(name, now);
    const rows = DENSITY_FACTORS.map((factor) => {
      const design = { ...study.design, defects: withDensityFactor(study.design.defects, factor) };
      const written = now.variant(design);
      const advisor = advisorFor(written, aim, demands, meter);
      const goal = { toBeat: advisor.meritToBeat(0) };
      const { best = allocationOf(design) } = advisor.search(
        allocationRange(design, sparing),
        goal,
        SEARCH_WORK.live / PLOT_SAVING,
      );
      return {
        density: design.defects.density,
        bare: advisor.valueOf(written.variant(withoutSpares(design))),
        written: advisor.valueOf(written),
        best: advisor.valueOf(advisor.variant(best)),
        allocation: best,
      };
    });
    return { aim, now: figureOf(now, figureFor(aim)), rows };
  },
};

export async function spareCurves(chip: Chip, context: Context, fileView: FileView): Promise<Figure[]> {
  const setting = settingOf(chip, [], context, fileView);
  if (!setting) return [];
  const name = objectiveFor(chip) === 'margin' ? 'margin' : 'cost';
  const sparing = sparingOf(chip);
  const parts = partsIn(chip.design).filter((part) =>
    chip.design.parts.includes(part)
      ? holdsCores(part)
      : holdsCores(part) && (hasSpares(part) || sparing[part.id].length > 0),
  );
  const plots = parts.slice(0, MOST_PARTS).map((part) => plotAgainstSpares(chip, part, name, setting));
  const hasDefects = chip.design.defects.density > 0;
  return Promise.all([...plots, ...(hasDefects ? [plotAgainstDensity(chip, name, setting)] : [])]);
}

/** What a plot shows: its name, its axis, and which values it has room for. */
function axisOf(aim: Aim, now: number, chip: Chip, setting: Setting) {
  const noun = capitalised(wordingOf(aim, chip, setting).label || 'cost');
  const isCost = aim.name === 'cost';
  const shows = (value: number) => Number.isFinite(value) && !(isCost && value >= LARGEST_COST_RATIO * now);
  return {
    noun,
    isCost,
    shows,
    label: isCost ? `Cost of a good ${aim.held ? 'product' : 'die'} (USD)` : 'Margin a wafer (USD)',
  };
}

function applying(chip: Chip, allocation: Allocation): Action | undefined {
  const changes = changesTo(chip, allocationOf(chip.design), allocation);
  const edits = setProperties(
    chip.block,
    changes.map(({ part, settings }) => [part, settings]),
  );
  return edits.length > 0 ? { edits } : undefined;
}

async function plotAgainstSpares(chip: Chip, part: Part, name: PlottedName, setting: Setting): Promise<Figure> {
  const study = { ...studyOf(chip), clocks: setting.study.clocks };
  const { aim, written, curves } = await setting.runner.wait(sparesCurveTask, { study, name, id: part.id });
  const { noun, isCost, shows, label } = axisOf(aim, written, chip, setting);
  const series = curves.map(({ kind, points }) => ({
    name: part.kind === 'cores' ? KIND_NAMES[kind] : 'spare units',
    points: points
      .filter(({ value }) => shows(value))
      .map(({ spares, value }) => ({
        x: spares[kind],
        y: value,
        tip: `${describeSpares(withSpares(part, spares))}: ${showMoney(value)} ${changeIn(written, value)}`.trim(),
        action: applying(chip, { ...allocationOf(chip.design), [part.id]: spares }),
      })),
  }));
  return {
    type: 'lines',
    title: `${noun} against spares in ${partName(chip, part.id)}`,
    caption: `${curves.length > 1 ? 'Each kind alone. ' : ''}Click a point to use it.`,
    x: { label: 'Spares', whole: true },
    y: { label, log: isCost && series.some(({ points }) => points.some((point) => point.y > 4 * written)) },
    series,
    rule: Number.isFinite(written) ? { axis: 'y', at: written, label: 'as written' } : undefined,
  };
}

async function plotAgainstDensity(chip: Chip, name: PlottedName, setting: Setting): Promise<Figure> {
  const { design } = chip;
  const { study, demands } = setting;
  const { aim, now, rows } = await setting.runner.wait(densityCurveTask, {
    study,
    demands,
    sparing: sparingOf(chip),
    name,
  });
  const { noun, isCost, shows, label } = axisOf(aim, now, chip, setting);
  const [only] = chip.cores.size === 1 && groupsOf(design).length === 0 ? chip.cores.keys() : [];
  const bare = allocationOf(withoutSpares(design));
  const pointOf = (row: DensityRow, series: string, field: 'bare' | 'written' | 'best') => {
    const tip = `${showQuantity(row.density, PER_AREA, 3)}, ${series}: ${showMoney(row[field])}`;
    const point = { x: PER_CM2 * row.density, y: row[field], tip };
    if (field !== 'best') return point;
    const spares = changesTo(chip, bare, row.allocation).map(({ words }) => words);
    return {
      ...point,
      label: only && SPARE_KINDS.map((kind) => row.allocation[only][kind]).join('·'),
      tip: `${tip} with ${spares.join('; ') || 'no spares'}`,
      action: applying(chip, row.allocation),
    };
  };
  const curve = (series: string, field: 'bare' | 'written' | 'best') => ({
    name: series,
    points: rows.filter((row) => shows(row[field])).map((row) => pointOf(row, series, field)),
  });
  return {
    type: 'lines',
    title: `${noun} against defect density`,
    caption: `A process matures from right to left.${only ? ' Labels count spare cores, spare lanes and shared lanes.' : ''}`,
    x: { label: `${design.defects.mix ? 'Mean defects' : 'Defects'} per cm²`, log: true },
    y: { label, log: isCost },
    series: [
      curve(isCost ? 'cheapest found' : 'best found', 'best'),
      curve('as written', 'written'),
      ...(partsIn(design).some(hasSpares) ? [curve('no spares', 'bare')] : []),
    ],
    rule: { axis: 'x', at: PER_CM2 * design.defects.density, label: 'now' },
  };
}

/** From a density per mm². */
const PER_CM2 = 100;
