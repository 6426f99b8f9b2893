/// <reference lib="dom" />
import * as Plot from '@observablehq/plot';
import type { Tiles } from '../../analyses/figure';
import {
  BACKGROUND,
  coloursOf,
  groupKeys,
  heatColours,
  heatKey,
  interactive,
  type Canvas,
  type Drawing,
} from './common';

export function drawTiles(
  { tiles: all, groups, marked = [], labels = [], round, heatScale }: Tiles,
  canvas: Canvas,
): Drawing {
  const groupColour = coloursOf(groups);
  const heatColour = Plot.scale({ color: heatColours(heatScale) });
  const corners = { x1: 'x0', y1: 'y0', x2: 'x1', y2: 'y1' };
  const middle = {
    x: ({ x0, x1 }: Tiles['tiles'][0]) => (x0 + x1) / 2,
    y: ({ y0, y1 }: Tiles['tiles'][0]) => (y0 + y1) / 2,
  };
  const side = 300;
  const roomy = labels.filter(
    ({ x0, y0, x1, y1, text }) => (x1 - x0) * side > 6 * text.length && (y1 - y0) * side > 14,
  );
  const plot = Plot.plot({
    ...{ document: canvas.document, width: side, height: side, margin: 2, axis: null },
    ...{ x: { domain: [0, 1] }, y: { domain: [1, 0] }, color: { type: 'identity' } },
    marks: [
      round ? Plot.dot([[0.5, 0.5]], { r: side / 2 - 2, stroke: 'currentColor' }) : null,
      Plot.rect(all, {
        ...corners,
        fill: (tile: Tiles['tiles'][0]) =>
          tile.heat === undefined ? groupColour(tile) : (heatColour.apply(tile.heat) as string),
        stroke: BACKGROUND,
        strokeWidth: all.length > 1500 ? 0.2 : 0.7,
        ...interactive(canvas),
      }),
      Plot.dot(
        all.filter(({ group }) => marked.includes(group)),
        { ...middle, r: all.length > 1500 ? 0.6 : 1.5, fill: 'black', pointerEvents: 'none' },
      ),
      Plot.text(roomy, {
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
  const plain = all.filter(({ heat }) => heat === undefined);
  return {
    plot,
    keys: [...groupKeys(canvas, groups, plain, marked), ...(heatScale ? [heatKey(canvas, heatScale)] : [])],
  };
}
