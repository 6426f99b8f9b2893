import { format } from '../syntax/formatter';
import { parse } from '../syntax/parser';
import type { Workspace } from '../workspace/workspace';
import type { FileOutcome } from './file-outcome';
import { replaceText } from './fix';
import { readPath } from './input-file';

/** Formats a file in place, from its syntax alone. With `checkOnly`, a file that would change is a failure. */
export async function formatFile(workspace: Workspace, path: string, checkOnly: boolean): Promise<FileOutcome> {
  const read = readPath(workspace, path);
  const tree = parse(read.document.getText());
  const file = { ...read, findings: [...read.findings, ...tree.errors] };
  const formatted = file.findings.length > 0 ? undefined : format(tree);
  if (formatted === undefined) return { file, changes: [], failure: `cannot format ${path}` };
  if (formatted === tree.text) return { file, changes: [] };
  if (checkOnly) return { file, changes: [], failure: `${path} is not formatted` };
  const failure = await replaceText(workspace, file, formatted);
  return failure
    ? { file, changes: [], failure: `cannot write ${path}: ${failure}` }
    : { file, changes: [`${path}: formatted`] };
}
