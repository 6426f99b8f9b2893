import type { Network } from '../../network/routing/routing';
import type { WorkMeter } from '../../math/work';
import { Fabric, type Congestion } from './fabric';
import { Goal, type Factors } from './factors';
import { pairsOf, without, type Grid } from './grid';
import { replaceCores } from './replacement';
import { findMap, type FoundMap, type MapMethod } from './search';
import type { Timing } from './timing';

/** All that decides a die's map, but for its faults. */
export interface Design {
  network: Network;
  virtual: Grid;
  /** The routers that have a core, in rising order. */
  cores: number[];
  congestion: Congestion;
  /** The weight of CF in UM. DF has the rest. */
  congestionWeight: number;
  /** Either any core may take any position, for the least UM; or healthy cores stay at `home`, for the least χ. */
  policy: { method: MapMethod; timing?: undefined } | { method: 'best' | 'greedy'; timing: Timing; home: number[] };
}

export interface Repair extends FoundMap, Factors {
  faults: number[];
  /** By pair of virtual neighbours, in the order of `pairsOf`. */
  hops: number[];
  /** Only with a timing to keep, as is the bound on it. */
  chi?: number;
  chiBound?: number;
}

/** Two cores with no route from the first to the second, so that no virtual grid can be trusted. */
export interface Cut {
  cut: [number, number];
}

export function goalOf({ network, congestion, virtual, congestionWeight }: Design, meter: WorkMeter): Goal {
  return new Goal(new Fabric(network, congestion, meter), virtual, congestionWeight);
}

/** `faults` are routers, no more than there are spares. */
export function repairDie(goal: Goal, { cores, policy }: Design, faults: number[], work: number): Repair {
  const { fabric, virtual } = goal;
  const good = without(cores, faults);
  const found = policy.timing
    ? replaceCores(fabric, policy.timing, policy.home, good, policy.method, work)
    : findMap(goal, good, policy.method, work);
  const hops = pairsOf(virtual).map(([a, b]) => fabric.hopsBetween(found.map[a], found.map[b]));
  return { faults, ...found, ...goal.factorsOf(found.map), hops };
}
