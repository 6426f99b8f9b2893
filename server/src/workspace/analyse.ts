import type { Analysis, Context, FileView, Report } from '../analyses/analysis';
import { noEffectFindings } from '../analyses/no-effect';
import { SolverNotLoaded } from '../engine/math/solver/load';
import { Block, isValid } from '../language/block';
import type { Spec } from '../language/check';
import type { Finding } from '../language/diagnostics';
import { quote } from '../syntax/text';
import { applyAllowances } from './allowances';
import { knockOnAnnouncer } from './knock-on';
import { failureOf, failuresIn } from './requirements';

/** All that is known of one text at one moment. */
export interface Snapshot {
  spec: Spec;
  /** For each top-level block that is valid, and is the first of its name. */
  reports: Map<Block, Report>;
  /** In the order of the text. */
  findings: Finding[];
  /** Its searches have been stopped, so what is waiting will not come. */
  cancelled?: boolean;
}

/**
 * Asks each top-level block's analysis for its report, and gathers all findings.
 * `onBlock` is told of each top-level block before its analysis.
 */
export function analyse(
  spec: Spec,
  analyses: readonly Analysis[],
  context: Context,
  onBlock?: (block: Block, index: number, count: number) => void,
): Snapshot {
  const known = new Map<Block, Report | undefined>();
  const reportOf = (block: Block) => {
    if (!known.has(block))
      known.set(block, isValid(block) ? report(block, analyses, context, { spec, reportOf }) : undefined);
    return known.get(block);
  };

  const reports = new Map<Block, Report>();
  for (const [index, block] of spec.blocks.entries()) {
    onBlock?.(block, index, spec.blocks.length);
    const own = spec.scope.levels[0].get(block.name)[0] === block ? reportOf(block) : undefined;
    if (own) reports.set(block, own);
  }
  const findings = [spec.findings];
  const withKnockOn = knockOnAnnouncer(spec, reports);
  for (const [block, own] of reports)
    findings.push(withKnockOn(block, own.findings), block.schema.part ? [] : failuresIn(block, reportOf));
  findings.push(spec.requirements.flatMap((requirement) => failureOf(requirement, undefined, reportOf)));
  const conditions = analyses.flatMap((analysis) => analysis.conditions ?? []);
  findings.push(noEffectFindings(spec, conditions));
  const shown = applyAllowances(spec.file.tree, findings.flat());
  return { spec, reports, findings: shown.sort((a, b) => a.span.start - b.span.start) };
}

function report(block: Block, analyses: readonly Analysis[], context: Context, fileView: FileView): Report {
  const analysisOf = (one: Block) => analyses.find(({ schema }) => schema === one.schema);
  try {
    // All are asked, so that their tasks run side by side.
    const readiness = namedBy(block).map((other) => analysisOf(other)?.isReady?.(other, context));
    if (readiness.includes(false))
      return { findings: [], notes: [block, ...block.children()].map((part) => ({ block: part })) };
    return analysisOf(block)?.report?.(block, context, fileView) ?? { findings: [], notes: [] };
  } catch (error) {
    if (error instanceof SolverNotLoaded) throw error;
    const message = `The analysis of ${quote(block.name)} failed: ${error instanceof Error ? error.message : String(error)}`;
    return { findings: [{ code: 'internal-error', message, span: block.place.span }], notes: [] };
  }
}

/** A block's parts, and the valid blocks that it or they name, directly or through others. */
function namedBy(block: Block): Block[] {
  const found = new Set([block]);
  for (const one of found) {
    const keys = Object.entries(one.schema.properties).flatMap(([key, { type }]) =>
      type.kind && one.sets(key) ? key : [],
    );
    for (const value of [...one.children(), ...keys.map((key) => one.get(key))].flat())
      if (value instanceof Block && isValid(value)) found.add(value);
  }
  return [...found].slice(1);
}
