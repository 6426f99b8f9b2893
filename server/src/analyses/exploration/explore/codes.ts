import { judgement } from '../../../language/diagnostics';

export const EXPLORE_CODES = {
  'dominated-design': judgement('info', 'Another design of an exploration beats the current one.'),
  'no-designs': judgement('warning', 'No design of an exploration is valid and meets its conditions.'),
  'skipped-designs': judgement('warning', 'Some designs of an exploration could not be judged.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    explore: typeof EXPLORE_CODES;
  }
}
