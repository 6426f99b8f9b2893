// A class of working die says what runs on it. Classes are tallied by the million, so each is a flat list of numbers,
// and this file alone knows their layout.
import type { CoreSet } from '../design';

/** What runs in one core set. */
export interface ActiveCores {
  cores: number;
  /** Those of the cores that use a spare or shared lane. */
  repaired: number;
  /** Hosts that run the lanes which no core needs. */
  helperCores: number;
  helperLanes: number;
}

/** What formulas and tables call the numbers of `ActiveCores`, in the order in which a class holds them. */
export const CLASS_FIELDS = ['cores', 'repaired', 'helper_cores', 'helper_lanes'] as const;

/** The `CLASS_FIELDS` of each core set in turn. */
export type DieClass = readonly number[];

/** `position` counts the die's core sets. */
export function activeIn(dieClass: DieClass, position: number): ActiveCores {
  const start = CLASS_FIELDS.length * position;
  return {
    cores: dieClass[start],
    repaired: dieClass[start + 1],
    helperCores: dieClass[start + 2],
    helperLanes: dieClass[start + 3],
  };
}

/** The class in which these run, one for each core set. A number that is left out is 0. */
export function classOf(active: Partial<ActiveCores>[]): number[] {
  return active.flatMap(({ cores = 0, repaired = 0, helperCores = 0, helperLanes = 0 }) => [
    cores,
    repaired,
    helperCores,
    helperLanes,
  ]);
}

/** The class in which just the needed cores run, and none is repaired. */
export const nominalClass = (coreSets: CoreSet[]): number[] => classOf(coreSets.map(({ count }) => ({ cores: count })));
