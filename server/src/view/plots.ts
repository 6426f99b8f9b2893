/// <reference lib="dom" />
// The one renderer of figures, for the panel and for reports. All text goes in as text, never as markup.
import * as Plot from '@observablehq/plot';
import type { Action, Bars, Figure, Lines, Mark, Network, Tiles } from '../analyses/figure';

export interface Canvas {
  document: Document;
  /** Gives the link that stands for an action. Without it nothing can be clicked. */
  linkTo?: (action: Action) => string;
}

/** The palette of Okabe and Ito (2008), which readers with any kind of colour blindness can tell apart. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7'];
const ALARM = '#d55e00';
const BACKGROUND = 'var(--background)';
const WIDTH = 420;

export function drawFigure(figure: Figure, canvas: Canvas): Element {
  const { document } = canvas;
  const element = document.createElement('figure');
  const add = (tag: string, text: string) => (element.appendChild(document.createElement(tag)).textContent = text);
  add('h3', figure.title);
  const { plot, keys = [] } = drawBody(figure, canvas);
  if (keys.length > 0) element.appendChild(document.createElement('div')).append(...keys);
  plot.setAttribute('role', 'group');
  plot.setAttribute('aria-label', figure.title);
  element.append(plot);
  if (figure.caption) add('figcaption', figure.caption);
  // The page's own sheet does the styling, as its security policy allows no other.
  for (const style of element.querySelectorAll('style')) style.remove();
  return element;
}

interface Drawing {
  plot: Element;
  keys?: Element[];
}

function drawBody(figure: Figure, canvas: Canvas): Drawing {
  if (figure.type === 'tiles') return tiles(figure, canvas);
  if (figure.type === 'bars') return bars(figure, canvas);
  return figure.type === 'lines' ? lines(figure, canvas) : network(figure, canvas);
}

function interactive({ linkTo }: Canvas) {
  const tip = ({ tip: text }: Mark) => text || undefined;
  return { title: tip, ariaLabel: tip, href: linkTo && (({ action }: Mark) => (action ? linkTo(action) : '')) };
}

/** One entry of a legend. */
function key({ document }: Canvas, text: string, options: Plot.DotOptions): Element {
  const entry = document.createElement('span');
  entry.className = 'key';
  entry.append(
    Plot.plot({
      document,
      width: 16,
      height: 16,
      margin: 0,
      marks: [Plot.dot([0], { r: 5, frameAnchor: 'middle', ...options })],
    }),
    text,
  );
  return entry;
}

function tiles({ tiles: all, groups, marked = [], labels = [], round }: Tiles, canvas: Canvas): Drawing {
  const colour = (group: string) => COLOURS[groups.indexOf(group)];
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
        fill: ({ group }: Tiles['tiles'][0]) => colour(group),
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
  const present = groups.filter((group) => all.some((tile) => tile.group === group));
  return {
    plot,
    keys: present.map((group) =>
      key(canvas, marked.includes(group) ? `${group} (dotted)` : group, { symbol: 'square', fill: colour(group) }),
    ),
  };
}

function bars({ bars: all }: Bars, canvas: Canvas): Drawing {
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

const SYMBOLS = ['circle', 'square', 'triangle', 'diamond'] as const;

function lines({ x, y, series, rule }: Lines, canvas: Canvas): Drawing {
  const scale = ({ label, log, whole }: Lines['x']): Plot.ScaleOptions => {
    const tickFormat = (value: number) =>
      whole && !Number.isInteger(value) ? '' : String(Number(value.toPrecision(3)));
    const sparse = (value: number) => (/^[1235]e/.test(value.toExponential()) ? tickFormat(value) : '');
    return {
      label,
      labelArrow: 'none',
      grid: true,
      nice: !log,
      inset: 8,
      type: log ? 'log' : 'linear',
      tickFormat: log ? sparse : tickFormat,
      ticks: log ? 10 : 6,
    };
  };
  const ruled = { strokeDasharray: '4 3' };
  const plot = Plot.plot({
    ...{
      document: canvas.document,
      width: WIDTH,
      height: 270,
      marginLeft: 50,
      marginTop: 28,
      marginBottom: 38,
      x: scale(x),
      y: { ...scale(y), insetBottom: 22 },
    },
    marks: [
      rule?.axis === 'x'
        ? [
            Plot.ruleX([rule.at], ruled),
            Plot.text([rule], { x: 'at', text: 'label', frameAnchor: 'top', textAnchor: 'end', dx: -4 }),
          ]
        : null,
      rule?.axis === 'y'
        ? [Plot.ruleY([rule.at], ruled), Plot.text([rule], { y: 'at', text: 'label', frameAnchor: 'right', dy: -8 })]
        : null,
      series.map(({ points }, index) => Plot.line(points, { x: 'x', y: 'y', stroke: COLOURS[index] })),
      series
        .map(({ points }, index) =>
          Plot.dot(points, {
            x: 'x',
            y: 'y',
            r: 4,
            fill: COLOURS[index],
            symbol: SYMBOLS[index],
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
    keys: series.map(({ name }, index) => key(canvas, name, { fill: COLOURS[index], symbol: SYMBOLS[index] })),
  };
}

function network({ nodes, links, heatScale, highlight }: Network, canvas: Canvas): Drawing {
  const { document } = canvas;
  const extent = (values: number[]) =>
    values.reduce(
      ([low, high], value) => [Math.min(low, value - 0.6), Math.max(high, value + 0.6)],
      [Infinity, -Infinity],
    );
  const [across, down] = [extent(nodes.map(({ x }) => x)), extent(nodes.map(({ y }) => y))];
  const unit = Math.min(80, (nodes.length > 400 ? 640 : WIDTH) / Math.max(across[1] - across[0], down[1] - down[0]));
  const radius = Math.max(1, Math.min(14, unit * 0.24));
  const ends = {
    ...{ x1: ({ from }: { from: number }) => nodes[from].x, y1: ({ from }: { from: number }) => nodes[from].y },
    ...{ x2: ({ to }: { to: number }) => nodes[to].x, y2: ({ to }: { to: number }) => nodes[to].y },
  };
  const thickness = Math.max(1.5, Math.min(7, unit * (unit < 20 ? 0.7 : 0.2)));
  // Width repeats what colour says. The scale stops short of viridis's darkest, which a dark theme would swallow.
  const heated = {
    stroke: 'heat',
    strokeWidth: ({ heat = 0, bent }: Network['links'][0]) =>
      (bent ? 0.35 : 1) * thickness * (0.3 + (0.7 * heat) / (heatScale?.most ?? 1)),
  };
  const color: Plot.ScaleOptions = {
    scheme: 'viridis',
    range: [0.25, 0.95],
    domain: [0, heatScale?.most ?? 1],
    label: heatScale?.label,
  };
  const isHot = ({ heat }: Network['links'][0]) => heatScale !== undefined && heat !== undefined;
  const strokes = (some: Network['links'], style: Plot.ArrowOptions) =>
    [false, true].flatMap((bent) =>
      [false, true].map((oneWay) => {
        const alike = some.filter((link) => Boolean(link.bent) === bent && Boolean(link.oneWay) === oneWay);
        return Plot.arrow(alike, {
          ...ends,
          bend: bent ? 14 : oneWay ? 10 : 0,
          headLength: oneWay ? 4 : 0,
          inset: oneWay ? radius + 2 : 0,
          ...style,
          ...interactive(canvas),
        });
      }),
    );
  const [dead, alive] = [true, false].map((wanted) => nodes.filter(({ state }) => (state === 'dead') === wanted));
  const at = { x: 'x', y: 'y' };
  const cycle = (highlight?.arrows ?? []).map(([from, to]) => ({ from, to }));
  const plot = Plot.plot({
    ...{ document, width: unit * (across[1] - across[0]), height: unit * (down[1] - down[0]), margin: 0, axis: null },
    ...{ x: { domain: across }, y: { domain: down.toReversed() }, color },
    marks: [
      strokes(
        links.filter(({ dead: gone }) => gone),
        { stroke: 'currentColor', strokeOpacity: 0.6, strokeDasharray: '2 3' },
      ),
      strokes(
        links.filter((link) => !link.dead && !isHot(link)),
        { stroke: 'currentColor', strokeOpacity: 0.35 },
      ),
      strokes(links.filter(isHot), heated),
      Plot.dot(unit < 20 ? [] : alive.filter(({ state }) => !state), {
        ...at,
        r: radius,
        fill: BACKGROUND,
        stroke: 'currentColor',
        strokeWidth: Math.min(1, unit / 30),
        ...interactive(canvas),
      }),
      Plot.dot(
        alive.filter(({ state }) => state),
        {
          ...at,
          r: radius,
          fill: BACKGROUND,
          stroke: COLOURS[1],
          strokeWidth: Math.min(2.5, unit / 12),
          ...interactive(canvas),
        },
      ),
      Plot.dot(dead, {
        ...at,
        r: Math.max(5, radius * 0.7),
        symbol: 'times',
        stroke: ALARM,
        strokeWidth: 3,
        ...interactive(canvas),
      }),
      Plot.arrow(cycle, {
        ...ends,
        stroke: ALARM,
        strokeWidth: 2.5,
        bend: 25,
        inset: radius,
        headLength: 6,
        pointerEvents: 'none',
      }),
      unit < 36
        ? null
        : Plot.text(alive, {
            ...at,
            text: 'label',
            fill: 'currentColor',
            stroke: BACKGROUND,
            fontSize: 11,
            lineWidth: unit / 12,
            textOverflow: 'ellipsis',
            pointerEvents: 'none',
          }),
    ],
  });
  const keys = [
    ...(dead.length > 0 || links.some((link) => link.dead)
      ? [key(canvas, 'dead', { symbol: 'times', stroke: ALARM, strokeWidth: 2 })]
      : []),
    ...(highlight ? [key(canvas, `${highlight.label} (arrows)`, { symbol: 'triangle', fill: ALARM })] : []),
    ...(heatScale ? [heatKey(canvas, heatScale, color)] : []),
  ];
  return { plot, keys };
}

/** Plot's own ramp needs a canvas, which a report has not. */
function heatKey(
  { document }: Canvas,
  { label, most }: { label: string; most: number },
  color: Plot.ScaleOptions,
): Element {
  const steps = Array.from({ length: 40 }, (_, step) => (most * step) / 40);
  return Plot.plot({
    ...{ document, width: 260, height: 44, marginTop: 2, marginBottom: 32, marginLeft: 8, color },
    x: { label, labelArrow: 'none', labelAnchor: 'left', ticks: 4 },
    marks: [Plot.rect(steps, { x1: Plot.identity, x2: (step: number) => step + most / 39, fill: Plot.identity })],
  });
}
