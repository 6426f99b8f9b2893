// One file from its bytes to its results, for the command and the API.
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Report } from '../analyses/analysis';
import { CODES } from '../analyses/registry';
import type { Spec } from '../language/check';
import type { Finding } from '../language/diagnostics';
import type { CheckResult } from '../results';
import type { Snapshot } from './analyse';
import type { Workspace } from './workspace';

/** A file, with as much as has been found out about it. */
export interface CheckedFile {
  uri: string;
  document: TextDocument;
  findings: Finding[];
  results: { name: string; kind: string; report: Report }[];
  /** The URIs of the file and of all that it reads. */
  inputs: Set<string>;
  /** All that is known of it. Absent if the file could not be read. */
  snapshot?: Snapshot;
}

/** A file as it is stored, or as if it held `text`. The only finding that it may have is that it cannot be read. */
export function readFile(workspace: Workspace, uri: string, text?: string): CheckedFile {
  const file = text === undefined ? workspace.files.read(uri) : { text };
  const document = TextDocument.create(uri, 'chip', 0, 'text' in file ? file.text : '');
  const findings =
    'reason' in file
      ? [{ code: file.code, message: `Cannot read this file: ${file.reason}.`, span: { start: 0, end: 0 } }]
      : [];
  return { uri, document, findings, results: [], inputs: new Set([uri]) };
}

/** A file with the findings that need no analysis, and with its inputs. It stays open in the workspace. */
export function openFile(workspace: Workspace, uri: string, text?: string): CheckedFile {
  const file = readFile(workspace, uri, text);
  const { document } = file;
  if (file.findings.length > 0) {
    workspace.close(uri);
    return file;
  }
  if (workspace.textOf(uri) !== document.getText()) workspace.setText(uri, document.getText());
  const { findings } = workspace.specOf(uri) as Spec;
  return { ...file, findings, inputs: new Set([uri, ...workspace.dependenciesOf(uri)]) };
}

/** A file with all its findings and results. It is closed again. */
export function analyseFile(workspace: Workspace, uri: string, text?: string): CheckedFile {
  const file = openFile(workspace, uri, text);
  const snapshot = workspace.snapshot(uri);
  const inputs = new Set([uri, ...workspace.dependenciesOf(uri)]);
  workspace.close(uri);
  if (!snapshot) return file;
  const results = [...snapshot.reports].flatMap(([{ name, schema }, report]) =>
    report.result ? [{ name, kind: schema.kind, report }] : [],
  );
  return { ...file, findings: snapshot.findings, results, inputs, snapshot };
}

/** A file's findings and results as plain JSON, which shares no object with the cache. */
export function toCheckResult({ document, findings, results }: CheckedFile): CheckResult {
  const diagnostics = findings.map(({ code, message, span }) => ({
    code,
    severity: CODES[code].severity,
    message,
    range: { start: document.positionAt(span.start), end: document.positionAt(span.end) },
  }));
  const byName = Object.fromEntries(results.map(({ name, kind, report }) => [name, { kind, ...report.result }]));
  // Analyses give their results untyped. A test holds them to the types.
  return { diagnostics, results: JSON.parse(JSON.stringify(byName)) as CheckResult['results'] };
}
