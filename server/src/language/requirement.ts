import { spanOf, type Span } from '../syntax/text';
import type { RequireItem } from '../syntax/tree';
import { read, type ExpressionSite } from './evaluate';
import { INVALID } from './invalid';
import type { Requirement } from './model';

export type { Requirement };

/** `shownAt` replaces the condition's own place, for a `require` that is inherited. */
export function readRequirement({ value }: RequireItem, site: ExpressionSite, shownAt?: Span): Requirement {
  if (!value) throw INVALID;
  const reading = read(value, site, "'require'");
  if (reading.value.type !== 'truth') return reading.wrongType('a condition, such as cost <= 5 USD');
  const span = spanOf(shownAt ?? value);
  return { condition: reading.value.formula, text: reading.written, span, otherResults: site.otherResults };
}
