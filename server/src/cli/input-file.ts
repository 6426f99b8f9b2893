// The files that are named on the command line.
import { resolve } from 'node:path';
import { CODES } from '../analyses/registry';
import type { Finding } from '../language/diagnostics';
import { analyseFile, openFile, readFile, type CheckedFile } from '../workspace/checked-file';
import { uriOfPath } from '../workspace/uris';
import type { Workspace } from '../workspace/workspace';

export interface InputFile extends CheckedFile {
  /** The path as it was given. */
  path: string;
}

/** Makes a function of a URI into one of a path. */
const byPath =
  (load: typeof readFile) =>
  (workspace: Workspace, path: string, text?: string): InputFile => ({
    ...load(workspace, uriOfPath(resolve(path)), text),
    path,
  });

export const readPath = byPath(readFile);
export const openPath = byPath(openFile);
export const checkPath = byPath(analyseFile);

export const isError = ({ code }: Finding): boolean => CODES[code].severity === 'error';

export const hasErrors = ({ findings }: InputFile): boolean => findings.some(isError);
