import { CODES } from '../language/diagnostics';
import type { CheckedFile } from './checked-file';

export function toJson(files: CheckedFile[]): string {
  const entries = files.map(({ path, document, findings, results }) => ({
    path,
    diagnostics: findings.map(({ code, message, span }) => ({
      code,
      severity: CODES[code].severity,
      message,
      range: { start: document.positionAt(span.start), end: document.positionAt(span.end) },
    })),
    results: Object.fromEntries(results.map(({ name, kind, report }) => [name, { kind, ...report.result }])),
  }));
  return `${JSON.stringify({ version: 1, files: entries }, undefined, 2)}\n`;
}
