import type { Effort } from '../analyses/analysis';
import { CODES, isCode } from '../analyses/registry';
import type { Code, Severity } from '../language/diagnostics';

export interface Settings {
  lenses: boolean;
  /** Whether lenses show the change since the file was saved. */
  changes: boolean;
  hints: boolean;
  effort: Effort;
  /** The least gain, as a fraction, for which advice is given. */
  leastGain: number;
  severities: Partial<Record<Code, Severity | 'off'>>;
}

/** The least gain for which advice is given, in per cent: its default, and the most that it may be set to. */
const LEAST_GAIN = { default: 0.5, most: 99 };

/** Reads the `dielens` section of an editor's configuration. What is missing or makes no sense has its default. */
export function readSettings(section?: unknown): Settings {
  const at = (...path: string[]) =>
    path.reduce((value, key) => (value as Record<string, unknown> | null | undefined)?.[key], section);
  const gain = at('advice', 'leastGain');
  const severities = Object.entries(at('severity') ?? {}).filter(
    ([code, level]) => isCode(code) && LEVELS.includes(level as string),
  );
  return {
    lenses: at('lenses', 'enabled') !== false,
    changes: at('lenses', 'showChange') !== false,
    hints: at('hints', 'enabled') !== false,
    effort: at('effort') === 'thorough' ? 'thorough' : 'live',
    leastGain: (typeof gain === 'number' && gain >= 0 && gain <= LEAST_GAIN.most ? gain : LEAST_GAIN.default) / 100,
    severities: Object.fromEntries(severities),
  };
}

export const severityOf = (code: Code, { severities }: Settings): Severity | 'off' =>
  severities[code] ?? CODES[code].severity;

const LEVELS = ['error', 'warning', 'info', 'hint', 'off'];
