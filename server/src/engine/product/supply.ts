// Units on their way from one step of manufacture to the next.
import { sum } from '../math/numbers';
import type { Test } from './design';

/** Money by what it is spent on. Bumps count with the dies, and bonding with the package. */
export interface Costs {
  die: number;
  component: number;
  package: number;
  test: number;
}

export interface Supply {
  area: number;
  /** For each unit that is handed on, with its share of those that were scrapped. */
  costs: Costs;
  /** The same, had nothing ever failed. */
  flawlessCosts: Costs;
  /** The chance that a unit which is handed on works. */
  quality: number;
}

const NO_COSTS: Costs = { die: 0, component: 0, package: 0, test: 0 };

export const sumOfCosts = (costs: Costs): number => sum([costs.die, costs.component, costs.package, costs.test]);

/** `first` + `times` × `second`. */
export const addCosts = (first: Costs, second: Partial<Costs>, times = 1): Costs => ({
  die: first.die + times * (second.die ?? 0),
  component: first.component + times * (second.component ?? 0),
  package: first.package + times * (second.package ?? 0),
  test: first.test + times * (second.test ?? 0),
});

export const scaleCosts = (costs: Costs, factor: number): Costs => addCosts(NO_COSTS, costs, factor);

export function newSupply(area: number, price: Partial<Costs>, quality: number): Supply {
  const costs = addCosts(NO_COSTS, price);
  return { area, costs, flawlessCosts: costs, quality };
}

export const withCharge = (supply: Supply, charge: Partial<Costs>): Supply => ({
  ...supply,
  costs: addCosts(supply.costs, charge),
  flawlessCosts: addCosts(supply.flawlessCosts, charge),
});

/** Good units always pass. The sum keeps the digits of a tiny quality. */
export const passRate = ({ quality }: Supply, { coverage }: Test): number => quality + (1 - coverage) * (1 - quality);

/** The units that pass. Nothing is reworked. */
export function tested(supply: Supply, test: Test): Supply {
  const passed = passRate(supply, test);
  const charged = withCharge(supply, { test: test.cost });
  return {
    ...charged,
    costs: scaleCosts(charged.costs, 1 / passed),
    quality: passed > 0 ? supply.quality / passed : 0,
  };
}
