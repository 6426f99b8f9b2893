/// <reference lib="dom" />
import * as Plot from '@observablehq/plot';
import type { Lines } from '../../analyses/figure';
import {
  AXIS_MARGIN,
  axisScale,
  COLOURS,
  DASHED,
  interactionsOf,
  legendEntry,
  verticalRule,
  WIDTH,
  type Canvas,
  type Drawing,
} from './common';

const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'star', 'cross', 'wye'] as const;

/** The least ratio of the values on a logarithmic axis. Over a narrower range it would have no labelled tick. */
const LEAST_LOG_RANGE = 4;

export function drawLines({ series, rule, ...axes }: Lines, canvas: Canvas): Drawing {
  const scaleOf = (field: 'x' | 'y') => {
    const values = series.flatMap(({ points }) => points.map((point) => point[field]));
    const least = values.reduce((all, value) => Math.min(all, value), Infinity);
    const suitsLog = least > 0 && values.some((value) => value > LEAST_LOG_RANGE * least);
    return axisScale({ ...axes[field], log: axes[field].log && suitsLog });
  };
  // Faint series take no colour from the others.
  const strong = series.filter(({ faint }) => !faint);
  const styles = series.map((one) => {
    const index = strong.indexOf(one);
    return one.faint
      ? { r: 2, fill: 'currentColor', fillOpacity: 0.35 }
      : { r: 4, fill: COLOURS[index % COLOURS.length], symbol: SYMBOLS[index % SYMBOLS.length] };
  });
  const plot = Plot.plot({
    document: canvas.document,
    width: WIDTH,
    height: 270,
    marginLeft: 50,
    marginTop: 28,
    marginBottom: AXIS_MARGIN,
    x: scaleOf('x'),
    y: { ...scaleOf('y'), insetBottom: 22 },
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
            ...interactionsOf(canvas),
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
    legend: series.map(({ name }, index) => legendEntry(canvas, name, styles[index])),
  };
}
