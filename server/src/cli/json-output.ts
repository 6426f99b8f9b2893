import { CODES } from '../analyses/registry';
import type { CheckedFile } from './checked-file';

const OPENING = '{\n  "version": 1,\n  "files": [\n';
const CLOSING = '  ]\n}\n';
const ENTRY_INDENT = '    ';

/** The whole lines that the file at `index` of `count` adds to the document. */
export function jsonPart({ path, document, findings, results }: CheckedFile, index: number, count: number): string {
  const entry = {
    path,
    diagnostics: findings.map(({ code, message, span }) => ({
      code,
      severity: CODES[code].severity,
      message,
      range: { start: document.positionAt(span.start), end: document.positionAt(span.end) },
    })),
    results: Object.fromEntries(results.map(({ name, kind, report }) => [name, { kind, ...report.result }])),
  };
  const lines = ENTRY_INDENT + JSON.stringify(entry, undefined, 2).replaceAll('\n', `\n${ENTRY_INDENT}`);
  return (index === 0 ? OPENING : '') + lines + (index < count - 1 ? ',\n' : `\n${CLOSING}`);
}
