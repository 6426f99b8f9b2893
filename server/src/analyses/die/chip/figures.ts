import { hierarchy, treemap } from 'd3-hierarchy';
import { areaOnDie, coreArea, partArea, unitArea } from '../../../engine/die/area';
import type { DieCost } from '../../../engine/die/cost';
import { builtCores, type Part, type PartId } from '../../../engine/die/design';
import { builtUnits, holdsCores } from '../../../engine/die/parts';
import { placeDies, type DieSides } from '../../../engine/die/wafer/placement';
import { sidesOf } from '../../../engine/die/wafer/reticle';
import { upTo } from '../../../engine/math/numbers';
import { seededRandom } from '../../../engine/math/random';
import { showArea, showFixed, showNumber, showPercent } from '../../../language/display';
import { spanOf } from '../../../syntax/text';
import type { Context, FileView, Task } from '../../analysis';
import type { Action, Figure, Tiles } from '../../figure';
import { showDefects } from '../process';
import { partName, partSpan, type Chip } from './chip';
import { showLoss } from './cost-details';
import { spareCurves } from './spares/curves';

const MOST_UNITS = 300;
const MOST_DIES = 4000;

export async function chipFigures(
  chip: Chip,
  figures: DieCost,
  context: Context,
  fileView: FileView,
): Promise<Figure[]> {
  const [wafer, curves] = await Promise.all([waferMap(chip, figures, context), spareCurves(chip, context, fileView)]);
  return [dieSketch(chip, figures), ...wafer, yieldLoss(chip, figures), ...curves];
}

export const reveal = (chip: Chip, part: PartId): Action => ({ reveal: spanOf(partSpan(chip, part)) });

interface Piece {
  part?: Part;
  area?: number;
  group?: string;
  children?: Piece[];
}

/** Between the die's own parts, as a share of its side. It halves at each level of groups. */
const PART_GAP = 0.008;

function dieSketch(chip: Chip, { area }: DieCost): Figure {
  const parts = chip.design.parts.map((part): Piece => ({ part, children: unitPieces(part, { tiles: MOST_UNITS }) }));
  const root = treemap<Piece>().paddingInner(({ depth, height }) => (height > 1 ? PART_GAP / 2 ** depth : 0))(
    hierarchy<Piece>({ children: parts }).sum((piece) => piece.area ?? 0),
  );
  const tiles = root.leaves().flatMap(({ x0, y0, x1, y1, data: { part, group = 'blocks', area: own = 0 } }) => {
    if (!part) return [];
    const tip = `${partName(chip, part.id)}: ${showArea(own)}${group === 'spares' ? ' of spares' : ''}, of ${showArea(areaOnDie(chip.design, part.id))}`;
    return [{ x0, y0, x1, y1, group, tip, action: reveal(chip, part.id) }];
  });
  const labels = (root.children ?? []).flatMap(({ x0, y0, x1, y1, data: { part } }) =>
    part ? [{ x0, y0, x1, y1, text: partName(chip, part.id) }] : [],
  );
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

/** Lanes and hosts that take less than this share of their core set's area are only rounding. */
const NEGLIGIBLE_AREA = 1e-9;

/** Where some units are drawn: how many tiles they may take, and whether they stand in a spare unit of a group. */
interface Room {
  tiles: number;
  isSpare?: boolean;
}

function unitPieces(part: Part, { tiles, isSpare }: Room): Piece[] {
  const main = isSpare ? 'spares' : holdsCores(part) ? 'cores' : 'blocks';
  const units = (count: number, each: number, group: string): Piece[] =>
    count > tiles ? [{ part, area: count * each, group }] : upTo(count).map(() => ({ part, area: each, group }));
  if (part.kind === 'group' && builtUnits(part) * part.parts.length <= tiles) {
    const share = Math.floor(tiles / builtUnits(part) / Math.sqrt(part.parts.length));
    return upTo(builtUnits(part)).map((unit) => ({
      children: part.parts.flatMap((own) => unitPieces(own, { tiles: share, isSpare: isSpare || unit >= part.count })),
    }));
  }
  if (part.kind !== 'cores')
    return [...units(part.count, unitArea(part), main), ...units(part.spares, unitArea(part), 'spares')];
  const each = coreArea(part.core);
  const lanes = partArea(part) - builtCores(part) * each;
  return [
    ...units(part.count, each, main),
    ...units(part.spareCores, each, 'spares'),
    ...units(Number(lanes > NEGLIGIBLE_AREA * partArea(part)), lanes, 'spares'),
  ];
}

export const waferTask: Task<{ radius: number; sides: DieSides; scribe: number }, ReturnType<typeof placeDies>> = {
  name: 'wafer map',
  run: ({ radius, sides, scribe }, meter) => placeDies(radius, sides, scribe, meter),
};

async function waferMap({ design: { wafer } }: Chip, figures: DieCost, context: Context): Promise<Figure[]> {
  if (figures.diesPerWafer > MOST_DIES) return [];
  const radius = wafer.diameter / 2 - wafer.edgeExclusion;
  const sides = sidesOf(wafer, figures.area);
  const { width, height } = sides;
  const { count, offset } = await context.wait(waferTask, { radius, sides, scribe: wafer.scribe });
  const [xs, ys] = [width, height].map((side, axis) => {
    const pitch = side + wafer.scribe;
    const reach = Math.ceil(radius / pitch) + 1;
    return upTo(2 * reach + 1).map((step) => offset[axis] + (step - reach) * pitch);
  });
  const random = seededRandom(1);
  const dies = xs
    .flatMap((x) => ys.map((y) => ({ x, y, draw: random() })))
    .filter(({ x, y }) => Math.hypot(Math.abs(x) + width / 2, Math.abs(y) + height / 2) <= radius + 1e-6)
    .sort((a, b) => a.draw - b.draw);
  const scaled = (length: number) => 0.5 + length / wafer.diameter;
  const tiles: Tiles['tiles'] = dies.map(({ x, y }, rank) => {
    const group = rank < Math.round(count * figures.yield) ? 'working' : 'lost';
    return {
      x0: scaled(x - width / 2),
      y0: scaled(y - height / 2),
      x1: scaled(x + width / 2),
      y1: scaled(y + height / 2),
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
  const bars = chip.design.parts.map(({ id: part }) => {
    const working = partYields[part];
    const label = partName(chip, part);
    const text = showLoss(working);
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
