// The results of the kinds that deal with dead cores, links and routers.
import type { Interval, Placement, Router } from './common';

/** How far a virtual mesh is from a flawless one. */
interface MeshFactors {
  /** The distance factor: the mean hops to a virtual neighbour. */
  df: number;
  /** The congestion factor: the standard deviation of the links' loads. */
  cf: number;
  /** The unified metric: DF and CF by their weights. */
  um: number;
  /** With a mapping, how far its timing is from that on a flawless die. */
  chi?: number;
}

/** With `faults`, the figures of that die. With a `chip`, their means over its working dies. */
export interface ReconfigurationResult extends MeshFactors {
  kind: 'reconfiguration';
  /** Whether the map, or that of every sampled die, is proven optimal. */
  optimal: boolean;

  /** With `faults`, the router of each virtual position, in row order. */
  map?: number[];
  /** With `faults`, the routers of the dead cores, and of the good ones that are not in use. */
  faults?: number[];
  idle?: number[];
  /** With `faults`, the mean hops between any two cores in use. */
  amd?: number;
  /** With `faults`, a bound on UM, or on χ with a mapping. */
  lowerBound?: number;

  /** With a `chip`, how many dies were drawn. The fields below also need a `chip`. */
  dies?: number;
  dfInterval?: Interval;
  cfInterval?: Interval;
  umInterval?: Interval;
  chiInterval?: Interval;
  /** The DF that 95 % of the working dies do not exceed. */
  dfP95?: number;
  dfP95Interval?: Interval;
  /** The share of the working dies that have no dead core. */
  flawlessShare?: number;
  /** The shares that have 0, 1, 2 … dead cores. */
  faultShares?: number[];
  worst?: MeshFactors & { faults: number[]; map: number[] };
  /** The routers of the spares, and a better position for them if there is one. */
  spares?: number[];
  betterSpares?: 'side' | 'middle' | 'spread';
}

/** A placement, with its bandwidth × hops and how well it survives. */
interface PlacementTrade {
  cost: number;
  reliability: number;
  robustness?: number;
  placement: Placement;
}

export interface ReliabilityResult {
  kind: 'reliability';
  /** The chance that every flow keeps a minimal path. */
  reliability: number;
  reliabilityInterval: Interval;
  /** The chance that every flow keeps a path of the network's own routing. */
  routedReliability: number;
  /** Each flow's chance of keeping a minimal path, and the least of those. */
  flows: number[];
  weakestFlow: number;
  /** The links whose loss alone leaves some flow no minimal path. */
  criticalLinks: [from: Router, to: Router][];
  robustness?: number;
  vulnerability?: number;
  /** The turns that are forbidden to keep the paths free of deadlock, each as the routers that it passes. */
  forbiddenTurns?: Router[][];
  /** The best trades of cost against reliability, and against robustness. */
  front: PlacementTrade[];
  robustnessFront: PlacementTrade[];
}

export interface SpareRoutersResult {
  kind: 'spare_routers';
  /** The spare router of each task. */
  spares: Record<string, number>;
  /** The most that one failure adds to each link, summed over the links, in MB/s. */
  extraBandwidth: number;
  summedExtra: number;
  links: { from: number; to: number; extraBandwidth: number }[];
  /** A floor on the chance that no flow is lost. */
  reliability: number;
  reliabilityWithoutSpares: number;
  score: number;
  scoreWithoutSpares: number;
  lowerBound?: number;
  optimal: boolean;
}
