// Spares against blank silicon of the same area, and against none (Mozafari 2018, section 7.1.1).
import { appraise, type Study } from '../../../../engine/die/appraisal';
import { dieArea } from '../../../../engine/die/area';
import { enablesAny } from '../../../../engine/die/bins/binning';
import type { BlockPart, ChipDesign } from '../../../../engine/die/design';
import { figureOf } from '../../../../engine/die/figures';
import { coreSetsOf, holdsCores, mapCoreSets, uncoreOf, withoutSpares } from '../../../../engine/die/parts';
import { NO_DRAW, type Draws } from '../../../../engine/die/power/components';
import { showArea, showCelsius, showChange, showMoney, showPower } from '../../../../language/display';
import type { Context, Section, Task } from '../../../analysis';
import type { Figure } from '../../../figure';
import { binsOf } from '../bins/binning';
import type { Chip } from '../chip';
import { canRunHot } from '../spares/words';
import { studyOf } from '../study';
import { showKnown, unitOf } from '../workloads';
import { showLife, showLifetimePerformance, showPerWatt } from './words';

const FIGURES = [
  'area',
  'cost',
  'power',
  'performance_per_watt',
  'peak_temperature',
  'lifetime',
  'lifetime_performance',
] as const;

/** NaN where a figure is not known. */
type Alternative = { label: string } & Record<(typeof FIGURES)[number], number>;

/** The design as written comes first. None if it has no spares. */
export const alternativesTask: Task<Study, Alternative[]> = {
  name: 'spares against filler',
  run(study, meter) {
    const { design, power } = study;
    const bare = withoutSpares(design);
    const area = dieArea(design) - dieArea(bare);
    if (!power || area <= 0) return [];
    const row = (label: string, variant: ChipDesign, plan = power) => {
      const appraisal = appraise({ ...study, design: variant, power: plan }, meter);
      return { label, ...Object.fromEntries(FIGURES.map((name) => [name, figureOf(appraisal, name)])) } as Alternative;
    };
    const modes = (['cold', 'hot'] as const).filter((mode) =>
      coreSetsOf(design).some((coreSet) => canRunHot(design, coreSet) && coreSet.mode !== mode),
    );
    const filler: BlockPart = { kind: 'block', id: 'filler', area, count: 1, spares: 0, critical: 0 };
    const blocks: Draws['blocks'] = { ...power.draws.blocks, [filler.id]: { ...NO_DRAW, filler: true } };
    return [
      row('As written', design),
      ...modes.map((mode) =>
        row(
          `The spares ${mode}`,
          mapCoreSets(design, (coreSet) => ({ ...coreSet, mode })),
        ),
      ),
      row(
        'Filler in their place',
        { ...bare, parts: [...bare.parts.filter(holdsCores), filler, ...uncoreOf(bare)] },
        { ...power, draws: { ...power.draws, blocks } },
      ),
      row('No spares', bare),
    ];
  },
};

/** Measurements say nothing of another design's classes, and without its spares a die could not run what a bin enables. */
async function alternativesOf(chip: Chip, context: Context): Promise<Alternative[]> {
  if (chip.workloads.some(({ table }) => table) || enablesAny(binsOf(chip))) return [];
  return context.wait(alternativesTask, studyOf(chip, ['workloads', 'power']));
}

export async function alternativesTable(chip: Chip, context: Context): Promise<Section[]> {
  const alternatives = await alternativesOf(chip, context);
  const unit = unitOf(chip.workloads);
  const rows = alternatives.map((one) => [
    one.label,
    showArea(one.area),
    showKnown(one.cost, showMoney),
    showKnown(one.power, showPower),
    showKnown(one.performance_per_watt, (value) => showPerWatt(value, unit)),
    showKnown(one.peak_temperature, showCelsius),
    showKnown(one.lifetime, showLife),
    showKnown(one.lifetime_performance, (value) => showLifetimePerformance(value, unit)),
  ]);
  const columns = ['Spares', 'Die', 'Cost', 'Power', 'E[PPW]', 'Peak', 'Life', 'E[LCP]'];
  return rows.length > 0 ? [{ title: 'Spares against filler', table: { columns, rows } }] : [];
}

export async function alternativesFigure(chip: Chip, context: Context): Promise<Figure[]> {
  const alternatives = (await alternativesOf(chip, context)).filter(({ lifetime }) => lifetime > 0);
  if (alternatives.length < 2) return [];
  const bars = alternatives.map(({ label, lifetime, cost, area, peak_temperature: peak }) => ({
    label,
    value: lifetime,
    text: `${showLife(lifetime)}, ${showMoney(cost)}`,
    tip: `${label}: ${showArea(area)}, peak ${showCelsius(peak)}, life ${showChange(alternatives[0].lifetime, lifetime)}`,
  }));
  const caption = 'The mean life and the cost of a good die. Filler spreads heat as spares do, but repairs nothing.';
  return [{ type: 'bars', title: 'Spares against filler', caption, bars }];
}
