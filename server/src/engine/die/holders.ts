// What a die needs to know of the products that hold it, so that its spares can serve them.

/** All of a die that a product depends on. */
export interface DieFigures {
  area: number;
  /** Of a wafer of these dies. */
  waferCost: number;
  diesPerWafer: number;
  yield: number;
}

export interface Holders {
  /** One of their figures, where they are built with this die. NaN if it is not known. */
  figureWith(die: DieFigures, figure: string): number;
  /** A bound on their cost, for any die that is no smaller, no cheaper and no likelier to work. */
  leastCostWith(die: DieFigures): number;
}

const PREFIX = 'held ';

/** The name that one of the holders' figures has among those of a die. */
export const heldFigure = (figure: string): string => PREFIX + figure;

/** Undefined for a figure of the die itself. */
export const holdersFigureIn = (figure: string): string | undefined =>
  figure.startsWith(PREFIX) ? figure.slice(PREFIX.length) : undefined;

/** The cost of all that is sold, which a search lowers. */
export const SOLD_COST = 'cost';
