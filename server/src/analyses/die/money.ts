// The properties for prices that several kinds share.
import { AREA, divide, MONEY } from '../../language/dimension';
import { fraction, quantity } from '../../language/property-types';
import { defaulted, optional } from '../../language/schema';

export const money = quantity(MONEY, { example: '10 USD' });

export const moneyPerArea = quantity(divide(MONEY, AREA), { example: '0.01 USD/mm2', units: ['USD/mm2', 'USD/cm2'] });

/** `noun` is what is tested. */
export const testProperties = (noun: string) => ({
  test_cost: defaulted(money, '0 USD', `The price of testing one ${noun}.`),
  test_coverage: defaulted(
    fraction(),
    '100 %',
    `The chance that the test catches a bad ${noun}. Good ones always pass.`,
  ),
});

export const moduleNre = optional(money, "The one-off cost of its design, in place of the process's 'module_nre'.");
