import type { Formula } from '../engine/math/formula/formula';
import { spanOf, type Span } from '../syntax/text';
import type { RequireItem } from '../syntax/tree';
import { read, type Site } from './evaluate';
import { SPOILED } from './session';

export interface Requirement {
  condition: Formula;
  /** The condition as written. */
  text: string;
  /** Where a failure is shown. */
  span: Span;
  otherResults?: Site['otherResults'];
}

/** `shownAt` replaces the condition's own place, for a `require` that is inherited. */
export function readRequirement({ value }: RequireItem, site: Site, shownAt?: Span): Requirement {
  if (!value) throw SPOILED;
  const reading = read(value, site, "'require'");
  if (reading.value.type !== 'truth') return reading.wrongType('a condition, such as cost <= 5 USD');
  const span = spanOf(shownAt ?? value);
  return { condition: reading.value.formula, text: reading.written, span, otherResults: site.otherResults };
}
