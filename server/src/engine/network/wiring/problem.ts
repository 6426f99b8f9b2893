// Wires for a topology under physical limits (Zhu 2008). Units: Gbit/s, pJ/bit, mW, ns, mm of length and µm of width.
import type { Topology } from '../topology/topology';

export interface WireStyle {
  /** For each mm. */
  energy: number;
  delay: number;
  /** For each link. */
  setupEnergy: number;
  setupDelay: number;
  pitch: number;
  /** Of one wire. */
  rate: number;
}

/** The grid is tiled with cards of `columns` × `rows` routers. Every wire that leaves a card takes pins of it. */
interface Connector {
  columns: number;
  rows: number;
  pins: number;
  pinsPerWire: number;
}

export interface RouterPair {
  from: number;
  to: number;
}

export interface WiringProblem {
  topology: Topology;
  /** Routers lie in rows of this many, in the order of their numbers. */
  columns: number;
  /** Between neighbours, across and down. */
  spacing: [number, number];
  /** By link, where it is not as long as its ends are apart. */
  lengths: Record<number, number>;
  styles: WireStyle[];
  /** By router, its ports beside those of its links. */
  localPorts: number[];
  /** By the ports of a router, from `FIRST_PORTS` up. Without delays, it has those of Zhu's (2008) routers on a board. */
  routerEnergies: number[];
  routerDelays?: number[];
  /** What each live router with local ports sends to each other such router, beside `flows`. */
  everyPair: number;
  flows: (RouterPair & { rate: number })[];
  /** The width of each cut. */
  budget: number;
  connectors: Connector[];
  /** On the mean over all bits; on the mean of every pair; and on that of single pairs. */
  maxLatency?: number;
  maxFlowLatency?: number;
  pairLatencies: (RouterPair & { latency: number })[];
  minimize: 'power' | 'latency';
}

/** A cut lies after column or row `at`. A card is named by its first router. */
export type Limit =
  { kind: 'cut'; axis: 0 | 1; at: number } | { kind: 'pins'; connector: number; card: number } | { kind: 'latency' };

const FIRST_PORTS = 3;

/** Past either end, the table goes on in a straight line. */
export function atPorts(table: readonly number[], ports: number): number {
  if (table.length === 1) return table[0];
  const index = Math.max(0, Math.min(table.length - 2, ports - FIRST_PORTS));
  return Math.max(0, table[index] + (ports - FIRST_PORTS - index) * (table[index + 1] - table[index]));
}

/** A router's delay on a board, by a fit to Table IV.1 of Zhu (2008), for 90 nm. */
export const boardRouterDelay = (ports: number): number => 0.7058 + 0.395 * Math.log2(ports);
