import { judgement } from '../../../language/diagnostics';

export const CORE_SIZING_CODES = {
  'better-core-size': judgement('info', 'Another size of core, or number of spares, costs less.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    coreSizing: typeof CORE_SIZING_CODES;
  }
}
