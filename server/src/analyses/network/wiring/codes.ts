import { judgement } from '../../../language/diagnostics';

export const WIRING_CODES = {
  'wiring-bottleneck': judgement('info', 'A cut is full, and more room there would save power or latency.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    wiring: typeof WIRING_CODES;
  }
}
