import type { Finding } from '../language/diagnostics';
import { applyEdits, covers, type Fix } from '../syntax/text';
import type { Workspace } from '../workspace/workspace';
import { checkPath, type CheckedFile } from './checked-file';
import { placeOf } from './text-output';

export interface Rewritten {
  /** As it is afterwards. */
  file: CheckedFile;
  /** One line for each change. */
  changes: string[];
  /** Why nothing was written. */
  failure?: string;
}

const MOST_ROUNDS = 200;

/** Applies preferred fixes until none is left, then writes the file once. */
export function fixFile(workspace: Workspace, path: string, codes: string[] | undefined): Rewritten {
  const original = checkPath(workspace, path);
  const changes: string[] = [];
  const seen = new Set<string>();
  let file = original;
  while (seen.size < MOST_ROUNDS && !seen.has(file.document.getText())) {
    seen.add(file.document.getText());
    const chosen = independentFixes(file, codes);
    if (chosen.length === 0) break;
    for (const { finding, fix } of chosen) changes.push(`${placeOf(file, finding.span.start)}: ${fix.title}`);
    file = checkPath(
      workspace,
      path,
      applyEdits(
        file.document.getText(),
        chosen.flatMap(({ fix }) => fix.edits),
      ),
    );
  }
  if (file === original) return { file, changes };
  const failure = workspace.disk.rewrite(file.uri, (text) => {
    if (text !== original.document.getText()) throw new Error('it has changed meanwhile');
    return file.document.getText();
  });
  return failure ? { file: original, changes: [], failure: `cannot write ${path}: ${failure}` } : { file, changes };
}

/** At most one for each top-level item, since one fix changes what the next should be. */
function independentFixes({ findings, snapshot }: CheckedFile, codes: string[] | undefined) {
  const chosen = new Map<unknown, { finding: Finding; fix: Fix }>();
  for (const finding of findings.filter(({ code }) => codes?.includes(code) ?? true)) {
    const fix = finding.fixes?.find(({ preferred }) => preferred);
    const item = fix && snapshot?.spec.file.tree.items.find((one) => covers(one, finding.span.start));
    if (fix && !chosen.has(item)) chosen.set(item, { finding, fix });
  }
  return [...chosen.values()];
}

/** Adds to the spec's tables of measurements the rows most worth simulating: a few, or `all` that are needed. */
export function planFile(workspace: Workspace, path: string, all: boolean): Rewritten {
  const changes: string[] = [];
  const served = new Set<string>();
  for (;;) {
    const file = checkPath(workspace, path);
    const offers = file.findings.flatMap(({ span, fixes = [] }) => {
      const { title, append } = fixes.filter((fix) => fix.append).at(all ? -1 : 0) ?? {};
      return append ? [{ id: `${span.start} ${append.uri}`, title, append }] : [];
    });
    const offer = offers.find(({ id }) => !served.has(id));
    if (!offer) return { file, changes };
    const failure = workspace.disk.rewrite(offer.append.uri, (text) => text + offer.append.text);
    if (failure) return { file, changes, failure: `${offer.title} failed: ${failure}` };
    served.add(offer.id);
    changes.push(`${path}: ${offer.title}`);
  }
}
