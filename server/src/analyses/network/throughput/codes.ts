import { judgement } from '../../../language/diagnostics';

export const THROUGHPUT_CODES = {
  'rate-missed': judgement('warning', 'A network cannot be relied on to carry the target rate.'),
  'throughput-lever': judgement('info', 'Another placement or routing would raise the saturation bound.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    throughput: typeof THROUGHPUT_CODES;
  }
}
