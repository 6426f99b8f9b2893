import { CODES } from '../analyses/registry';
import { capitalised } from '../analyses/words';
import { alignedRows } from '../editor/render';
import type { Finding, Severity } from '../language/diagnostics';
import { showCount } from '../language/display';
import { lineEnd, lineStart } from '../syntax/text';
import type { InputFile } from './input-file';

/** Characters of a long line that are shown on each side of a finding's start. */
const EXCERPT_REACH = 80;
const LINE_NUMBER_WIDTH = 4;

/** Each finding, with a blank line after it. */
export const findingsText = (file: InputFile): string =>
  file.findings.map((finding) => paragraph(describeFinding(file, finding))).join('');

/** One table for each kind of block, with a blank line after it. */
export function tablesText({ path, results }: InputFile, { withPath }: { withPath: boolean }): string {
  const tables = [...new Set(results.map(({ kind }) => kind))].map((kind) => {
    const own = results.filter((result) => result.kind === kind);
    const columns = [...new Set(own.flatMap(({ report }) => Object.keys(report.summary ?? {})))];
    const rows = own.map(({ name, report }) => [
      withPath ? `${path}: ${name}` : name,
      ...columns.map((column) => report.summary?.[column] ?? '–'),
    ]);
    return alignedRows({ columns: [capitalised(kind.replaceAll('_', ' ')), ...columns], rows });
  });
  return tables.map(paragraph).join('');
}

export function totalsText(severities: Severity[]): string {
  const count = (noun: string, ...wanted: Severity[]) =>
    showCount(severities.filter((one) => wanted.includes(one)).length, noun);
  return `${count('error', 'error')}, ${count('warning', 'warning')}, ${count('suggestion', 'info', 'hint')}\n`;
}

const paragraph = (lines: string[]) => `${lines.map(printable).join('\n')}\n\n`;

function describeFinding(file: InputFile, { code, message, span, fixes = [] }: Finding): string[] {
  const text = file.document.getText();
  const heading = `${placeOf(file, span.start)}: ${CODES[code].severity}: ${message} [${code}]`;
  if (span.end === 0) return [heading];
  const first = lineStart(text, span.start);
  const last = lineEnd(text, span.start);
  const from = Math.max(first, span.start - EXCERPT_REACH);
  const to = Math.min(last, span.start + EXCERPT_REACH);
  const shown = (start: number, end: number) => text.slice(start, end).replaceAll('\t', '  ');
  const number = String(file.document.positionAt(span.start).line + 1).padStart(LINE_NUMBER_WIDTH);
  const margin = ' '.repeat(number.length);
  const indent = ' '.repeat(shown(from, span.start).length);
  const carets = '^'.repeat(Math.max(1, shown(span.start, Math.min(span.end, to)).length));
  return [
    heading,
    `${number} | ${shown(from, to)}${to < last ? '…' : ''}`,
    `${margin} | ${indent}${carets}`,
    ...fixes.map(({ title, preferred }) => `${margin} = ${preferred ? 'fix' : 'option'}: ${title}`),
  ];
}

export function errorLines(file: InputFile): string[] {
  return file.findings.flatMap((finding) =>
    CODES[finding.code].severity === 'error' ? describeFinding(file, finding).map(printable) : [],
  );
}

export function placeOf({ path, document }: InputFile, offset: number): string {
  const { line, character } = document.positionAt(offset);
  return `${path}:${line + 1}:${character + 1}`;
}

/** A line without control characters, so that a spec's text cannot drive the terminal. */
export const printable = (line: string): string =>
  line.toWellFormed().replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
