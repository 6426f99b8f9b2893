import { judgement } from '../../../language/diagnostics';

export const ALLOCATION_CODES = {
  'better-pillars': judgement('info', 'The same number of pillars elsewhere would bring the cache nearer.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    allocation: typeof ALLOCATION_CODES;
  }
}
