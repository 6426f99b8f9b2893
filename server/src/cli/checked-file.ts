import { resolve } from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Report } from '../analyses/analysis';
import { CODES, type Finding } from '../language/diagnostics';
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
  /** Absent if the file could not be read. */
  snapshot?: Snapshot;
}

/** Checks a file as it is on disk, or as if it held `text`. */
export function checkPath(workspace: Workspace, path: string, text?: string): CheckedFile {
  const uri = uriOfPath(resolve(path));
  const file = text === undefined ? workspace.disk.read(uri) : { text };
  const document = TextDocument.create(uri, 'chip', 0, 'text' in file ? file.text : '');
  if ('reason' in file) {
    const finding = { code: file.code, message: `Cannot read this file: ${file.reason}.`, span: { start: 0, end: 0 } };
    return { path, uri, document, findings: [finding], results: [] };
  }
  workspace.setText(uri, file.text);
  const snapshot = workspace.snapshot(uri) as Snapshot;
  workspace.close(uri);
  const results = [...snapshot.reports].flatMap(([{ name, schema }, report]) =>
    report.result ? [{ name, kind: schema.kind, report }] : [],
  );
  return { path, uri, document, findings: snapshot.findings, results, snapshot };
}

export const hasErrors = ({ findings }: CheckedFile): boolean =>
  findings.some(({ code }) => CODES[code].severity === 'error');
