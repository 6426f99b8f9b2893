import { CODES, isCode } from '../analyses/registry';
import type { Finding } from '../language/diagnostics';
import { didYouMean } from '../language/suggest';
import { covers, lineStart, quote, type Span } from '../syntax/text';
import { allItems, type SyntaxTree } from '../syntax/tree';

/** Drops the findings that a `// dielens: allow CODE` comment silences for the item below it, or beside it. */
export function applyAllowances(tree: SyntaxTree, findings: Finding[]): Finding[] {
  const allowed: { code: string; span: Span }[] = [];
  const faults: Finding[] = [];
  const comments = tree.comments.filter(({ start }) =>
    /^\/\/\s*dielens:\s*allow\b/.test(tree.text.slice(start, start + 40)),
  );
  const items = comments.length > 0 ? [...allItems(tree.items)] : [];
  for (const comment of comments) {
    const line = lineStart(tree.text, comment.start);
    const item = items.find(({ start }) => start >= line);
    // Codes come first. What follows them, such as a reason, is free text.
    const list = /allow\s+([\w-]+(?:\s*,\s*[\w-]+)*)/d.exec(tree.text.slice(comment.start, comment.end));
    for (const { 0: code, index } of list?.[1].matchAll(/[\w-]+/g) ?? []) {
      const start = comment.start + (list?.indices?.[1]?.[0] ?? 0) + index;
      if (canBeSilenced(code)) allowed.push({ code, span: item ?? comment });
      else faults.push(notSilenceable(code, { start, end: start + code.length }));
    }
  }
  const silenced = (finding: Finding) =>
    allowed.some(({ code, span }) => code === finding.code && covers(span, finding.span.start));
  return [...findings.filter((finding) => !silenced(finding)), ...faults];
}

export const canBeSilenced = (code: string): boolean => isCode(code) && CODES[code].judgement === true;

function notSilenceable(code: string, span: Span): Finding {
  const { hint, fixes } = didYouMean(code, span, Object.keys(CODES).filter(canBeSilenced));
  const message = isCode(code)
    ? `${quote(code)} cannot be allowed: a block with this error has no result.`
    : `There is no code ${quote(code)}.${hint}`;
  return { code: 'unknown-name', message, span, fixes };
}
