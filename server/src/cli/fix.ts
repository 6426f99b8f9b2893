import { CODES } from '../analyses/registry';
import { obstacleToFile } from '../host/node/writable';
import type { Code, Finding } from '../language/diagnostics';
import { applyEdits, covers, type Fix } from '../syntax/text';
import type { Workspace } from '../workspace/workspace';
import type { FileOutcome } from './file-outcome';
import { checkPath, isError, type InputFile } from './input-file';
import { placeOf } from './text-output';
import { uninterrupted } from './uninterrupted';

/** A limit on the rounds of fixes, in case they never come to an end. */
const MOST_ROUNDS = 200;

/** Applies preferred fixes until none is left, then writes the file once. */
export async function fixFile(workspace: Workspace, path: string, codes: string[] | undefined): Promise<FileOutcome> {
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
    const checkWithFixes = () => {
      const edits = chosen.flatMap(({ fix }) => fix.edits);
      return checkPath(workspace, path, applyEdits(file.document.getText(), edits));
    };
    // Mending an error may uncover other findings. No other fix may bring one.
    const harms = (next: InputFile) => (isError(chosen[0].finding) ? undefined : harmBetween(file, next));
    let next = checkWithFixes();
    if (harms(next) && chosen.length > 1) {
      chosen = chosen.slice(0, 1);
      next = checkWithFixes();
    }
    const lines = chosen.map(({ finding, fix }) => [placeOf(file, finding.span.start), fix.title]);
    const harm = harms(next);
    if (harm) {
      refused.add(chosen[0].id);
      changes.push(lines[0].join(`: not applied, as it would cause ${harm}: `));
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

/** Writes a file's new text, unless someone has saved the file since it was read. Returns why it could not. */
export function replaceText({ files }: Workspace, { uri, document }: InputFile, text: string) {
  return uninterrupted(() =>
    files.rewrite(uri, (onDisk) => {
      if (onDisk !== document.getText()) throw new Error('it has changed meanwhile');
      return text;
    }),
  );
}

/** The worst that a change brings, in words. Undefined if there are no more errors and warnings of any code. */
function harmBetween(before: InputFile, after: InputFile): string | undefined {
  const countIn = ({ findings }: InputFile, code: Code) => findings.filter((finding) => finding.code === code).length;
  const added = after.findings.filter(({ code }) => countIn(after, code) > countIn(before, code));
  if (added.some(isError)) return 'an error';
  return added.some(({ code }) => CODES[code].severity === 'warning') ? 'a warning' : undefined;
}

/** The next round's fixes: one at most for each top-level item, since each changes the next. Errors come first. */
function independentFixes({ findings, snapshot }: InputFile, codes: string[] | undefined, refused: Set<string>) {
  const chosen = new Map<unknown, { id: string; finding: Finding; fix: Fix }>();
  for (const finding of findings.filter(({ code }) => codes?.includes(code) ?? true)) {
    const fix = finding.fixes?.find(({ preferred }) => preferred);
    if (!fix) continue;
    const item = snapshot?.spec.file.tree.items.findIndex((one) => covers(one, finding.span.start));
    const id = `${item} ${fix.title}`;
    const isTaken = chosen.has(item) || (fix.goal && [...chosen.values()].some((other) => other.fix.goal === fix.goal));
    if (!isTaken && !refused.has(id)) chosen.set(item, { id, finding, fix });
  }
  const mending = [...chosen.values()].filter(({ finding }) => isError(finding));
  return mending.length > 0 ? mending : [...chosen.values()];
}

/** Adds to the spec's tables of measurements the rows most worth simulating: a few, or `all` that are needed. */
export async function planFile(workspace: Workspace, path: string, all: boolean): Promise<FileOutcome> {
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
