// Pictures as plain data. view/ draws them.
import type { Edit, Span } from '../syntax/text';

export type Figure = { title: string; caption?: string } & (Tiles | Bars | Lines | Network | Timeline);

/** What a click does, in the block's file. */
export type Action = { reveal: Span } | { edits: Edit[] };

export interface Mark {
  /** The text that is shown on hover, and read out. */
  tip: string;
  action?: Action;
}

/** Rectangles in a square from (0, 0) at the top left to (1, 1). One with a `heat` takes its colour from that. */
export interface Tiles {
  type: 'tiles';
  /** The legend, in the order of its colours. Those in `marked` are told apart by more than colour. */
  groups: string[];
  marked?: string[];
  /** The groups that recede, as a background. */
  faint?: string[];
  tiles: (Mark & Rectangle & { group: string; heat?: number })[];
  heatScale?: HeatScale;
  labels?: (Rectangle & { text: string })[];
  /** Whether to draw the circle that fills the square. */
  round?: boolean;
}

export interface HeatScale {
  label: string;
  /** The value at the cold end, which is 0 unless given. */
  least?: number;
  most: number;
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
  /** The points of a `scattered` series are not joined, and those of a `faint` one recede. */
  series: {
    name: string;
    scattered?: boolean;
    faint?: boolean;
    points: (Mark & { x: number; y: number; label?: string })[];
  }[];
  /** A line across the plot, at one value of one axis. */
  rule?: { axis: 'x' | 'y'; at: number; label: string };
}

export interface Axis {
  label: string;
  log?: boolean;
  whole?: boolean;
}

/** A graph. Its positions are such that neighbours are about 1 apart. */
export interface Network {
  type: 'network';
  nodes: (Mark & {
    x: number;
    y: number;
    label?: string;
    state?: 'dead' | 'occupied';
    group?: string;
    large?: boolean;
  })[];
  /** The legend for the nodes' and links' groups, in the order of its colours. Past eight, colours repeat and there is no legend. */
  groups?: string[];
  /** A `bent` link goes round the nodes between its ends. */
  links: (Mark & {
    from: number;
    to: number;
    heat?: number;
    group?: string;
    dead?: boolean;
    oneWay?: boolean;
    bent?: boolean;
  })[];
  heatScale?: HeatScale;
  /** Drawn over the links as arrows, by the nodes at their ends. */
  highlight?: { label: string; arrows: [number, number][] };
}

/** Bars along one axis, in rows: a Gantt chart or a slot table. */
export interface Timeline {
  type: 'timeline';
  x: Axis;
  /** Their labels, from the top. */
  rows: string[];
  /** As for tiles. Past eight, colours repeat and there is no legend. */
  groups: string[];
  marked?: string[];
  /** `row` indexes `rows`. A label is drawn where it fits. */
  bars: (Mark & { row: number; start: number; end: number; group: string; label?: string })[];
  /** A line down the plot. */
  rule?: { at: number; label: string };
}
