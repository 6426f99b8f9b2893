// Looks again at the errors in a file, and says what was probably meant. It sees only text that has been refused, so
// it can change the meaning of no valid spec, and costs such a spec nothing.
import { parse } from '../../syntax/parser';
import { applyEdits, covers, replace, type Edit, type Fix } from '../../syntax/text';
import type { Code, Finding } from '../diagnostics';
import type { Session } from '../model';
import type { Module } from '../module';
import { allSchemas } from '../schema';
import { visibleIn, type Binding } from '../scope';
import type { Synonyms } from '../synonyms';
import { adviseOnHabit } from './habits';
import { jsonFinding } from './json';
import { adviseOnHeader, adviseOnKey, adviseOnReference, adviseOnResult, adviseOnValue } from './names';
import { surroundingsOf, type FindingAdvice, type FileContext, type Surroundings } from './surroundings';
import { rewriteYaml } from './yaml';

const ADVISED_CODES: Code[] = [
  'syntax',
  'unknown-name',
  'unknown-property',
  'missing-unit',
  'wrong-unit',
  'wrong-type',
];

export function withAdvice(
  findings: Finding[],
  { file, scope }: Module,
  session: Session,
  synonyms: Synonyms,
): Finding[] {
  if (findings.length === 0) return findings;
  let visible: Binding[] | undefined;
  const namesOf = (kind: string) =>
    (visible ??= visibleIn(scope)).flatMap((one) => (one.type === 'block' && one.schema.kind === kind ? one.name : []));
  const context: FileContext = { session, file, text: file.tree.text, synonyms, namesOf };
  const json = file.tree.errors.length > 0 ? jsonFinding(context) : undefined;
  if (json) return [json];
  const yaml = file.tree.errors.length > 0 ? yamlFinding(context) : undefined;
  const advised = findings
    .filter(
      ({ span, code }) => code === 'limit-exceeded' || !yaml?.regions.some((region) => covers(region, span.start)),
    )
    .map((finding) => {
      if (!ADVISED_CODES.includes(finding.code)) return finding;
      return { ...finding, ...adviceOn(surroundingsOf(finding, context)) };
    });
  const distinct = [...new Map(advised.map((one) => [`${one.span.start} ${one.message}`, one])).values()];
  return yaml ? [yaml.finding, ...distinct] : withFixForAll(distinct);
}

function adviceOn(surroundings: Surroundings): FindingAdvice | undefined {
  const { finding, text } = surroundings;
  // The rest of the line is a comment, whatever it looks like.
  if (text[finding.span.start] === '#' && text[finding.span.start + 1] !== '/') return undefined;
  return (
    adviseOnKey(surroundings) ??
    adviseOnHeader(surroundings) ??
    adviseOnReference(surroundings) ??
    adviseOnValue(surroundings) ??
    adviseOnQuotedHabit(surroundings) ??
    adviseOnResult(surroundings) ??
    (finding.code === 'unknown-property' ? undefined : adviseOnHabit(surroundings, finding.span)) ??
    adviseOnLet(surroundings)
  );
}

/** `"mesh 8x8"`: the quotes go with the habit. */
function adviseOnQuotedHabit(surroundings: Surroundings): FindingAdvice | undefined {
  const { value, text } = surroundings;
  if (!value || !/^["']/.test(text[value.start] ?? '')) return undefined;
  const advice = adviseOnHabit(surroundings, value);
  if (advice?.span?.start !== value.start + 1 || advice.span.end !== value.end - 1) return undefined;
  const fixes = advice.fixes.map((fix) => ({ ...fix, edits: [replace(value, fix.edits[0].text)] }));
  return { ...advice, span: value, fixes };
}

/** `let n = 64K` is valid by itself, and fails only where it is used. */
function adviseOnLet(surroundings: Surroundings): FindingAdvice | undefined {
  const { finding, session, file } = surroundings;
  if (finding.code !== 'wrong-unit') return undefined;
  const { target } =
    session.uses.find(
      (use) => use.file === file && use.span.start === finding.span.start && use.span.end === finding.span.end,
    ) ?? {};
  const value = target?.type === 'let' && target.file === file ? target.node.value : undefined;
  const advice = value && adviseOnHabit(surroundings, value);
  // A `let` may have other uses, so changing it takes judgement.
  return advice && { message: advice.message, fixes: advice.fixes.map((fix) => ({ ...fix, preferred: false })) };
}

/** One finding for text that is written as YAML, in place of those on each of its lines. */
function yamlFinding({ text, session, file }: FileContext) {
  const rewrite = rewriteYaml(text, new Set(allSchemas(session.schemas).map(({ kind }) => kind)));
  if (!rewrite) return undefined;
  const { span, regions, edits } = rewrite;
  // Errors in the values may remain, and have fixes of their own.
  const preferred = parse(applyEdits(text, edits)).errors.length < file.tree.errors.length;
  const message = "A spec is not YAML. A block stands in braces, as in 'chip gpu { … }', and a list in '[ ]'.";
  const finding: Finding = {
    code: 'syntax',
    span,
    message,
    fixes: [{ title: 'Rewrite with braces and brackets', edits, preferred }],
  };
  return { finding, regions };
}

/** Adds to each preferred fix one that applies them all, since a habit seldom shows only once. */
function withFixForAll(findings: Finding[]): Finding[] {
  const sure = findings.flatMap(({ fixes }) => fixes?.find(({ preferred }) => preferred) ?? []);
  const edits: Edit[] = [];
  for (const fix of sure) {
    if (!fix.edits.some((edit) => edits.some(({ start, end }) => start <= edit.end && edit.start <= end)))
      edits.push(...fix.edits);
  }
  if (sure.length < 2 || edits.length === sure[0].edits.length) return findings;
  const all: Fix = { title: 'Mend every slip in this file that has one reading', edits };
  return findings.map((finding) =>
    finding.fixes?.some(({ preferred }) => preferred) ? { ...finding, fixes: [...finding.fixes, all] } : finding,
  );
}
