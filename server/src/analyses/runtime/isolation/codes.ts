import { judgement } from '../../../language/diagnostics';

export const ISOLATION_CODES = {
  'tenant-interference': judgement(
    'warning',
    'A link that tenants share reaches its limit, or carries traffic that is too bursty to forecast.',
  ),
  'tenant-unplaced': judgement('warning', 'There is no room for a tenant within the limits.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    isolation: typeof ISOLATION_CODES;
  }
}
