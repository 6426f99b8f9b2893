// The order in which users see things listed. Whatever is not named here follows, in the order of the analyses.
import type { Code } from '../language/diagnostics';

/** The kinds of the main job, which completion offers first. */
export const KIND_ORDER = ['chip', 'core', 'process', 'workload', 'noc', 'app', 'mapping', 'explore'];

export const FORMAT_ORDER = ['booksim', 'noxim', 'dot', 'csv', 'json', 'hotspot'];

export const CODE_ORDER: Code[] = [
  'syntax',
  'unknown-name',
  'unknown-property',
  'missing-property',
  'duplicate-name',
  'missing-unit',
  'wrong-unit',
  'wrong-type',
  'out-of-range',
  'circular-reference',
  'unreadable-file',
  'ambiguous-file',
  'limit-exceeded',
  'die-too-large',
  'no-working-dies',
  'internal-error',
  'requirement-failed',
  'exceeds-reticle',
  'unused-block',
  'doubtful-file',
  'no-effect',
  'unusual-value',
  'spare-allocation',
  'spare-mode',
  'unmeasured-classes',
  'too-many-classes',
  'empty-bin',
  'deadlock',
  'unreachable',
  'single-point-of-failure',
  'link-overload',
  'too-many-hops',
  'too-many-ports',
  'too-few-places',
  'better-mapping',
  'tolerant-routing',
  'too-many-faults',
  'spare-position',
  'critical-link',
  'safer-mapping',
  'no-spare-router',
  'better-core-size',
  'clock-missed',
  'rate-missed',
  'throughput-lever',
  'missing-power',
  'too-hot',
  'dominated-design',
  'no-designs',
  'skipped-designs',
  'unroutable-flow',
  'priority-conflict',
  'infeasible',
  'wiring-bottleneck',
  'better-topology',
  'unstable-load',
  'tenant-interference',
  'tenant-unplaced',
  'better-pillars',
];

/** Sorts the items by where their names stand in `order`. */
export function inOrder<T>(items: readonly T[], order: readonly string[], nameOf: (item: T) => string): T[] {
  const rankOf = (item: T) => {
    const index = order.indexOf(nameOf(item));
    return index < 0 ? order.length : index;
  };
  return items.toSorted((a, b) => rankOf(a) - rankOf(b));
}
