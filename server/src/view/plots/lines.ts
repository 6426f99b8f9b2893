/// <reference lib="dom" />
import * as Plot from '@observablehq/plot';
import type { Lines } from '../../analyses/figure';
import { axisScale, COLOURS, DASHED, interactive, key, verticalRule, WIDTH, type Canvas, type Drawing } from './common';

const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'star', 'cross', 'wye'] as const;

export function drawLines({ series, rule, ...axes }: Lines, canvas: Canvas): Drawing {
  // Over a narrow range a logarithmic axis would have no labelled tick.
  const [x, y] = (['x', 'y'] as const).map((field) => {
    const values = series.flatMap(({ points }) => points.map((point) => point[field]));
    const least = values.reduce((all, value) => Math.min(all, value), Infinity);
    return { ...axes[field], log: axes[field].log && least > 0 && values.some((value) => value > 4 * least) };
  });
  // Faint series take no colour from the others.
  const strong = series.filter(({ faint }) => !faint);
  const styles = series.map((one) => {
    const index = strong.indexOf(one);
    return one.faint
      ? { r: 2, fill: 'currentColor', fillOpacity: 0.35 }
      : { r: 4, fill: COLOURS[index % COLOURS.length], symbol: SYMBOLS[index % SYMBOLS.length] };
  });
  const plot = Plot.plot({
    ...{
      document: canvas.document,
      width: WIDTH,
      height: 270,
      marginLeft: 50,
      marginTop: 28,
      marginBottom: 38,
      x: axisScale(x),
      y: { ...axisScale(y), insetBottom: 22 },
    },
    marks: [
      rule?.axis === 'x' ? verticalRule(rule) : null,
      rule?.axis === 'y'
        ? [Plot.ruleY([rule.at], DASHED), Plot.text([rule], { y: 'at', text: 'label', frameAnchor: 'right', dy: -8 })]
        : null,
      series.map(({ points, scattered }, index) =>
        scattered ? null : Plot.line(points, { x: 'x', y: 'y', stroke: styles[index].fill }),
      ),
      series
        .map(({ points }, index) =>
          Plot.dot(points, {
            x: 'x',
            y: 'y',
            ...styles[index],
            ...interactive(canvas),
          }),
        )
        .reverse(),
      series.map(({ points }) =>
        Plot.text(points, { x: 'x', y: 'y', text: 'label', dy: 13, fontSize: 10, pointerEvents: 'none' }),
      ),
    ],
  });
  return {
    plot,
    keys: series.map(({ name }, index) => key(canvas, name, styles[index])),
  };
}
