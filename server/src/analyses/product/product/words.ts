import { showCount, showFixed, showMoney } from '../../../language/display';
import { roundedAmount } from '../../../language/value-text';

/** A large sum to three digits, such as "$844M". */
export function showLargeMoney(amount: number): string {
  if (amount < 1e6) return amount === 0 ? '$0' : showMoney(amount);
  return amount < 0.9995e9 ? `$${showFixed(amount / 1e6)}M` : `$${showFixed(amount / 1e9)}B`;
}

/** To three digits. */
export const showVolume = (units: number): string => showCount(Math.round(Number(units.toPrecision(3))), 'unit');

/** A price as it is written. */
export const priceText = (amount: number): string => `${roundedAmount(amount)} USD`;
