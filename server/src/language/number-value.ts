import type { Formula } from '../engine/math/formula/formula';
import type { Expression } from '../syntax/tree';
import type { Dimension } from './dimension';
import type { SourceFile } from './source';

/** A quantity, or a formula that gives one. */
export interface NumberValue {
  type: 'number';
  /** In base units. A plain number, unless it reads results that are known only later. */
  formula: Formula;
  dimension: Dimension;
  /** A temperature on a scale that does not start at zero. */
  celsius?: boolean;
  /** It was written in per cent, or is a result that is shown so. A product with it is no longer one. */
  share?: boolean;
  /** Its dimension depends on the spec, so it may also be compared with a plain number. */
  lenient?: boolean;
  /** The bare number that it was written as, where a forgotten unit would go. */
  literal?: { file: SourceFile; expression: Expression };
}
