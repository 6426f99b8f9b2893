import type { Network } from '../network/routing';
import type { WorkMeter } from '../work';
import { Fabric, type Congestion } from './fabric';
import { Goal, type Factors } from './factors';
import type { Grid } from './grid';
import { findMap, type FoundMap, type MapMethod } from './search';
import { chiOf, replaceCores, type Timing } from './timing';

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

/** `good` are the cores that work, in rising order. */
export function repairDie(goal: Goal, { policy }: Design, good: number[], work: number): Repair {
  if (!policy.timing) {
    const found = findMap(goal, good, policy.method, work);
    return { ...found, ...goal.factorsOf(found.map) };
  }
  const { timing, home, method } = policy;
  const { map, optimal, lowerBound } = replaceCores(goal.fabric, timing, home, good, method, work);
  return { map, optimal, ...goal.factorsOf(map), chi: chiOf(goal.fabric, timing, home, map), chiBound: lowerBound };
}
