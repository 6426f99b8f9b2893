import { judgement } from '../../../language/diagnostics';

export const SPARE_ROUTERS_CODES = {
  'no-spare-router': judgement('warning', 'Some core can be given no spare router.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    spareRouters: typeof SPARE_ROUTERS_CODES;
  }
}
