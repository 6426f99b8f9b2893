import type { Finding } from '../language/diagnostics';
import { lineEnd, lineStart, type Fix, type Span } from '../syntax/text';
import type { Snapshot } from '../workspace/analyse';

/** The fixes of every finding on the lines that the span touches, those under the span itself first. */
export function quickFixes({ spec, findings }: Snapshot, span: Span): { finding: Finding; fix: Fix }[] {
  const { text } = spec.file.tree;
  const touching = ({ start, end }: Span) =>
    findings.filter((finding) => finding.span.start <= end && start <= finding.span.end);
  const near = new Set([
    ...touching(span),
    ...touching({ start: lineStart(text, span.start), end: lineEnd(text, span.end) }),
  ]);
  return [...near].flatMap((finding) => (finding.fixes ?? []).map((fix) => ({ finding, fix })));
}
