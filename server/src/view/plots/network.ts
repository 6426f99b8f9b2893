/// <reference lib="dom" />
import * as Plot from '@observablehq/plot';
import type { Network } from '../../analyses/figure';
import {
  ALARM,
  BACKGROUND,
  COLOURS,
  coloursOf,
  groupKeys,
  heatColours,
  heatKey,
  interactive,
  key,
  WIDTH,
  type Canvas,
  type Drawing,
} from './common';
import { placeNames, type Point } from './labels';

const LETTERING = { fill: 'currentColor', stroke: BACKGROUND, fontSize: 11, pointerEvents: 'none' };

export function drawNetwork({ nodes, links, groups = [], heatScale, highlight }: Network, canvas: Canvas): Drawing {
  const { document } = canvas;
  const extent = (values: number[], room: number) =>
    values.reduce(
      ([low, high], value) => [Math.min(low, value - room), Math.max(high, value + room)],
      [Infinity, -Infinity],
    );
  const wide = extent(
    nodes.map(({ x }) => x),
    0.6,
  );
  const tall = extent(
    nodes.map(({ y }) => y),
    0.6,
  );
  // On a grid, a name has the room between two nodes. Elsewhere it has to stand beside its own.
  const onGrid = nodes.every(({ x, y }) => Number.isInteger(2 * x) && Number.isInteger(2 * y));
  const isBeside = ({ label = '', state }: Network['nodes'][0]) => !onGrid && state !== 'dead' && /\D/.test(label);
  const side = nodes.length > 400 ? 640 : nodes.some(isBeside) ? 560 : WIDTH;
  const unit = Math.min(80, side / Math.max(wide[1] - wide[0], tall[1] - tall[0]));
  const radius = Math.max(1, Math.min(nodes.some(isBeside) ? 10 : 14, unit * 0.24));
  const inPixels = ({ x, y }: Point) => ({ x: unit * x, y: unit * y });
  const names = placeNames(
    unit < 28 ? [] : nodes.filter(isBeside).map((node) => ({ ...inPixels(node), text: node.label ?? '' })),
    nodes.map(inPixels),
    links.map(({ from, to }) => [inPixels(nodes[from]), inPixels(nodes[to])]),
    radius,
  );
  const across = extent(
    [...wide, ...names.flatMap(({ x, across: half }) => [(x - half) / unit, (x + half) / unit])],
    0,
  );
  const down = extent([...tall, ...names.flatMap(({ y, down: half }) => [(y - half) / unit, (y + half) / unit])], 0);
  const ends = {
    ...{ x1: ({ from }: { from: number }) => nodes[from].x, y1: ({ from }: { from: number }) => nodes[from].y },
    ...{ x2: ({ to }: { to: number }) => nodes[to].x, y2: ({ to }: { to: number }) => nodes[to].y },
  };
  const thickness = Math.max(1.5, Math.min(7, unit * (unit < 20 ? 0.7 : 0.2)));
  // Width repeats what colour says.
  const heated = {
    stroke: 'heat',
    strokeWidth: ({ heat = 0, bent }: Network['links'][0]) =>
      (bent ? 0.35 : 1) * thickness * (0.3 + (0.7 * heat) / (heatScale?.most ?? 1)),
  };
  const color = heatColours(heatScale);
  const groupColour = coloursOf(groups);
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
  const ungrouped = alive.filter(({ group }) => group === undefined);
  // The colour scale is taken by heat, so each colour of a group is a mark of its own.
  const byGroup = <T extends { group?: string }>(members: T[]) =>
    COLOURS.map(
      (colour) => [colour, members.filter((one) => one.group !== undefined && groupColour(one) === colour)] as const,
    );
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
        links.filter((link) => !link.dead && !isHot(link) && link.group === undefined),
        { stroke: 'currentColor', strokeOpacity: 0.35 },
      ),
      strokes(links.filter(isHot), heated),
      byGroup(links.filter((link) => !link.dead && !isHot(link))).map(([stroke, some]) =>
        strokes(some, { stroke, strokeWidth: Math.min(2, unit / 15) }),
      ),
      byGroup(alive).map(([fill, some]) =>
        [false, true].map((big) =>
          Plot.dot(
            some.filter(({ large = false }) => large === big),
            {
              ...at,
              fill,
              r: Math.max(2, radius) * (big ? 1.6 : 1),
              stroke: big ? 'currentColor' : undefined,
              ...interactive(canvas),
            },
          ),
        ),
      ),
      Plot.dot(unit < 20 ? [] : ungrouped.filter(({ state }) => !state), {
        ...at,
        r: radius,
        fill: BACKGROUND,
        stroke: 'currentColor',
        strokeWidth: Math.min(1, unit / 30),
        ...interactive(canvas),
      }),
      Plot.dot(
        ungrouped.filter(({ state }) => state),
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
      Plot.text(unit < (names.length > 0 ? 28 : 36) ? [] : alive.filter((node) => !isBeside(node)), {
        ...at,
        ...LETTERING,
        text: 'label',
        lineWidth: unit / 12,
        textOverflow: 'ellipsis',
      }),
      Plot.text(names, { ...LETTERING, x: ({ x }: Point) => x / unit, y: ({ y }: Point) => y / unit, text: 'text' }),
    ],
  });
  const keys = [
    ...groupKeys(canvas, groups, [...alive, ...links]),
    ...(dead.length > 0 || links.some((link) => link.dead)
      ? [key(canvas, 'dead', { symbol: 'times', stroke: ALARM, strokeWidth: 2 })]
      : []),
    ...(highlight ? [key(canvas, `${highlight.label} (arrows)`, { symbol: 'triangle', fill: ALARM })] : []),
    ...(heatScale ? [heatKey(canvas, heatScale)] : []),
  ];
  return { plot, keys };
}
