/// <reference lib="dom" />
// What the kinds of figure share: colours, axes, legends and clicks.
import * as Plot from '@observablehq/plot';
import type { Action, Axis, HeatScale, Mark } from '../../analyses/figure';

export interface Canvas {
  document: Document;
  /** Gives the link that stands for an action. Without it nothing can be clicked. */
  linkTo?: (action: Action) => string;
}

export interface Drawing {
  plot: Element;
  legend?: Element[];
}

/** The palette of Okabe and Ito (2008), which readers with any kind of colour blindness can tell apart; grey for its black. */
export const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#f0e442', '#d55e00', '#999999'];
export const ALARM = '#d55e00';
export const BACKGROUND = 'var(--background)';
export const WIDTH = 420;

/** The margin below a plot, which holds its axis and that axis's label. All lengths are in pixels. */
export const AXIS_MARGIN = 38;
/** The mean width of a letter, by which a label is judged to fit. A report is drawn where no text can be measured. */
export const LETTER_WIDTH = 6;
/** More marks than this get thinner outlines, which would otherwise hide their colours. */
export const MANY_MARKS = 1500;

/** The steps of colour in the legend of a heat scale. */
const RAMP_STEPS = 40;

/** Gives the colour of each member of some groups. */
export function coloursOf(groups: readonly string[]): (member: { group?: string }) => string {
  const colours = new Map(groups.map((group, index) => [group, COLOURS[index % COLOURS.length]]));
  return ({ group = '' }) => colours.get(group) ?? COLOURS[0];
}

/** The channels of Plot that give each mark its tooltip and its link. */
export function interactionsOf({ linkTo }: Canvas) {
  const tip = ({ tip: text }: Mark) => text || undefined;
  return { title: tip, ariaLabel: tip, href: linkTo && (({ action }: Mark) => (action ? linkTo(action) : '')) };
}

/** One entry of a legend. */
export function legendEntry({ document }: Canvas, text: string, options: Plot.DotOptions): Element {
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

/** The legend of the groups that have members, unless their colours repeat. */
export function groupLegend(
  canvas: Canvas,
  groups: string[],
  members: { group?: string }[],
  marked: string[] = [],
): Element[] {
  const colour = coloursOf(groups);
  const present = new Set(members.map(({ group }) => group));
  return (groups.length > COLOURS.length ? [] : groups)
    .filter((group) => present.has(group))
    .map((group) =>
      legendEntry(canvas, marked.includes(group) ? `${group} (dotted)` : group, {
        symbol: 'square',
        fill: colour({ group }),
      }),
    );
}

export function axisScale({ label, log, whole }: Axis): Plot.ScaleOptions {
  const tickFormat = (value: number) =>
    whole && !Number.isInteger(value) ? '' : String(Number(value.toPrecision(log ? 3 : 6)));
  const logTickFormat = (value: number) => (/^[1235]e/.test(value.toExponential()) ? tickFormat(value) : '');
  return {
    label,
    labelArrow: 'none',
    grid: true,
    nice: !log,
    inset: 8,
    type: log ? 'log' : 'linear',
    tickFormat: log ? logTickFormat : tickFormat,
    ticks: log ? 10 : 6,
  };
}

export const DASHED = { strokeDasharray: '4 3' };

export const verticalRule = (rule: { at: number; label: string }): Plot.Markish => [
  Plot.ruleX([rule.at], DASHED),
  Plot.text([rule], { x: 'at', text: 'label', frameAnchor: 'top', dy: -12 }),
];

/** The colour scale of heat. It stops short of viridis's darkest, which a dark theme would swallow. */
export function heatColours({ label, least = 0, most }: HeatScale = { label: '', most: 1 }): Plot.ScaleOptions {
  return { type: 'linear', scheme: 'viridis', range: [0.25, 0.95], domain: [least, most], label };
}

/** The legend of a heat scale. Plot's own needs a canvas, which a report has not. */
export function heatLegend({ document }: Canvas, scale: HeatScale): Element {
  const { label, least = 0, most } = scale;
  const steps = Array.from({ length: RAMP_STEPS }, (_, step) => least + ((most - least) * step) / RAMP_STEPS);
  return Plot.plot({
    document,
    width: 260,
    height: 44,
    marginTop: 2,
    marginBottom: 32,
    marginLeft: 8,
    color: heatColours(scale),
    x: { label, labelArrow: 'none', labelAnchor: 'left', ticks: 4 },
    marks: [
      Plot.rect(steps, {
        x1: Plot.identity,
        x2: (step: number) => step + (most - least) / (RAMP_STEPS - 1),
        fill: Plot.identity,
      }),
    ],
  });
}
