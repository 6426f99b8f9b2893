import { judgement } from '../../../language/diagnostics';

export const RELIABILITY_CODES = {
  'critical-link': judgement('info', "Losing one link would cut a mapping's flow."),
  'safer-mapping': judgement('info', "Another placement suits a reliability block's weight better."),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    reliability: typeof RELIABILITY_CODES;
  }
}
