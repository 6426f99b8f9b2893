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
  const notes = notesOn(snapshot, span);
  return withoutRepeats([
    ...findings.flatMap((finding) =>
      (finding.fixes ?? []).map((fix) => ({ fix, finding, offset: finding.span.start })),
    ),
    ...notes.flatMap(([{ start }, note]) => (note.actions?.() ?? []).map((fix) => ({ fix, offset: start }))),
  ]);
}

/** As `quickFixes`, and then the actions that take a search. */
export async function allOffers(snapshot: Snapshot, span: Span): Promise<Offer[]> {
  const slow = (snapshot.cancelled ? [] : notesOn(snapshot, span)).map(async ([{ start }, note]) =>
    ((await note.slowActions?.()) ?? []).map((fix) => ({ fix, offset: start })),
  );
  const offers = quickFixes(snapshot, span);
  const titles = new Set(offers.map(({ fix }) => fix.title));
  return [...offers, ...(await Promise.all(slow)).flat().filter(({ fix }) => !titles.has(fix.title))];
}

/** Those of the blocks that start on the lines that the span touches. */
function notesOn(snapshot: Snapshot, span: Span) {
  const { text } = snapshot.spec.file.tree;
  const first = lineStart(text, span.start);
  const last = lineEnd(text, span.end);
  return [...notesByNode(snapshot)].filter(([{ start }]) => first <= start && start <= last);
}

/** Of fixes that read alike or do the same, the first stays. The others are offered from their own text. */
function withoutRepeats(offers: Offer[]): Offer[] {
  const seen = new Set<string>();
  return offers.filter(({ fix: { title, edits, append } }) => {
    const effect = JSON.stringify([edits.map(({ start, end, text }) => [start, end, text]), append]);
    if (seen.has(title) || seen.has(effect)) return false;
    seen.add(title).add(effect);
    return true;
  });
}
