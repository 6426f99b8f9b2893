// A text as rows of cells, under whichever separator makes the most regular table of it.
import { plainText, splitRows, type Row } from '../table';
import { filledCells, isAmount, isSpreadsheetError, widthOf, withoutComment } from '../cells';
import { isHeader, rolesIn } from './roles';
import { fileUnit } from './units';

export interface Grid {
  separator: Separator;
  /** Without blank rows, rules and comments. */
  rows: Row[];
  /** Whole lines, without their marks. */
  comments: Comment[];
}

export interface Comment {
  line: number;
  text: string;
}

/** `gaps` are tabs or several spaces, which leave a name such as `L2 cache` whole. The first wins a tie. */
const SEPARATORS = ['\t', ';', '|', ',', 'gaps', 'blanks'] as const;

export type Separator = (typeof SEPARATORS)[number];

type Alignment = 'gaps' | 'blanks';

/** The separator is chosen on this many lines. */
const SAMPLE_LINES = 200;

/** A header that is known by its names outweighs any number of rows, and a row with a figure any number without. */
const HEADER_SCORE = SAMPLE_LINES ** 3;
const FIGURE_SCORE = SAMPLE_LINES + 1;

const ARROW = /^(-+>|=>|→)$/;
const RULE = /^[\s|+:=_-]*[-=_]{3}[\s|+:=_-]*$/;

/** Whether a run of separators counts as one, so that no cell is empty. */
export const isAligned = (separator: Separator): separator is Alignment => separator.length > 1;

/** Throws a `FormatError`. */
export function readGrid(text: string): Grid {
  const lines = plainText(text).split('\n');
  const comments: Comment[] = [];
  let isInQuotes = false;
  const content = lines.map((written, index) => {
    const comment = isInQuotes ? undefined : commentIn(written.trim());
    if (comment !== undefined) comments.push({ line: index + 1, text: comment });
    else if (written.includes('"')) isInQuotes = endsInQuotes(written, isInQuotes);
    return comment !== undefined || isDecoration(written) ? '' : written;
  });
  const sample = content.filter(Boolean).slice(0, SAMPLE_LINES);
  const scores = SEPARATORS.map((separator) => scoreOf(split(sample, separator, false), separator));
  const best = Math.max(...scores);
  const separator = best > 0 ? SEPARATORS[scores.indexOf(best)] : ',';
  return { separator, rows: withoutMargin(split(content, separator, true)), comments };
}

/** The cells of one line under each separator. */
export const splitEveryWay = (text: string): string[][] =>
  SEPARATORS.flatMap((separator) => split([text], separator, false).map(({ cells }) => cells));

const isDecoration = (line: string) => /^\s*("?sep=|```)/.test(line) || (line.length < 1000 && RULE.test(line));

/** A quote opens a cell only at its start, unlike the one in `12" wafer`. */
function endsInQuotes(line: string, startsInQuotes: boolean): boolean {
  const whole = (startsInQuotes ? `"${line}` : line).replaceAll('""', '');
  return /(^|[,;|\t])"/.test(whole.replace(/"[^"]*"/g, ''));
}

function commentIn(line: string): string | undefined {
  const mark = /^"?(#+|\/\/|%+)/.exec(line)?.[0];
  if (!mark || isSpreadsheetError(line.replace('"', ''))) return undefined;
  // Compilers give names such as `%add`, so that is a comment only where the line is no flow.
  const isName = /^"?%\w.*(%\w|\d"?$)/.test(line) && !/^%[\d\s.]+$/.test(line);
  return isName ? undefined : (mark.startsWith('"') ? '"' : '') + line.slice(mark.length).replace(/^ +/, '');
}

function split(lines: string[], separator: Separator, strict: boolean): Row[] {
  const rows = isAligned(separator)
    ? alignedRows(lines, separator)
    : splitRows(lines.join('\n'), separator, strict).map(({ line, cells }) => ({ line, cells: withoutRemark(cells) }));
  return rows.filter(({ cells }) => cells.some(Boolean));
}

/** A comment may follow a figure. Elsewhere a `#` may be part of a name. */
function withoutRemark(cells: string[]): string[] {
  const isRemark = (cell: string, column: number) =>
    /#|\/\//.test(cell) &&
    (isAmount(cell.split(/\s(?:#|\/\/)/)[0].trim()) || (column === cells.length - 1 && /^(#|\/\/) /.test(cell)));
  const kept = withoutComment(cells, (column) => column < 2 || !isRemark(cells[column], column));
  return kept !== cells && kept.at(-1) === '' ? kept.slice(0, -1) : kept;
}

function alignedRows(lines: string[], separator: Alignment): Row[] {
  const rows = lines.map((text, index) => ({ line: index + 1, cells: wordsOf(text, separator) }));
  const header = rows.slice(0, SAMPLE_LINES).find(({ cells }) => isHeader(cells));
  if (!header) return rows;
  // In a row that would be short, a task called `B`, or a unit with a column of its own, does not join a figure.
  const { from, to } = rolesIn(header.cells);
  const ownColumns = [from, to, header.cells.findIndex((cell) => /^units?$/i.test(cell))];
  return rows.map(({ line, cells }) => ({
    line,
    cells: cells.length < header.cells.length ? wordsOf(lines[line - 1], separator, ownColumns) : cells,
  }));
}

function wordsOf(text: string, separator: Alignment, ownColumns: number[] = []): string[] {
  const line = text.replace(/^(\s*\w+)(->|→)(?=\w)/, '$1  $2  ');
  const written =
    separator === 'gaps' ? line.trim().split(/\s{2,}|\t/) : (line.match(/"(?:[^"]|"")*"(?!\S)|\S+/g) ?? []);
  const hasArrow = written.length > 2 && ARROW.test(written[1]);
  if (hasArrow) written.splice(1, 2, written[2].replace(/:$/, ''));
  const cells: string[] = [];
  for (const [index, word] of written.entries()) {
    // At the end of a line, `%` is the per cent.
    const isComment = /^(#|\/\/|% )/.test(word) || (word === '%' && index < written.length - 1);
    if (index >= 2 && isComment && !isSpreadsheetError(word)) break;
    if (cells.length > 2 && !ownColumns.includes(cells.length) && continues(cells[cells.length - 1], word))
      cells[cells.length - 1] += ` ${word}`;
    else cells.push(/^".*"$/.test(word) ? word.slice(1, -1).replaceAll('""', '"').trim() : word);
  }
  return withoutRemark(cells);
}

/** Whether a word is the unit of the figure or heading before it. */
function continues(cell: string, word: string): boolean {
  if (/^[\d.]/.test(word)) return false;
  const { measure } = fileUnit(word);
  if (isAmount(cell)) return measure !== undefined;
  return measure === 'bandwidth' || /^([([].*[)\]]|in)$/i.test(word);
}

function scoreOf(rows: Row[], separator: Separator): number {
  // Blanks would also part `a, b, 1`.
  const whole = rows.filter(({ cells }) => !isAligned(separator) || !cells.some((cell) => /[,;|]$/.test(cell)));
  const header = whole.find(({ cells }) => isHeader(cells));
  if (header) return HEADER_SCORE + whole.filter(fitsUnder(header, separator)).length;
  const scoreByLength = new Map<number, number>();
  for (const { cells } of whole) {
    const hasFigure = cells.length > 2 && cells.slice(1).some(isAmount);
    if (cells.length > 1)
      scoreByLength.set(cells.length, (scoreByLength.get(cells.length) ?? 0) + (hasFigure ? FIGURE_SCORE : 1));
  }
  return Math.max(0, ...scoreByLength.values());
}

function fitsUnder(header: Row, separator: Separator): (row: Row) => boolean {
  const { from, to } = rolesIn(header.cells);
  return ({ cells }) =>
    isAligned(separator)
      ? cells.length === header.cells.length
      : Boolean(cells[from] && cells[to]) && cells.every((cell, index) => !cell || index === 0 || header.cells[index]);
}

/** A sheet's table need not start in its first column, and a Markdown row starts with a bar. */
function withoutMargin(rows: Row[]): Row[] {
  const wide = rows.filter((row) => filledCells(row).length > 1);
  const margin = wide.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  if (margin === 0 || margin === Infinity) return rows;
  return rows.map((row) => (widthOf(row) > margin ? { ...row, cells: row.cells.slice(margin) } : row));
}
