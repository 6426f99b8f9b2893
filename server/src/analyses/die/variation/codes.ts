import { judgement } from '../../../language/diagnostics';

export const VARIATION_CODES = {
  'clock-missed': judgement('warning', 'Variation keeps too many dies from the target clock.'),
  'clock-too-high': judgement('warning', "A core's `clock` is above what its paths allow even without variation."),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    variation: typeof VARIATION_CODES;
  }
}
