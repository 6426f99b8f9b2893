/// <reference lib="dom" />
import * as Plot from '@observablehq/plot';
import type { Bars } from '../../analyses/figure';
import { COLOURS, interactive, WIDTH, type Canvas, type Drawing } from './common';

export function drawBars({ bars: all }: Bars, canvas: Canvas): Drawing {
  const plot = Plot.plot({
    ...{
      document: canvas.document,
      width: WIDTH,
      height: 26 * all.length + 8,
      marginTop: 4,
      marginBottom: 4,
      marginLeft: 120,
      marginRight: 130,
    },
    x: { axis: null, domain: [0, Math.max(1e-6, ...all.map(({ value }) => value))] },
    y: { axis: null, domain: all.map(({ label }) => label) },
    marks: [
      Plot.axisY({ label: null, tickSize: 0, textOverflow: 'ellipsis', lineWidth: 9.5 }),
      Plot.barX(all, { x: 'value', y: 'label', fill: COLOURS[0], ...interactive(canvas) }),
      Plot.text(all, { x: 'value', y: 'label', text: 'text', textAnchor: 'start', dx: 5, ...interactive(canvas) }),
      Plot.ruleX([0]),
    ],
  });
  return { plot };
}
