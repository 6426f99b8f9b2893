// A product's carriers and dies, to scale by area.
import { hierarchy, treemap, treemapSquarify } from 'd3-hierarchy';
import { largest, sumOf, upTo } from '../../../engine/math/numbers';
import type { CatalogueEntry } from '../../../engine/product/design';
import { showArea } from '../../../language/display';
import { spanOf } from '../../../syntax/text';
import type { Figure, Rectangle, Tiles } from '../../figure';
import { carrierLevels } from '../carrier/schema';
import { diesSchema, type DiesBlock } from './schema';
import type { Product } from './tasks';

type Tile = Tiles['tiles'][0];

/** More units of one set are drawn as one tile. */
const MOST_UNITS = 200;

const GROUPS = {
  chip: 'chips',
  component: 'bought parts',
  product: 'stacks',
  spare: 'spares',
  upper: 'carrier',
  lower: 'lower carrier',
};

interface Piece {
  area: number;
  group: string;
  dies: DiesBlock;
}

export function packageFigure(product: Product): Figure {
  const { block, assembly } = product;
  const { steps } = assembly;
  const [first] = steps;
  const pieces = piecesOf(product);
  const isStacked = first.carrier.layout !== 'side_by_side';
  const whole = largest([first.coveredArea, ...steps.map(({ area }) => area)]);
  const centred = (area: number): Rectangle => {
    const half = Math.sqrt(area / whole) / 2;
    return { x0: 0.5 - half, y0: 0.5 - half, x1: 0.5 + half, y1: 0.5 + half };
  };
  const base = block.get('base');
  const carriers = carrierLevels(block.get('carrier')).map((carrier, at): Tile => {
    const isBase = base && at === 0;
    return {
      ...centred(steps[at].area),
      group: at % 2 === 0 ? GROUPS.upper : GROUPS.lower,
      tip: `${isBase ? `${base.name}, the base` : carrier.name}: ${showArea(steps[at].area)}`,
      action: { reveal: spanOf(block.spanOf(isBase ? 'base' : 'carrier')) },
    };
  });
  const placed = isStacked
    ? pieces.toSorted((a, b) => b.area - a.area).map((piece) => ({ piece, ...centred(piece.area) }))
    : sideBySide(pieces, centred(sumOf(pieces, ({ area }) => area)));
  const tiles = placed.map(({ piece: { area, group, dies }, ...corners }): Tile => ({
    ...corners,
    group,
    tip: `${dies.name}: ${showArea(area)}${group === GROUPS.spare ? ', spare' : ''}`,
    action: { reveal: spanOf(dies.place.span) },
  }));
  const labels = (isStacked ? placed.slice(-1) : placed).map(({ piece, ...corners }) => ({
    ...corners,
    text: piece.dies.name,
  }));
  const hidden = block.children(diesSchema).some((dies) => dies.get('buried')) ? ' Buried dies are not shown.' : '';
  return {
    type: 'tiles',
    title: 'Package',
    caption: `${showArea(assembly.supply.area)}, to scale by area${isStacked ? ', seen from above' : ''}. It is not a floorplan.${hidden}`,
    groups: [GROUPS.chip, GROUPS.spare, GROUPS.component, GROUPS.product, GROUPS.upper, GROUPS.lower],
    marked: [GROUPS.spare],
    faint: [GROUPS.upper, GROUPS.lower],
    tiles: [...carriers.toReversed(), ...tiles],
    labels,
  };
}

function piecesOf({ block, assembly }: Product): Piece[] {
  const { loads, carrier } = assembly.steps[0];
  return block.children(diesSchema).flatMap((dies, at) => {
    const { area } = loads[at].supply;
    const group = GROUPS[dies.get('type').schema.kind as CatalogueEntry['kind']];
    const units = (count: number, own: string): Piece[] =>
      count > MOST_UNITS
        ? [{ area: count * area, group: own, dies }]
        : upTo(count).map(() => ({ area, group: own, dies }));
    if (dies.get('buried')) return [];
    if (carrier.layout !== 'side_by_side') return units(1, group);
    return [...units(dies.get('count'), group), ...units(dies.get('spares'), GROUPS.spare)];
  });
}

function sideBySide(pieces: Piece[], room: Rectangle): (Rectangle & { piece: Piece })[] {
  const side = room.x1 - room.x0;
  const root = hierarchy<{ piece?: Piece; children?: { piece: Piece }[] }>({
    children: pieces.map((piece) => ({ piece })),
  });
  const laidOut = treemap<typeof root.data>().tile(treemapSquarify.ratio(1)).size([side, side])(
    root.sum(({ piece }) => piece?.area ?? 0),
  );
  return laidOut
    .leaves()
    .flatMap(({ x0, y0, x1, y1, data: { piece } }) =>
      piece ? [{ piece, x0: room.x0 + x0, y0: room.y0 + y0, x1: room.x0 + x1, y1: room.y0 + y1 }] : [],
    );
}
