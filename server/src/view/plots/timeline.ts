/// <reference lib="dom" />
import * as Plot from '@observablehq/plot';
import type { Timeline } from '../../analyses/figure';
import {
  axisScale,
  BACKGROUND,
  coloursOf,
  groupKeys,
  interactive,
  verticalRule,
  type Canvas,
  type Drawing,
} from './common';

const WIDTH = 620;
const MOST_HEIGHT = 560;
const MARGINS = { marginLeft: 110, marginRight: 14, marginTop: 18, marginBottom: 38 };

export function drawTimeline({ x, rows, groups, marked = [], bars, rule }: Timeline, canvas: Canvas): Drawing {
  type Bar = Timeline['bars'][0];
  const rowHeight = Math.min(22, MOST_HEIGHT / rows.length);
  const last = bars.reduce((most, { end }) => Math.max(most, end), rule?.at ?? 0) || 1;
  const pixels = ({ start, end }: Bar) => ((end - start) / last) * (WIDTH - MARGINS.marginLeft - MARGINS.marginRight);
  const labelled = rows.map((_, row) => row).filter((row) => row % Math.ceil(12 / rowHeight) === 0);
  const overlay = { y: 'row', pointerEvents: 'none' };
  const plot = Plot.plot({
    ...{ document: canvas.document, width: WIDTH, ...MARGINS, color: { type: 'identity' } },
    height: rowHeight * rows.length + MARGINS.marginTop + MARGINS.marginBottom,
    x: { ...axisScale(x), domain: [0, last], nice: false, inset: 0 },
    y: { axis: null, domain: [rows.length - 0.5, -0.5] },
    marks: [
      Plot.axisY(labelled, {
        label: null,
        tickSize: 0,
        text: (row: number) => rows[row],
        textOverflow: 'ellipsis',
        lineWidth: 9,
      }),
      Plot.rect(bars, {
        ...{ x1: 'start', x2: 'end', y1: ({ row }: Bar) => row - 0.45, y2: ({ row }: Bar) => row + 0.45 },
        fill: coloursOf(groups),
        stroke: BACKGROUND,
        strokeWidth: bars.length > 1500 ? 0.1 : 0.7,
        ...interactive(canvas),
      }),
      Plot.dot(
        bars.filter(({ group }) => marked.includes(group)),
        { ...overlay, x: 'start', dx: 3, r: 1.5, fill: 'black' },
      ),
      Plot.text(
        bars.filter((bar) => rowHeight >= 12 && bar.label && pixels(bar) > 6 * bar.label.length + 6),
        {
          ...overlay,
          x: ({ start, end }: Bar) => (start + end) / 2,
          text: 'label',
          fill: 'currentColor',
          stroke: BACKGROUND,
          strokeWidth: 2.5,
        },
      ),
      rule && verticalRule(rule),
    ],
  });
  return { plot, keys: groupKeys(canvas, groups, bars, marked) };
}
