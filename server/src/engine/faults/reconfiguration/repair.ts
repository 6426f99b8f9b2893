import type { WorkMeter } from '../../math/work';
import type { Network } from '../../network/routing/routing';
import { VirtualGridCost, type Factors } from './factors';
import { pairsOf, without, type FlatGrid } from './grid';
import { PhysicalNetwork, type Congestion } from './physical-network';
import { replaceCores } from './replacement';
import { findMap, type FoundMap, type MapMethod } from './search';
import type { TimingTarget } from './timing';

/** All that decides a die's map, but for its faults. */
export interface ReconfigurationProblem {
  network: Network;
  virtual: FlatGrid;
  /** The routers that have a core, in rising order. */
  cores: number[];
  congestion: Congestion;
  /** The weight of CF in UM. DF has the rest. */
  congestionWeight: number;
  /** Either any core may take any position, for the least UM; or healthy cores stay at `home`, for the least χ. */
  policy:
    { method: MapMethod; timing?: undefined } | { method: 'best' | 'greedy'; timing: TimingTarget; home: number[] };
}

export interface DieRepair extends FoundMap, Factors {
  faults: number[];
  /** By pair of virtual neighbours, in the order of `pairsOf`. */
  hops: number[];
  /** Only with a timing to keep, as is the bound on it. */
  chi?: number;
  chiBound?: number;
}

/** Two cores with no route from the first to the second, so that no virtual grid can be trusted. */
export interface Disconnection {
  cut: [number, number];
}

export function goalOf(
  { network, congestion, virtual, congestionWeight }: ReconfigurationProblem,
  meter: WorkMeter,
): VirtualGridCost {
  return new VirtualGridCost(new PhysicalNetwork(network, congestion, meter), virtual, congestionWeight);
}

/** `faults` are routers, no more than there are spares. */
export function repairDie(
  gridCost: VirtualGridCost,
  { cores, policy }: ReconfigurationProblem,
  faults: number[],
  work: number,
): DieRepair {
  const { physical, virtual } = gridCost;
  const good = without(cores, faults);
  const found = policy.timing
    ? replaceCores(physical, policy.timing, policy.home, good, policy.method, work)
    : findMap(gridCost, good, policy.method, work);
  const hops = pairsOf(virtual).map(([a, b]) => physical.hopsBetween(found.map[a], found.map[b]));
  return { faults, ...found, ...gridCost.factorsOf(found.map), hops };
}
