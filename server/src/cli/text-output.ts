import { capitalised } from '../analyses/words';
import { alignedRows } from '../editor/render';
import { CODES, type Finding } from '../language/diagnostics';
import { showCount } from '../language/display';
import { lineEnd, lineStart } from '../syntax/text';
import type { CheckedFile } from './checked-file';

/** Characters of a long line that are shown on each side of a finding's start. */
const EXCERPT_REACH = 80;

export function toText(files: CheckedFile[]): string {
  const findings = files.flatMap((file) => file.findings.map((finding) => describeFinding(file, finding)));
  const severities = files.flatMap((file) => file.findings.map(({ code }) => CODES[code].severity));
  const count = (noun: string, ...wanted: string[]) =>
    showCount(severities.filter((one) => wanted.includes(one)).length, noun);
  const totals = [count('error', 'error'), count('warning', 'warning'), count('suggestion', 'info', 'hint')].join(', ');
  return `${[...findings, ...summaryTables(files), [totals]].map((lines) => lines.map(printable).join('\n')).join('\n\n')}\n`;
}

function describeFinding(file: CheckedFile, { code, message, span, fixes = [] }: Finding): string[] {
  const text = file.document.getText();
  const heading = `${placeOf(file, span.start)}: ${CODES[code].severity}: ${message} [${code}]`;
  if (span.end === 0) return [heading];
  const [first, last] = [lineStart(text, span.start), lineEnd(text, span.start)];
  const [from, to] = [Math.max(first, span.start - EXCERPT_REACH), Math.min(last, span.start + EXCERPT_REACH)];
  const shown = (start: number, end: number) => text.slice(start, end).replaceAll('\t', '  ');
  const number = String(file.document.positionAt(span.start).line + 1).padStart(4);
  const margin = ' '.repeat(number.length);
  return [
    heading,
    `${number} | ${shown(from, to)}${to < last ? '…' : ''}`,
    `${margin} | ${' '.repeat(shown(from, span.start).length)}${'^'.repeat(Math.max(1, shown(span.start, Math.min(span.end, to)).length))}`,
    ...fixes.map(({ title, preferred }) => `${margin} = ${preferred ? 'fix' : 'option'}: ${title}`),
  ];
}

export function errorLines(file: CheckedFile): string[] {
  return file.findings.flatMap((finding) =>
    CODES[finding.code].severity === 'error' ? describeFinding(file, finding).map(printable) : [],
  );
}

export function placeOf({ path, document }: CheckedFile, offset: number): string {
  const { line, character } = document.positionAt(offset);
  return `${path}:${line + 1}:${character + 1}`;
}

/** One table for each kind of block. */
function summaryTables(files: CheckedFile[]): string[][] {
  const results = files.flatMap(({ path, results }) => results.map((result) => ({ ...result, path })));
  return [...new Set(results.map(({ kind }) => kind))].map((kind) => {
    const own = results.filter((result) => result.kind === kind);
    const columns = [...new Set(own.flatMap(({ report }) => Object.keys(report.summary ?? {})))];
    const rows = own.map(({ name, path, report }) => [
      files.length > 1 ? `${path}: ${name}` : name,
      ...columns.map((column) => report.summary?.[column] ?? '–'),
    ]);
    return alignedRows({ columns: [capitalised(kind.replaceAll('_', ' ')), ...columns], rows });
  });
}

/** A spec's text must not be able to drive the terminal. */
export const printable = (line: string): string =>
  line.toWellFormed().replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
