import { judgement, specError } from '../../../language/diagnostics';

export const PRODUCT_CODES = {
  'no-working-products': specError('Too few assemblies of a product work to give a cost.'),
  'does-not-fit': judgement(
    'error',
    "A product's dies need more area than its `base` has. The product keeps its result.",
  ),
  'better-test': judgement('info', 'A more thorough test of a die or a stack would save more than it costs.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    product: typeof PRODUCT_CODES;
  }
}
