/// <reference lib="dom" />
import * as Plot from '@observablehq/plot';
import type { Network } from '../../analyses/figure';
import {
  ALARM,
  BACKGROUND,
  COLOURS,
  coloursOf,
  groupLegend,
  heatColours,
  heatLegend,
  interactionsOf,
  legendEntry,
  type Canvas,
  type Drawing,
} from './common';
import type { Point } from './labels';
import { layoutOf, LEAST_UNIT, type NetworkLayout, type NetworkNode } from './network-layout';

type Link = Network['links'][0];

const LETTERING = { fill: 'currentColor', stroke: BACKGROUND, fontSize: 11, pointerEvents: 'none' };
const POSITION = { x: 'x', y: 'y' };

/** The angles by which arrows curve, in degrees. One-way links curve so that the two directions stay apart. */
const BENDS = { bent: 14, oneWay: 10, highlight: 25 };

/** The width of the hottest link: its limits in pixels, and its share of the unit without and with nodes drawn. */
const HOT_WIDTH = { least: 1.5, most: 7, withoutNodes: 0.7, withNodes: 0.2 };
/** The shares of that width that every link has, that its heat adds, and that a bent link keeps. */
const WIDTH_SHARES = { cold: 0.3, heat: 0.7, bent: 0.35 };

/** The radius of a large node and of the cross on a dead one, relative to that of a plain node. */
const RADIUS_FACTORS = { large: 1.6, dead: 0.7 };

export function drawNetwork(network: Network, canvas: Canvas): Drawing {
  const layout = layoutOf(network);
  const { unit, xDomain, yDomain } = layout;
  const plot = Plot.plot({
    document: canvas.document,
    width: unit * (xDomain[1] - xDomain[0]),
    height: unit * (yDomain[1] - yDomain[0]),
    margin: 0,
    axis: null,
    x: { domain: xDomain },
    y: { domain: yDomain.toReversed() },
    color: heatColours(network.heatScale),
    marks: [
      linkMarks(network, layout, canvas),
      nodeMarks(network, layout, canvas),
      highlightMark(network, layout),
      labelMarks(network, layout),
    ],
  });
  return { plot, legend: legendOf(network, canvas) };
}

function linkMarks({ nodes, links, groups = [], heatScale }: Network, { unit, radius }: NetworkLayout, canvas: Canvas) {
  // Plot takes one bend and one head for a whole mark.
  const arrows = (some: Link[], style: Plot.ArrowOptions) =>
    [false, true].flatMap((bent) =>
      [false, true].map((oneWay) => {
        const alike = some.filter((link) => Boolean(link.bent) === bent && Boolean(link.oneWay) === oneWay);
        const usualBend = oneWay ? BENDS.oneWay : 0;
        return Plot.arrow(alike, {
          ...endsAmong(nodes),
          bend: bent ? BENDS.bent : usualBend,
          headLength: oneWay ? 4 : 0,
          inset: oneWay ? radius + 2 : 0,
          ...style,
          ...interactionsOf(canvas),
        });
      }),
    );
  const share = unit < LEAST_UNIT.nodes ? HOT_WIDTH.withoutNodes : HOT_WIDTH.withNodes;
  const hotWidth = Math.max(HOT_WIDTH.least, Math.min(HOT_WIDTH.most, unit * share));
  // Width repeats what colour says.
  const widthOf = ({ heat = 0, bent }: Link) =>
    (bent ? WIDTH_SHARES.bent : 1) *
    hotWidth *
    (WIDTH_SHARES.cold + (WIDTH_SHARES.heat * heat) / (heatScale?.most ?? 1));
  const hasHeat = ({ heat }: Link) => heatScale !== undefined && heat !== undefined;
  const dead = links.filter((link) => link.dead);
  const unheated = links.filter((link) => !link.dead && !hasHeat(link));
  const plain = unheated.filter(({ group }) => group === undefined);
  return [
    arrows(dead, { stroke: 'currentColor', strokeOpacity: 0.6, strokeDasharray: '2 3' }),
    arrows(plain, { stroke: 'currentColor', strokeOpacity: 0.35 }),
    arrows(links.filter(hasHeat), { stroke: 'heat', strokeWidth: widthOf }),
    byColour(unheated, groups).map(({ colour, members }) =>
      arrows(members, { stroke: colour, strokeWidth: Math.min(2, unit / 15) }),
    ),
  ];
}

function nodeMarks({ nodes, groups = [] }: Network, { unit, radius }: NetworkLayout, canvas: Canvas) {
  const dots = (some: NetworkNode[], style: Plot.DotOptions) =>
    Plot.dot(some, { ...POSITION, ...style, ...interactionsOf(canvas) });
  const live = nodes.filter(isLive);
  const dead = nodes.filter((node) => !isLive(node));
  const ungrouped = live.filter(({ group }) => group === undefined);
  const plain = unit < LEAST_UNIT.nodes ? [] : ungrouped.filter(({ state }) => !state);
  const marked = ungrouped.filter(({ state }) => state);
  const filledRadius = Math.max(2, radius);
  return [
    byColour(live, groups).map(({ colour, members }) => {
      const small = members.filter((node) => !node.large);
      const large = members.filter((node) => node.large);
      return [
        dots(small, { fill: colour, r: filledRadius }),
        dots(large, { fill: colour, r: filledRadius * RADIUS_FACTORS.large, stroke: 'currentColor' }),
      ];
    }),
    dots(plain, { r: radius, fill: BACKGROUND, stroke: 'currentColor', strokeWidth: Math.min(1, unit / 30) }),
    dots(marked, { r: radius, fill: BACKGROUND, stroke: COLOURS[1], strokeWidth: Math.min(2.5, unit / 12) }),
    dots(dead, { r: Math.max(5, radius * RADIUS_FACTORS.dead), symbol: 'times', stroke: ALARM, strokeWidth: 3 }),
  ];
}

function highlightMark({ nodes, highlight }: Network, { radius }: NetworkLayout) {
  const arrows = (highlight?.arrows ?? []).map(([from, to]) => ({ from, to }));
  return Plot.arrow(arrows, {
    ...endsAmong(nodes),
    stroke: ALARM,
    strokeWidth: 2.5,
    bend: BENDS.highlight,
    inset: radius,
    headLength: 6,
    pointerEvents: 'none',
  });
}

function labelMarks({ nodes }: Network, { unit, names, isNamedBeside }: NetworkLayout) {
  const leastUnit = names.length > 0 ? LEAST_UNIT.names : LEAST_UNIT.labels;
  const labelled = unit < leastUnit ? [] : nodes.filter((node) => isLive(node) && !isNamedBeside(node));
  return [
    Plot.text(labelled, { ...POSITION, ...LETTERING, text: 'label', lineWidth: unit / 12, textOverflow: 'ellipsis' }),
    Plot.text(names, { ...LETTERING, x: ({ x }: Point) => x / unit, y: ({ y }: Point) => y / unit, text: 'text' }),
  ];
}

function legendOf({ nodes, links, groups = [], heatScale, highlight }: Network, canvas: Canvas): Element[] {
  const entries = groupLegend(canvas, groups, [...nodes.filter(isLive), ...links]);
  if (!nodes.every(isLive) || links.some(({ dead }) => dead))
    entries.push(legendEntry(canvas, 'dead', { symbol: 'times', stroke: ALARM, strokeWidth: 2 }));
  if (highlight) entries.push(legendEntry(canvas, `${highlight.label} (arrows)`, { symbol: 'triangle', fill: ALARM }));
  if (heatScale) entries.push(heatLegend(canvas, heatScale));
  return entries;
}

const isLive = ({ state }: NetworkNode) => state !== 'dead';

/** The channels of Plot that place a link between its nodes. */
const endsAmong = (nodes: NetworkNode[]) => ({
  x1: ({ from }: Link) => nodes[from].x,
  y1: ({ from }: Link) => nodes[from].y,
  x2: ({ to }: Link) => nodes[to].x,
  y2: ({ to }: Link) => nodes[to].y,
});

/** The members of groups, by their colour. Plot's colour scale is taken by heat, so each is a mark of its own. */
function byColour<T extends { group?: string }>(all: T[], groups: string[]) {
  const colourOf = coloursOf(groups);
  return COLOURS.map((colour) => ({
    colour,
    members: all.filter((one) => one.group !== undefined && colourOf(one) === colour),
  }));
}
