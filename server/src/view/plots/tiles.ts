/// <reference lib="dom" />
import * as Plot from '@observablehq/plot';
import type { Tiles } from '../../analyses/figure';
import {
  BACKGROUND,
  coloursOf,
  groupLegend,
  heatColours,
  heatLegend,
  interactionsOf,
  LETTER_WIDTH,
  MANY_MARKS,
  type Canvas,
  type Drawing,
} from './common';

type Tile = Tiles['tiles'][0];

const SIDE = 300;
const FAINT_OPACITY = 0.3;
/** The height that a tile needs for a label. */
const LABEL_HEIGHT = 14;

export function drawTiles(
  { tiles, groups, marked = [], faint = [], labels = [], round, heatScale }: Tiles,
  canvas: Canvas,
): Drawing {
  const groupColour = coloursOf(groups);
  const heatColour = Plot.scale({ color: heatColours(heatScale) });
  const corners = { x1: 'x0', y1: 'y0', x2: 'x1', y2: 'y1' };
  const middle = {
    x: ({ x0, x1 }: Tile) => (x0 + x1) / 2,
    y: ({ y0, y1 }: Tile) => (y0 + y1) / 2,
  };
  const fittingLabels = labels.filter(
    ({ x0, y0, x1, y1, text }) => (x1 - x0) * SIDE > LETTER_WIDTH * text.length && (y1 - y0) * SIDE > LABEL_HEIGHT,
  );
  const plot = Plot.plot({
    document: canvas.document,
    width: SIDE,
    height: SIDE,
    margin: 2,
    axis: null,
    x: { domain: [0, 1] },
    y: { domain: [1, 0] },
    color: { type: 'identity' },
    marks: [
      round ? Plot.dot([[0.5, 0.5]], { r: SIDE / 2 - 2, stroke: 'currentColor' }) : null,
      Plot.rect(tiles, {
        ...corners,
        fill: (tile: Tile) => (tile.heat === undefined ? groupColour(tile) : (heatColour.apply(tile.heat) as string)),
        fillOpacity: faint.length > 0 ? ({ group }: Tile) => (faint.includes(group) ? FAINT_OPACITY : 1) : undefined,
        stroke: BACKGROUND,
        strokeWidth: tiles.length > MANY_MARKS ? 0.2 : 0.7,
        ...interactionsOf(canvas),
      }),
      Plot.dot(
        tiles.filter(({ group }) => marked.includes(group)),
        { ...middle, r: tiles.length > MANY_MARKS ? 0.6 : 1.5, fill: 'black', pointerEvents: 'none' },
      ),
      Plot.text(fittingLabels, {
        ...middle,
        text: 'text',
        fill: 'currentColor',
        stroke: BACKGROUND,
        strokeWidth: 4,
        fontSize: 13,
        pointerEvents: 'none',
      }),
    ],
  });
  const unheated = tiles.filter(({ heat }) => heat === undefined);
  return {
    plot,
    legend: [...groupLegend(canvas, groups, unheated, marked), ...(heatScale ? [heatLegend(canvas, heatScale)] : [])],
  };
}
