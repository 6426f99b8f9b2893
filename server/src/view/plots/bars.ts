/// <reference lib="dom" />
import * as Plot from '@observablehq/plot';
import type { Bars } from '../../analyses/figure';
import { COLOURS, interactionsOf, WIDTH, type Canvas, type Drawing } from './common';

const ROW_HEIGHT = 26;
const MARGINS = { marginTop: 4, marginBottom: 4, marginLeft: 120, marginRight: 130 };
/** The least length of the axis, since bars that are all 0 would leave it none. */
const SHORTEST_AXIS = 1e-6;

export function drawBars({ bars }: Bars, canvas: Canvas): Drawing {
  const plot = Plot.plot({
    document: canvas.document,
    width: WIDTH,
    height: ROW_HEIGHT * bars.length + MARGINS.marginTop + MARGINS.marginBottom,
    ...MARGINS,
    x: { axis: null, domain: [0, Math.max(SHORTEST_AXIS, ...bars.map(({ value }) => value))] },
    y: { axis: null, domain: bars.map(({ label }) => label) },
    marks: [
      Plot.axisY({ label: null, tickSize: 0, textOverflow: 'ellipsis', lineWidth: 9.5 }),
      Plot.barX(bars, { x: 'value', y: 'label', fill: COLOURS[0], ...interactionsOf(canvas) }),
      Plot.text(bars, { x: 'value', y: 'label', text: 'text', textAnchor: 'start', dx: 5, ...interactionsOf(canvas) }),
      Plot.ruleX([0]),
    ],
  });
  return { plot };
}
