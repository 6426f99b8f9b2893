import type { Lens, Section } from '../analyses/analysis';
import type { Figure } from '../analyses/figure';
import type { Block } from '../language/block';
import { covers } from '../syntax/text';
import type { Snapshot } from '../workspace/analyse';

const LISTED_FINDINGS = 8;

/** All that the design view shows of one top-level block. */
export interface BlockView {
  title: string;
  headlines: string[];
  findings: string[];
  figures: Figure[];
  sections: Section[];
}

/** The block at an offset if it has pictures; else the nearest one before it that has, or the first. */
export function blockToPicture({ spec, reports }: Snapshot, offset: number): Block | undefined {
  // A block that has results but is invalid, or still being worked out, keeps its last pictures.
  const candidates = spec.blocks.filter(
    (block) => reports.get(block)?.figures ?? (block.schema.results && covers(block.node, offset)),
  );
  return candidates.findLast(({ node }) => node.start <= offset) ?? candidates.at(0);
}

/** Whether a lens only leads to fixes, and states no figure. */
const isButton = ({ text, fixesAt }: Lens) => fixesAt !== undefined && text?.endsWith('…');

/**
 * What the design view shows of a block. Undefined while that has an error or is being worked out. It rejects with
 * `SupersededError` if an edit comes first.
 */
export async function viewOf({ reports, findings }: Snapshot, block: Block): Promise<BlockView | undefined> {
  const report = reports.get(block);
  if (!report?.figures) return undefined;
  const own = report.notes.find((note) => note.block === block);
  const [figures, sections] = await Promise.all([report.figures(), own?.details?.() ?? []]);
  return {
    title: `${block.schema.kind} ${block.name}`,
    headlines: own?.lenses?.flatMap((lens) => (isButton(lens) ? [] : (lens.text ?? []))) ?? [],
    findings: findings
      .filter((finding) => report.findings.includes(finding))
      .slice(0, LISTED_FINDINGS)
      .map(({ message }) => message),
    figures,
    sections,
  };
}
