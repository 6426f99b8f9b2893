/// <reference lib="dom" />
import * as Plot from '@observablehq/plot';
import type { Timeline } from '../../analyses/figure';
import {
  AXIS_MARGIN,
  axisScale,
  BACKGROUND,
  coloursOf,
  groupLegend,
  interactionsOf,
  LETTER_WIDTH,
  MANY_MARKS,
  verticalRule,
  type Canvas,
  type Drawing,
} from './common';

type Bar = Timeline['bars'][0];

const WIDTH = 620;
const MOST_ROW_HEIGHT = 22;
/** The height that a row needs for a label. */
const LABEL_HEIGHT = 12;
/** Half the height of a bar, in rows. */
const HALF_BAR = 0.45;
const MOST_HEIGHT = 560;
const MARGINS = { marginLeft: 110, marginRight: 14, marginTop: 18, marginBottom: AXIS_MARGIN };

export function drawTimeline({ x, rows, groups, marked = [], bars, rule }: Timeline, canvas: Canvas): Drawing {
  const rowHeight = Math.min(MOST_ROW_HEIGHT, MOST_HEIGHT / rows.length);
  const last = bars.reduce((most, { end }) => Math.max(most, end), rule?.at ?? 0) || 1;
  const widthOf = ({ start, end }: Bar) => ((end - start) / last) * (WIDTH - MARGINS.marginLeft - MARGINS.marginRight);
  const labelledRows = rows.map((_, row) => row).filter((row) => row % Math.ceil(LABEL_HEIGHT / rowHeight) === 0);
  const overlay = { y: 'row', pointerEvents: 'none' };
  const plot = Plot.plot({
    document: canvas.document,
    width: WIDTH,
    ...MARGINS,
    color: { type: 'identity' },
    height: rowHeight * rows.length + MARGINS.marginTop + MARGINS.marginBottom,
    x: { ...axisScale(x), domain: [0, last], nice: false, inset: 0 },
    y: { axis: null, domain: [rows.length - 0.5, -0.5] },
    marks: [
      Plot.axisY(labelledRows, {
        label: null,
        tickSize: 0,
        text: (row: number) => rows[row],
        textOverflow: 'ellipsis',
        lineWidth: 9,
      }),
      Plot.rect(bars, {
        x1: 'start',
        x2: 'end',
        y1: ({ row }: Bar) => row - HALF_BAR,
        y2: ({ row }: Bar) => row + HALF_BAR,
        fill: coloursOf(groups),
        stroke: BACKGROUND,
        strokeWidth: bars.length > MANY_MARKS ? 0.1 : 0.7,
        ...interactionsOf(canvas),
      }),
      Plot.dot(
        bars.filter(({ group }) => marked.includes(group)),
        { ...overlay, x: 'start', dx: 3, r: 1.5, fill: 'black' },
      ),
      Plot.text(
        bars.filter(
          (bar) => rowHeight >= LABEL_HEIGHT && bar.label && widthOf(bar) > LETTER_WIDTH * (bar.label.length + 1),
        ),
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
  return { plot, legend: groupLegend(canvas, groups, bars, marked) };
}
