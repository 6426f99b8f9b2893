import { hierarchy, treemap } from 'd3-hierarchy';
import { coreArea } from '../../engine/chip/area';
import type { DieCost } from '../../engine/chip/cost';
import { builtCores } from '../../engine/chip/design';
import { upTo } from '../../engine/numbers';
import { seededRandom } from '../../engine/random';
import { placeDies } from '../../engine/wafer/placement';
import { showArea, showFixed, showNumber, showPercent } from '../../language/display';
import { spanOf } from '../../syntax/text';
import type { Context, Task } from '../analysis';
import type { Action, Figure, Tiles } from '../figure';
import { showDefects } from '../process';
import type { Chip } from './chip';
import { partAreas, partName, showLoss } from './cost-details';
import { costCurves } from './cost-curves';

const MOST_UNITS = 300;
const MOST_DIES = 4000;

export async function chipFigures(chip: Chip, figures: DieCost, context: Context): Promise<Figure[]> {
  const [wafer, curves] = await Promise.all([waferMap(chip, figures, context), costCurves(chip, figures, context)]);
  return [dieSketch(chip, figures), ...wafer, yieldLoss(chip, figures), ...curves];
}

export const reveal = ({ parts, block }: Chip, part: number): Action => ({
  reveal: spanOf(parts.at(part)?.place.span ?? block.spanOf('noc')),
});

interface Piece {
  part?: number;
  area?: number;
  group?: string;
  children?: Piece[];
}

function dieSketch(chip: Chip, { area }: DieCost): Figure {
  const { groups, blocks } = chip.design;
  const areas = partAreas(chip.design);
  const units = (part: number, count: number, each: number, group: string): Piece[] =>
    count > MOST_UNITS ? [{ part, area: count * each, group }] : upTo(count).map(() => ({ part, area: each, group }));
  const parts = areas.map((total, part): Piece => {
    const [group, block] = [groups.at(part), blocks.at(part - groups.length)];
    if (!group)
      return {
        part,
        children: block && [
          ...units(part, block.count, block.area, 'blocks'),
          ...units(part, block.spares, block.area, 'spares'),
        ],
      };
    const each = coreArea(group.core);
    const lanes = total - builtCores(group) * each;
    const spares = [
      ...units(part, group.spareCores, each, 'spares'),
      ...units(part, Number(lanes > 1e-9 * total), lanes, 'spares'),
    ];
    return { part, children: [...units(part, group.count, each, 'cores'), ...spares] };
  });
  const root = treemap<Piece>().paddingInner(({ depth }) => (depth === 0 ? 0.008 : 0))(
    hierarchy<Piece>({ children: parts }).sum((piece) => piece.area ?? 0),
  );
  const tiles = root.leaves().map(({ x0, y0, x1, y1, data: { part = 0, group = 'blocks', area: own = 0 } }) => {
    const tip = `${partName(chip, part)}: ${showArea(own)}${group === 'spares' ? ' of spares' : ''}, of ${showArea(areas[part])}`;
    return { x0, y0, x1, y1, group, tip, action: reveal(chip, part) };
  });
  const labels = (root.children ?? []).map(({ x0, y0, x1, y1 }, part) => ({
    x0,
    y0,
    x1,
    y1,
    text: partName(chip, part),
  }));
  const caption = `${showArea(area)}, to scale by area. It is not a floorplan.`;
  return {
    type: 'tiles',
    title: 'Die',
    caption,
    groups: ['cores', 'spares', 'blocks'],
    marked: ['spares'],
    tiles,
    labels,
  };
}

export const waferTask: Task<{ radius: number; side: number; scribe: number }, ReturnType<typeof placeDies>> = {
  name: 'wafer map',
  run: ({ radius, side, scribe }, meter) => placeDies(radius, side, scribe, meter),
};

async function waferMap({ design: { wafer } }: Chip, figures: DieCost, context: Context): Promise<Figure[]> {
  if (figures.diesPerWafer > MOST_DIES) return [];
  const [radius, side] = [wafer.diameter / 2 - wafer.edgeExclusion, Math.sqrt(figures.area)];
  const { count, offset } = await context.wait(waferTask, { radius, side, scribe: wafer.scribe });
  const pitch = side + wafer.scribe;
  const reach = Math.ceil(radius / pitch) + 1;
  const [xs, ys] = offset.map((start) => upTo(2 * reach + 1).map((step) => start + (step - reach) * pitch));
  const random = seededRandom(1);
  const dies = xs
    .flatMap((x) => ys.map((y) => ({ x, y, draw: random() })))
    .filter(({ x, y }) => Math.hypot(Math.abs(x) + side / 2, Math.abs(y) + side / 2) <= radius + 1e-6)
    .sort((a, b) => a.draw - b.draw);
  const scaled = (length: number) => 0.5 + length / wafer.diameter;
  const tiles: Tiles['tiles'] = dies.map(({ x, y }, rank) => {
    const group = rank < Math.round(count * figures.yield) ? 'working' : 'lost';
    return {
      x0: scaled(x - side / 2),
      y0: scaled(y - side / 2),
      x1: scaled(x + side / 2),
      y1: scaled(y + side / 2),
      group,
      tip: '',
    };
  });
  const formula =
    wafer.dieCount === 'formula' ? ` (the cost uses the formula's ${showFixed(figures.diesPerWafer)})` : '';
  const caption = `${showNumber(count)} whole dies fit${formula}, and ${showPercent(figures.yield)} work. Which ones is only an illustration.`;
  return [
    { type: 'tiles', title: 'Wafer', caption, round: true, groups: ['working', 'lost'], marked: ['lost'], tiles },
  ];
}

function yieldLoss(chip: Chip, { partYields }: DieCost): Figure {
  const bars = partYields.map((working, part) => {
    const [label, text] = [partName(chip, part), showLoss(working)];
    return { label, value: 1 - working, text, tip: `${label} fails on ${text} of dies`, action: reveal(chip, part) };
  });
  const caption = `The share of dies on which each part fails, at ${showDefects(chip.design.defects)}.`;
  return {
    type: 'bars',
    title: 'Yield loss by part',
    caption,
    bars: bars.sort((a, b) => b.value - a.value).slice(0, 20),
  };
}
