import type { Finding } from '../../../language/diagnostics';
import type { Lens, Section } from '../../analysis';
import type { Figure } from '../../figure';

/** One subject's share of a chip's report. */
export interface Contribution {
  findings: Finding[];
  lenses: Lens[];
  /** Undefined while it is computed. */
  result?: Record<string, unknown>;
  summary?: Record<string, string>;
  details?(): Section[];
  figures?: Figure[];
}
