// The results of the kinds that describe a die.

/** The figures of a chip that a `require` or an exploration can name. */
export interface ChipFigures {
  /** The die's area in mm², spares included. */
  area: number;
  /** The dies on a wafer, good or not. */
  diesPerWafer: number;
  /** The share of the reticle's field that dies fill. */
  reticleUtilisation: number;
  /** The share of dies that work. */
  yield: number;
  /** The wafer cost of each working die, in USD. */
  cost: number;
  /** With `noc_failure: tolerated`, the share of dies on which enough good cores can reach each other. */
  networkYield?: number;
  /** E[P]: the mean performance of a working die. */
  expectedPerformance?: number;
  /** The performance of the likeliest class of die. */
  singleEstimate?: number;
  /** E[P] for each USD of cost. */
  performancePerCost?: number;
  /** With bins, what a wafer's dies sell for, in USD. */
  revenuePerWafer?: number;
  /** That revenue less the wafer's cost. */
  marginPerWafer?: number;
  /** With bins, the wafer cost of each die that some bin takes. */
  costPerSoldDie?: number;
  /** The mean power of a working die, in W. */
  power?: number;
  performancePerWatt?: number;
  /** The hottest point of the hottest working die, in K. */
  peakTemperature?: number;
  /** The mean time until a working die wears out, in years. */
  lifetime?: number;
  /** The mean of performance times lifetime. */
  lifetimePerformance?: number;
}

export interface ChipResult extends ChipFigures {
  kind: 'chip';
  /** Defects per mm². For a mix of densities, their mean. */
  defectDensity: number;
  /** The α of the negative binomial model. */
  clustering?: number;
  /** With `noc_failure: tolerated`, the ends of the yield's interval. */
  yieldInterval?: [low: number, high: number];
  /** The least and most that E[P] could be. They are equal unless measurements are missing. */
  performanceRange?: [low: number, high: number];
  /** The share of working dies that E[P] leaves out. */
  droppedProbability?: number;
  /** The mean hops to a virtual neighbour, where a workload depends on them. */
  hopStretch?: number;
  workloads?: Record<string, WorkloadFigures>;
  /** By the name of each bin. */
  bins?: Record<string, BinFigures>;
  singleEstimatePerWatt?: number;
  singleEstimateLifetimePerformance?: number;
  /** The share of working dies whose power was measured. */
  powerCoverage?: number;
  spareSearch?: SpareSearch;
}

/** A bin's share of all dies, and the figures of what runs on the dies that are sold in it. */
export interface BinFigures extends Pick<
  ChipFigures,
  'expectedPerformance' | 'power' | 'performancePerWatt' | 'peakTemperature' | 'lifetime'
> {
  share: number;
}

interface WorkloadFigures {
  source: 'formula' | 'model' | 'measured' | 'profile';
  weight: number;
  expectedPerformance?: number;
  /** The share of working dies whose performance is known. */
  coverage: number;
  performanceRange?: [low: number, high: number];
}

/** The best value of an objective that any spares were found to give, and a bound on it. */
export interface SpareSearch {
  objective: 'cost' | 'performance_per_cost' | 'margin';
  best: number;
  bound: number;
  /** False if the work ran out, or designs were left out on an assumption. */
  optimal: boolean;
  /** What rules out a better design. With `work`, the search was cut short. */
  limitedBy: ('reticle' | 'require' | 'temperature' | 'places' | 'bin' | 'base' | 'work')[];
  /** For advice that takes spares away: the defects per mm² above which the written spares do better. */
  breakEvenDensity?: number;
}

/** A die that is divided into cores of one size. Areas are in mm², and the cost of a working die in USD. */
interface CoreLayout {
  /** The cores that must work. */
  cores: number;
  spareCores: number;
  spareUnits?: number;
  coreArea: number;
  area: number;
  yield: number;
  cost: number;
  /** No size of core and number of spares costs less. */
  lowerBound?: number;
  optimal?: boolean;
}

/** The cost of a die by the paper's count of dies on a wafer, and by the usual one. */
interface PublishedCosts {
  cost?: number;
  correctedCost?: number;
}

/** The design of the block's `method`, and its alternatives. One that gives no good die is left out. */
export interface CoreSizingResult extends Omit<CoreLayout, 'spareUnits'> {
  kind: 'core_sizing';
  plain?: CoreLayout;
  spared?: CoreLayout;
  closedForm?: CoreLayout;
  spareUnits?: CoreLayout;
  oversized?: CoreLayout;
  written?: CoreLayout;
  /** What the published closed forms give. */
  published: {
    plain: PublishedCosts;
    sparing: PublishedCosts & { optimalCoreArea?: number; cores: number; builtCores?: number; area?: number };
    redundancy: {
      share: number;
      replication: number;
      area?: number;
      correctedArea?: number;
      best?: { area: number; share: number; cores: number };
      breakEven?: number;
    };
    oversizing: { factor: number; cores: number; merit: number };
  };
}

/** A delay that varies from die to die, in ns. */
interface Delay {
  nominal: number;
  mean: number;
  deviation: number;
}

export interface VariationResult {
  kind: 'variation';
  /** The clock without variation, in Hz. */
  nominalClock: number;
  /** The clock that half of the working dies reach. */
  medianClock: number;
  /** The clock that the `required_share` of the working dies reach. */
  safeClock: number;
  /** With `clocking: per_core`, the mean clock of a core. */
  meanClock?: number;
  /** The E[P] of its chip, at the clocks that the dies reach. */
  expectedPerformance?: number;
  /** The slowest path among one copy of every circuit. */
  delay: Delay;
  paths: Record<string, Delay>;
  router?: Record<'buffer' | 'crossbar' | 'link' | 'cycle' | 'latency', Delay>;
  /** With a `target_clock`, the share of the working dies that reach it. */
  speedYield?: number;
  /** With a chip too, the share of its dies that work and reach the target. */
  yield?: number;
  /** The wafer cost of each such die, in USD. */
  cost?: number;
}
