import type { Component } from '../../../../engine/die/power/components';
import type { PoweredDie } from '../../../../engine/die/power/power-model';
import { largest, upTo } from '../../../../engine/math/numbers';
import { showCelsius, showFixed, showPercent, showPower } from '../../../../language/display';
import { YEAR, ZERO_CELSIUS } from '../../../../language/units';
import type { Context } from '../../../analysis';
import type { Figure } from '../../../figure';
import type { Chip } from '../chip';
import { reveal } from '../figures';
import { alternativesFigure } from './alternatives';
import { mapTask, survivalTask, type DieMap, type HottestDie, type PowerSummary } from './tasks';
import { describeHottest, showLife, tileName } from './words';

/** Along a side of the heat map. */
const MOST_CELLS = 40;

export async function powerFigures(
  chip: Chip,
  powered: PoweredDie,
  { hottest, life }: PowerSummary,
  context: Context,
): Promise<Figure[]> {
  if (!hottest) return [];
  const [map, survival, alternatives] = await Promise.all([
    context.wait(mapTask, powered),
    life ? survivalCurve(chip, powered, life.lifetime, context) : [],
    life ? alternativesFigure(chip, context) : [],
  ]);
  return [...(map ? [floorplan(chip, map), heatMap(chip, map, hottest)] : []), ...survival, ...alternatives];
}

const GROUPS = ['lanes', 'spares', 'blocks', 'skeletons', 'network', 'filler'];

function groupOf({ role, kind, lanesDraw }: Component): string {
  if (role !== 'main') return 'spares';
  if (lanesDraw) return 'lanes';
  return kind === 'skeleton' || kind === 'block' ? `${kind}s` : kind;
}

function markOf(chip: Chip, { components }: DieMap, { contents }: DieMap['tiles'][number]) {
  const first = components[contents[0].component];
  return { first, name: tileName(chip, components, contents), action: reveal(chip, first.part) };
}

function floorplan(chip: Chip, map: DieMap): Figure {
  const tiles = map.tiles.map((tile) => {
    const { x0, y0, x1, y1, power, temperature } = tile;
    const { first, name, action } = markOf(chip, map, tile);
    const tip = `${name}: ${power > 0 ? showPower(power) : 'off'}, ${showCelsius(temperature)}`;
    return { x0, y0, x1, y1, group: groupOf(first), tip, action };
  });
  const labels = map.tiles.flatMap((tile) => {
    const { x0, y0, x1, y1, unit } = tile;
    return unit === undefined ? [{ x0, y0, x1, y1, text: markOf(chip, map, tile).name }] : [];
  });
  const caption = `${showFixed(map.side)} mm square, laid out automatically in the order of the text.`;
  return { type: 'tiles', title: 'Floorplan', caption, groups: GROUPS, marked: ['spares'], tiles, labels };
}

/** A fine grid is drawn in larger squares, each at its hottest cell, so that the peak shows. */
function heatMap(chip: Chip, map: DieMap, hottest: HottestDie): Figure {
  const { cells } = map;
  const step = Math.ceil(cells.length / MOST_CELLS);
  const starts = upTo(Math.ceil(cells.length / step)).map((index) => index * step);
  const at = (cell: number) => Math.min(1, cell / cells.length);
  const tiles = starts.flatMap((row) =>
    starts.map((column) => {
      const square = { x0: at(column), y0: at(row), x1: at(column + step), y1: at(row + step) };
      const temperature = largest(cells.slice(row, row + step).flatMap((own) => own.slice(column, column + step)));
      const x = (square.x0 + square.x1) / 2;
      const y = (square.y0 + square.y1) / 2;
      const under = map.tiles.find(({ x0, y0, x1, y1 }) => x0 <= x && x <= x1 && y0 <= y && y <= y1) ?? map.tiles[0];
      const { name, action } = markOf(chip, map, under);
      return {
        ...square,
        group: '',
        heat: temperature - ZERO_CELSIUS,
        tip: `${name}: ${showCelsius(temperature)}`,
        action,
      };
    }),
  );
  const most = hottest.peak - ZERO_CELSIUS;
  const least = Math.min(most - 1, ...tiles.map(({ heat }) => heat));
  const die = describeHottest(chip, hottest);
  const caption = `The hottest die${die && ` (${die})`} draws ${showPower(hottest.power)} and peaks at ${showCelsius(hottest.peak)}. Modelled.`;
  return {
    type: 'tiles',
    title: 'Temperature',
    caption,
    groups: [],
    tiles,
    heatScale: { label: 'Temperature (°C)', least, most },
  };
}

async function survivalCurve(chip: Chip, powered: PoweredDie, lifetime: number, context: Context): Promise<Figure[]> {
  const series = (await context.wait(survivalTask, powered)).map((points, run) => ({
    name: chip.workloads[run].name ?? 'all lanes busy',
    points: points.map(({ age, share }) => ({
      x: age / YEAR,
      y: 100 * share,
      tip: `${showPercent(share)} still work after ${showLife(age)}`,
    })),
  }));
  return [
    {
      type: 'lines',
      title: 'Survival',
      caption:
        'Of the dies that work when new, those that have not worn out. Spares that are left take over. Modelled.',
      x: { label: 'Age (years)' },
      y: { label: 'Still working (%)' },
      series,
      rule: { axis: 'x', at: lifetime / YEAR, label: 'mean' },
    },
  ];
}
