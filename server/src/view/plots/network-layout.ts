// The scale of a network's picture, and the places of its names.
import type { Network } from '../../analyses/figure';
import { WIDTH } from './common';
import { placeNames, type Point } from './labels';

export type NetworkNode = Network['nodes'][0];

export interface NetworkLayout {
  /** The pixels for each unit of the nodes' coordinates. */
  unit: number;
  /** The radius of a node, in pixels. */
  radius: number;
  /** The least and greatest coordinates that are shown. */
  xDomain: number[];
  yDomain: number[];
  /** The names that stand beside their nodes, in pixels. */
  names: (Point & { text: string })[];
  isNamedBeside: (node: NetworkNode) => boolean;
}

/** The least `unit` at which plain nodes are drawn, names beside nodes, and labels where no name is beside a node. */
export const LEAST_UNIT = { nodes: 20, names: 28, labels: 36 };
const MOST_UNIT = 80;

/** The room around the outermost nodes, in units. */
const BORDER = 0.6;

/** The longer side of the picture, in pixels: for more than `MANY_NODES`, and with names beside the nodes. */
const SIDES = { large: 640, named: 560 };
const MANY_NODES = 400;

/** A node's radius as a share of the unit, and its most in pixels: with its label inside, and with a name beside it. */
const RADIUS = { share: 0.24, labelled: 14, named: 10 };

export function layoutOf({ nodes, links }: Network): NetworkLayout {
  const xRange = rangeOf(nodes.flatMap(({ x }) => [x - BORDER, x + BORDER]));
  const yRange = rangeOf(nodes.flatMap(({ y }) => [y - BORDER, y + BORDER]));
  // On a grid, a name has the room between two nodes. Elsewhere it has to stand beside its own.
  const isGrid = nodes.every(({ x, y }) => Number.isInteger(2 * x) && Number.isInteger(2 * y));
  const isNamedBeside = ({ label = '', state }: NetworkNode) => !isGrid && state !== 'dead' && /\D/.test(label);
  const named = nodes.filter(isNamedBeside);

  const usualSide = named.length > 0 ? SIDES.named : WIDTH;
  const side = nodes.length > MANY_NODES ? SIDES.large : usualSide;
  const unit = Math.min(MOST_UNIT, side / Math.max(xRange[1] - xRange[0], yRange[1] - yRange[0]));
  const radius = Math.max(1, Math.min(named.length > 0 ? RADIUS.named : RADIUS.labelled, unit * RADIUS.share));

  const inPixels = ({ x, y }: Point) => ({ x: unit * x, y: unit * y });
  const names = placeNames(
    unit < LEAST_UNIT.names ? [] : named.map((node) => ({ ...inPixels(node), text: node.label ?? '' })),
    nodes.map(inPixels),
    links.map(({ from, to }) => [inPixels(nodes[from]), inPixels(nodes[to])]),
    radius,
  );
  const xEnds = names.flatMap(({ x, halfWidth }) => [(x - halfWidth) / unit, (x + halfWidth) / unit]);
  const yEnds = names.flatMap(({ y, halfHeight }) => [(y - halfHeight) / unit, (y + halfHeight) / unit]);
  const xDomain = rangeOf([...xRange, ...xEnds]);
  const yDomain = rangeOf([...yRange, ...yEnds]);
  return { unit, radius, xDomain, yDomain, names, isNamedBeside };
}

const rangeOf = (values: number[]) =>
  values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
