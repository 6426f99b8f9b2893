import { resolve } from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Report } from '../analyses/analysis';
import { CODES } from '../analyses/registry';
import type { Spec } from '../language/check';
import type { Finding } from '../language/diagnostics';
import type { Snapshot } from '../workspace/analyse';
import { uriOfPath } from '../workspace/disk';
import type { Workspace } from '../workspace/workspace';

export interface CheckedFile {
  /** As it was given. */
  path: string;
  uri: string;
  document: TextDocument;
  findings: Finding[];
  results: { name: string; kind: string; report: Report }[];
  /** The URIs of the file and of all that it reads. */
  inputs: Set<string>;
  /** Absent if the file could not be read. */
  snapshot?: Snapshot;
}

/** A file as it is on disk, or as if it held `text`. Its only finding is that it cannot be read. */
export function readPath(workspace: Workspace, path: string, text?: string): CheckedFile {
  const uri = uriOfPath(resolve(path));
  const file = text === undefined ? workspace.disk.read(uri) : { text };
  const document = TextDocument.create(uri, 'chip', 0, 'text' in file ? file.text : '');
  const findings =
    'reason' in file
      ? [{ code: file.code, message: `Cannot read this file: ${file.reason}.`, span: { start: 0, end: 0 } }]
      : [];
  return { path, uri, document, findings, results: [], inputs: new Set([uri]) };
}

/** The same, with the findings that need no analysis, and with its inputs. It stays open in the workspace. */
export function openPath(workspace: Workspace, path: string, text?: string): CheckedFile {
  const file = readPath(workspace, path, text);
  const { uri, document } = file;
  if (file.findings.length > 0) {
    workspace.close(uri);
    return file;
  }
  if (workspace.textOf(uri) !== document.getText()) workspace.setText(uri, document.getText());
  const { findings } = workspace.specOf(uri) as Spec;
  return { ...file, findings, inputs: new Set([uri, ...workspace.dependenciesOf(uri)]) };
}

/** The same, analysed and closed again. */
export function checkPath(workspace: Workspace, path: string, text?: string): CheckedFile {
  const file = openPath(workspace, path, text);
  const snapshot = workspace.snapshot(file.uri);
  const inputs = new Set([file.uri, ...workspace.dependenciesOf(file.uri)]);
  workspace.close(file.uri);
  if (!snapshot) return file;
  const results = [...snapshot.reports].flatMap(([{ name, schema }, report]) =>
    report.result ? [{ name, kind: schema.kind, report }] : [],
  );
  return { ...file, findings: snapshot.findings, results, inputs, snapshot };
}

export const isError = ({ code }: Finding): boolean => CODES[code].severity === 'error';

export const hasErrors = ({ findings }: CheckedFile): boolean => findings.some(isError);
