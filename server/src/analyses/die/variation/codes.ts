import { judgement } from '../../../language/diagnostics';

export const VARIATION_CODES = {
  'clock-missed': judgement('warning', 'Variation keeps too many dies from the target clock.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    variation: typeof VARIATION_CODES;
  }
}
