import { judgement } from '../../../language/diagnostics';

export const MAPPING_CODES = {
  'link-overload': judgement(
    'warning',
    "Flows need more than a link's bandwidth or a channel's capacity, or one tenant alone reaches a link's limit.",
  ),
  'too-many-hops': judgement('warning', 'A flow is longer than its `max_hops`.'),
  'better-mapping': judgement('info', 'Every task is pinned, and another placement is better.'),
  'priority-conflict': judgement('warning', 'Two priority flows meet on a link or at a task.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    mapping: typeof MAPPING_CODES;
  }
}
