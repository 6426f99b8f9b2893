// Pictures as plain data. view/ draws them.
import type { Edit, Span } from '../syntax/text';

export type Figure = { title: string; caption?: string } & (Tiles | Bars | Lines | Network);

/** What a click does, in the block's file. */
export type Action = { reveal: Span } | { edits: Edit[] };

export interface Mark {
  /** Shown on hover, and read out. */
  tip: string;
  action?: Action;
}

/** Rectangles in a square from (0, 0) at the top left to (1, 1). */
export interface Tiles {
  type: 'tiles';
  /** The legend, in the order of its colours. Those in `marked` are told apart by more than colour. */
  groups: string[];
  marked?: string[];
  tiles: (Mark & Rectangle & { group: string })[];
  labels?: (Rectangle & { text: string })[];
  /** Whether to draw the circle that fills the square. */
  round?: boolean;
}

export interface Rectangle {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

export interface Bars {
  type: 'bars';
  bars: (Mark & { label: string; value: number; text: string })[];
}

export interface Lines {
  type: 'lines';
  x: Axis;
  y: Axis;
  series: { name: string; points: (Mark & { x: number; y: number; label?: string })[] }[];
  /** A line across the plot, at one value of one axis. */
  rule?: { axis: 'x' | 'y'; at: number; label: string };
}

export interface Axis {
  label: string;
  log?: boolean;
  whole?: boolean;
}

/** Positions are such that neighbours are about 1 apart. */
export interface Network {
  type: 'network';
  nodes: (Mark & { x: number; y: number; label?: string; state?: 'dead' | 'occupied' })[];
  /** `heat` is from 0 to `heatScale.most`. A `bent` link goes round the nodes between its ends. */
  links: (Mark & { from: number; to: number; heat?: number; dead?: boolean; oneWay?: boolean; bent?: boolean })[];
  heatScale?: { label: string; most: number };
  /** Drawn over the links as arrows, by the nodes at their ends. */
  highlight?: { label: string; arrows: [number, number][] };
}
