import type { Finding } from '../language/diagnostics';
import { lineEnd, lineStart, type Fix, type Span } from '../syntax/text';
import type { Snapshot } from '../workspace/analyse';
import { notesByNode } from './locate';

export interface Offer {
  fix: Fix;
  /** Absent for an action that mends nothing. */
  finding?: Finding;
  /** Where it is offered. */
  offset: number;
}

/** The fixes and actions on the lines that the span touches, those under the span itself first. */
export function quickFixes(snapshot: Snapshot, span: Span): Offer[] {
  const { text } = snapshot.spec.file.tree;
  const lines = { start: lineStart(text, span.start), end: lineEnd(text, span.end) };
  const touching = ({ start, end }: Span) =>
    snapshot.findings.filter((finding) => finding.span.start <= end && start <= finding.span.end);
  const findings = [...new Set([...touching(span), ...touching(lines)])];
  const notes = [...notesByNode(snapshot)].filter(([{ start }]) => lines.start <= start && start <= lines.end);
  return [
    ...findings.flatMap((finding) =>
      (finding.fixes ?? []).map((fix) => ({ fix, finding, offset: finding.span.start })),
    ),
    ...notes.flatMap(([{ start }, note]) => (note.actions?.() ?? []).map((fix) => ({ fix, offset: start }))),
  ];
}
