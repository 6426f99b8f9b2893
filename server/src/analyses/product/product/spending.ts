// Where the money for one working product goes.
import { showPercent } from '../../../language/display';
import type { Product } from './tasks';

export interface Expense {
  label: string;
  amount: number;
}

/** Less than this share of the cost is rounding. */
const NEGLIGIBLE = 1e-9;

/** They add up to the total cost. Each but the good silicon holds its share of what is scrapped. */
export function expensesOf({ figures, assembly }: Product): Expense[] {
  const goodSilicon = assembly.supply.flawlessCosts.die;
  return [
    { label: 'Good silicon', amount: goodSilicon },
    { label: 'Scrapped dies', amount: figures.dieCost - goodSilicon },
    { label: 'Bought parts', amount: figures.componentCost },
    { label: 'Package', amount: figures.packageCost },
    { label: 'Test', amount: figures.testCost },
    { label: 'NRE', amount: figures.nrePerUnit ?? 0 },
  ].filter(({ amount }) => amount > NEGLIGIBLE * figures.cost);
}

export const showShareOfCost = (amount: number, { figures: { cost, totalCost = cost } }: Product): string =>
  showPercent(amount / totalCost);
