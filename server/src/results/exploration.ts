// The result of an exploration.
import type { ChipFigures } from './die';
import type { ProductResult } from './product';

/** The value of each `let` that is varied, by its name. */
type DesignValues = Record<string, number | string | boolean>;

/** A design's objectives, and its area, yield and cost. */
interface DesignFigures extends Partial<ChipFigures>, Partial<Omit<ProductResult, 'kind'>> {
  /** Reasons to doubt the figures or the design, such as `sampled`. */
  caveats?: string[];
}

interface FrontDesign extends DesignFigures {
  values: DesignValues;
}

export interface ExploreResult {
  kind: 'explore';
  /** The sum of `designs`, `excluded` and `skipped`. */
  combinations: number;
  /** How many designs are valid and meet the `require`s, how many fail one, and how many could not be judged. */
  designs: number;
  excluded: number;
  skipped: number;
  skippedFor: { reason: string; count: number; example: DesignValues }[];
  certainty: 'exact' | 'approximate' | 'partial';
  /** The Pareto front, in the order of the first objective. */
  front: FrontDesign[];
  /** The chip as it is written, if it meets the `require`s. */
  current?: DesignFigures;
  /** Whether it does, and no design beats it. */
  onFront: boolean;
  /** The designs on the front that beat it. */
  beatenBy: FrontDesign[];
}
