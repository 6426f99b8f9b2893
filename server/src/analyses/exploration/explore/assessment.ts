// What is found of one design.
import type { Requirement } from '../../../language/model';

export type DesignAssessment =
  /** Written into the spec, it would be an error. Designs that fail at the same text have the same `cause`. */
  | { state: 'invalid'; reason: string; cause?: string }
  /** It fails a `require` of the exploration, of the chip or of the top level. */
  | { state: 'excluded'; requirement: string }
  | AdmittedDesign;

export interface AdmittedDesign {
  state: 'admitted';
  /** A result in the units of JSON, worked out when first read. It is NaN where the chip has none. */
  result(name: string): number;
  /** The `require`s that read an `external` result, and so were not judged. */
  deferred: Requirement[];
  /** Why a result is NaN. */
  whyMissing(name: string): string;
  /** What limits the worth of these results. */
  caveats(names: string[]): Caveat[];
}

export type Caveat = 'sampled' | 'partly measured' | 'exceeds the reticle' | 'too few places on the network';
