import { judgement } from '../../../language/diagnostics';

export const SYNTHESIS_CODES = {
  'unroutable-flow': judgement('warning', 'No network was found that carries a flow within the limits.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    synthesis: typeof SYNTHESIS_CODES;
  }
}
