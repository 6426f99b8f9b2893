// The results of the kinds that describe a network and its traffic. Bandwidths are in MB/s.
import type { Interval, Placement, Router } from './common';

export interface NocResult {
  kind: 'noc';
  /** Live routers. */
  routers: number;
  /** Live links. A two-way link counts once. */
  links: number;
  /** The most hops of any route. */
  diameter: number;
  /** The mean over the ordered pairs of routers that have a route. */
  averageHops: number;
  unreachablePairs: number;
  deadlockFree: boolean;
  /** Channels that can wait for one another in a circle. It is empty if there are none. */
  deadlockCycle: [from: Router, to: Router][];
  /** The links, and the routers, whose loss would split the network. */
  bridges: [from: Router, to: Router][];
  cutRouters: Router[];
  /** The injection rate of each node, as a share of one link's bandwidth, that fills the busiest link. */
  saturationBound?: number;
  /** The mean latency when no packet waits, and at the `injection_rate`. */
  zeroLoadCycles?: number;
  loadedCycles?: number;
  /** The area of routers and links, in mm². */
  area: number;
  /** This and the fields below are for a `brain` topology. */
  wireLength?: number;
  communities?: { routers: number[]; hubs: number[] }[];
  modularity?: number;
  /** The best of the parameters that a `sweep` tried. */
  sweep?: {
    gamma: number;
    beta: number;
    basicPower: number;
    averageHops: number;
    wireLength: number;
    communication: number;
    communicationWeight: number;
    tried: number;
    complete: boolean;
  };
}

export interface AppResult {
  kind: 'app';
  tasks: number;
  flows: number;
  /** The sum over the flows. */
  bandwidth: number;
  /** How its file was understood, if it has one. */
  readAs?: { format: string; column: string | null; unit: string | null };
}

export interface MappingResult {
  kind: 'mapping';
  placement: Placement;
  /** Bandwidth × hops, summed over the flows. It is no price. */
  cost: number;
  /** No placement costs less. */
  lowerBound?: number;
  /** Whether it is proven optimal, with every limit kept. */
  optimal: boolean;
  /** The mean, weighted by bandwidth. */
  averageHops: number;
  /** What the busiest link carries in one direction. */
  peakLinkLoad: number;
  /** The routers that each flow passes, where the mapping chooses its paths. */
  paths?: Router[][];
  /** What the flows take in routers and links, in W. */
  power: number;
}

/** Bounds on the injection rate under one routing, as shares of one link's bandwidth. */
interface RateBounds {
  routing: string;
  /** No common rate above this can be carried. */
  r1: number;
  /** The same for the mean rate, where each sender has its own. */
  r2: number;
  /** The rates that some flow is known to carry. */
  r1Reached: number;
  r2Reached: number;
  r1Bottlenecks: Bottleneck[];
  r2Bottlenecks: Bottleneck[];
  /** Whether both rates meet their bounds. */
  optimal: boolean;
  linkBound: number;
  portBound: number;
  averageHops: number;
  unroutedShare: number;
}

/** A link, with its share of a bound. */
interface Bottleneck {
  from: Router;
  to: Router;
  share: number;
}

/** Where nothing is sent over a link, it has no field but its kind. */
export interface ThroughputResult extends Partial<RateBounds> {
  kind: 'throughput';
  fixed?: RateBounds;
  adaptive?: RateBounds;
  cutBound?: number;
  /** The rate by Rent's rule, which is no bound. */
  rentEstimate?: number;
  rent?: Record<'network' | 'traffic', { k: number; p: number }>;
  /** What would raise the rate most. */
  lever?: 'routing' | 'placement' | 'neither';
  bestPlacement?: { r1?: number; placement: Placement };
  randomPlacementRate?: number;
  randomPlacementRateInterval?: Interval;
  targetRate?: number;
  /** How many dies were drawn, where links vary in speed. The fields below are over those dies. */
  dies?: number;
  meanRate?: number;
  meanRateInterval?: Interval;
  rateDeviation?: number;
  meanR2?: number;
  meanR2Interval?: Interval;
  /** The R1 that the `required_share` of dies reach. */
  safeRate?: number;
  safeRateInterval?: Interval;
  /** The share of dies whose R1 reaches the target. */
  speedYield?: number;
  speedYieldInterval?: Interval;
  /** How much faster the network must be for the `required_share` to reach it. Null if no speed is enough. */
  guardBand?: number | null;
  guardBandInterval?: [low: number | null, high: number | null];
  /** The mean R1 if the slowest link set the speed of all. */
  oneClockRate?: number;
  published?: { a?: number; b?: number; guardBand?: number | null };
}

interface NetworkCosts {
  routers: number;
  /** Bandwidth × hops, summed over the flows. */
  weightedHops: number;
  averageHops: number;
  /** The area of the routers, in mm². */
  area: number;
  /** The power of routers and links, in W. */
  power: number;
}

export interface SynthesisResult extends NetworkCosts {
  kind: 'synthesis';
  /** The router of each task. */
  attach: Record<string, number>;
  links: [number, number][];
  routing: string;
  /** A bound on what is minimised, in its unit. */
  lowerBound: number;
  optimal: boolean;
  /** The indexes of the flows that pass their hop limit or a link's bandwidth. */
  unroutableFlows: number[];
  bridges: [number, number][];
  cutRouters: number[];
  /** The share of links that have a way round. */
  linkTolerance: number;
  /** `weightedHops` after the worst loss of a link. It is absent if there is a bridge. */
  weightedHopsAfterFailure?: number;
  /** The mesh that it is compared with. */
  mesh: NetworkCosts & { sizes: number[]; links: number; optimal: boolean };
}

interface WiringCosts {
  /** The power of wires and routers, in W. A board has none. */
  power?: number;
  /** The mean over all bits with no waiting, in ns. */
  latency: number;
}

export interface WiringResult extends WiringCosts {
  kind: 'wiring';
  /** A bound on what is minimised, in its unit. */
  lowerBound: number;
  optimal: boolean;
  /** What wires take of the fullest cut on each layer, in mm. */
  peakCutWidth: number;
  /** Each cut's width in mm, and the most that another mm saves. */
  cuts: { between: string; after: number; width: number; price: number }[];
  /** Each card's pins in use, and the most that another saves. */
  cards: { connector: string; router: Router; pins: number; price: number }[];
  /** The bandwidth on each style of wire of each link, both ways together. */
  links: { from: Router; to: Router; styles: Record<string, number> }[];
  placement?: Placement;
  /** With `search`, what other topologies would take. One that has no wiring is null. */
  topologies?: {
    mesh?: WiringCosts | null;
    torus?: WiringCosts | null;
    hypercube?: WiringCosts | null;
    best: (WiringCosts & { row: [number, number][]; column: [number, number][] }) | null;
    candidates: number;
    optimal: boolean;
  };
}
