import type { Finding } from '../language/diagnostics';
import { applyEdits, covers, type Fix } from '../syntax/text';
import { rewrite } from '../workspace/rewrite';
import type { Workspace } from '../workspace/workspace';
import { obstacleToFile } from '../host/node/writable';
import { checkPath, isError, type CheckedFile } from './checked-file';
import { placeOf } from './text-output';
import { uninterrupted } from './uninterrupted';

export interface Rewritten {
  /** As it is afterwards. */
  file: CheckedFile;
  /** One line for each change, and for each fix that was left out. */
  changes: string[];
  /** Why nothing was written. */
  failure?: string;
}

const MOST_ROUNDS = 200;

/** Applies preferred fixes until none is left, then writes the file once. */
export async function fixFile(workspace: Workspace, path: string, codes: string[] | undefined): Promise<Rewritten> {
  const original = checkPath(workspace, path);
  const changes: string[] = [];
  const seen = new Set<string>();
  const refused = new Set<string>();
  const failed = (reason: string) => ({ file: original, changes: [], failure: `cannot write ${path}: ${reason}` });
  // Each round takes as long as a check.
  const obstacle = independentFixes(original, codes, refused).length > 0 && obstacleToFile(path);
  if (obstacle) return failed(obstacle);
  let file = original;
  for (let round = 0; round < MOST_ROUNDS && !seen.has(file.document.getText()); round++) {
    let chosen = independentFixes(file, codes, refused);
    if (chosen.length === 0) break;
    const applied = () =>
      checkPath(
        workspace,
        path,
        applyEdits(
          file.document.getText(),
          chosen.flatMap(({ fix }) => fix.edits),
        ),
      );
    // Mending an error may uncover others. Any other fix can break only a block that reads the one it edits.
    const harms = (next: CheckedFile) => !isError(chosen[0].finding) && errorCount(next) > errorCount(file);
    let next = applied();
    if (harms(next) && chosen.length > 1) {
      chosen = chosen.slice(0, 1);
      next = applied();
    }
    const lines = chosen.map(({ finding, fix }) => [placeOf(file, finding.span.start), fix.title]);
    if (harms(next)) {
      refused.add(chosen[0].id);
      changes.push(lines[0].join(': not applied, as it would cause an error: '));
      continue;
    }
    changes.push(...lines.map((line) => line.join(': ')));
    seen.add(file.document.getText());
    file = next;
  }
  if (file === original) return { file, changes };
  const failure = await replaceText(workspace, original, file.document.getText());
  return failure ? failed(failure) : { file, changes };
}

/** Unless someone has saved the file since it was read. Returns why it could not. */
export function replaceText({ disk }: Workspace, { uri, document }: CheckedFile, text: string) {
  return uninterrupted(() =>
    rewrite(disk, uri, (onDisk) => {
      if (onDisk !== document.getText()) throw new Error('it has changed meanwhile');
      return text;
    }),
  );
}

const errorCount = ({ findings }: CheckedFile) => findings.filter(isError).length;

/** At most one for each top-level item, since one fix changes what the next should be. Errors are mended first. */
function independentFixes({ findings, snapshot }: CheckedFile, codes: string[] | undefined, refused: Set<string>) {
  const chosen = new Map<unknown, { id: string; finding: Finding; fix: Fix }>();
  for (const finding of findings.filter(({ code }) => codes?.includes(code) ?? true)) {
    const fix = finding.fixes?.find(({ preferred }) => preferred);
    if (!fix) continue;
    const item = snapshot?.spec.file.tree.items.findIndex((one) => covers(one, finding.span.start));
    const id = `${item} ${fix.title}`;
    if (!chosen.has(item) && !refused.has(id)) chosen.set(item, { id, finding, fix });
  }
  const mending = [...chosen.values()].filter(({ finding }) => isError(finding));
  return mending.length > 0 ? mending : [...chosen.values()];
}

/** Adds to the spec's tables of measurements the rows most worth simulating: a few, or `all` that are needed. */
export async function planFile(workspace: Workspace, path: string, all: boolean): Promise<Rewritten> {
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
    const failure = await uninterrupted(() => workspace.append(offer.append.uri, offer.append.text));
    if (failure) return { file, changes, failure: `${offer.title} failed: ${failure}` };
    served.add(offer.id);
    changes.push(`${path}: ${offer.title}`);
  }
}
