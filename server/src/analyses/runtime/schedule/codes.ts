import { judgement } from '../../../language/diagnostics';

export const SCHEDULE_CODES = {
  'unstable-load': judgement('warning', 'The background traffic is more than a link can serve.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    schedule: typeof SCHEDULE_CODES;
  }
}
