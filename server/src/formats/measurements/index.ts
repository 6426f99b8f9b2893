// A user's simulator results: a row for each class of die.
import { sumOf } from '../../engine/math/numbers';
import { quote } from '../../syntax/text';
import { isBlank, isPlaceholder, isSpreadsheetError, lineList, withoutComment } from '../cells';
import { FormatError, numberReader, splitUnit, type Row } from '../table';
import { hasSummaryLabel, isSameFigure, isStatistic } from '../totals';
import { chooseColumns, type Column, type ColumnChoices, type Doubt } from './columns';
import { otherColumnDoubts, powerUnitDoubts } from './context';
import { readFigures } from './figures';
import type { MeasurementLayout } from './layout';

export { ColumnError, type ColumnChoices, type Doubt, type Measure, type Question } from './columns';
export { readLayout, type MeasurementLayout } from './layout';
export { plannedRows } from './planned-rows';

export interface MeasurementRow {
  line: number;
  counts: Map<string, number>;
  /** A row without one is a run that is planned. */
  performance?: number;
  power?: number;
}

export interface MeasurementTable {
  layout: MeasurementLayout;
  /** Absent if the file is empty. Its unit is that of the rows. */
  performance?: Column;
  power?: Column;
  /** The headings of the columns that were not read. */
  unread: string[];
  rows: MeasurementRow[];
  /** The lines that gave no measurement, by the reason. */
  passedOver: Map<string, number[]>;
  doubts: Doubt[];
}

/** Throws a `FormatError`. */
export function readMeasurements(layout: MeasurementLayout, choices: ColumnChoices = {}): MeasurementTable {
  const { header, classColumns, separator } = layout;
  const table: MeasurementTable = { layout, unread: [], rows: [], passedOver: new Map(), doubts: [] };
  if (header.cells.length === 0) return table;
  const { performance, power, others, doubts } = chooseColumns(layout, choices);
  const passOver = (reason: string, rows: { line: number }[]) => {
    const lines = rows.map(({ line }) => line);
    if (lines.length > 0) table.passedOver.set(reason, [...(table.passedOver.get(reason) ?? []), ...lines]);
  };
  const doubt = (rows: { line: number }[], describe: (lines: string) => string) => {
    if (rows.length > 0) doubts.push({ message: describe(lineList(rows.map(({ line }) => line))) });
  };

  const countColumns = [...classColumns.keys()].filter((index) => classColumns[index]);
  const readColumns = [...countColumns, performance.index, ...(power ? [power.index] : [])];
  const hasClass = ({ cells }: Row) => countColumns.every((index) => /^\d+([.,]0+)?$/.test(cells[index] ?? ''));
  const isLabelled = ({ cells }: Row) => cells.some(isStatistic);
  const isFreeText = (index: number) => index < header.cells.length && !readColumns.includes(index);
  const below = layout.body.map(({ line, cells }) => ({ line, cells: withoutComment(cells, isFreeText) }));
  const isRule = ({ cells }: Row) => cells.every((cell) => /^[-=:+ ]*$/.test(cell));
  const isSummary = (row: Row) => hasSummaryLabel(row.cells) && !hasClass(row);
  const isNote = ({ cells }: Row) => isProse(cells) && !readColumns.some((index) => isPlaceholder(cells[index] ?? ''));
  const body = below.filter((row) => !isRule(row) && !isSummary(row) && !isNote(row));
  passOver('above the header', layout.above);
  passOver('commented out', layout.commented);
  passOver('a total or a mean', below.filter(isSummary));
  passOver(
    'a note',
    below.filter((row) => isNote(row) && !isSummary(row) && !isRule(row)),
  );
  doubt(layout.above.filter(hasClass), (lines) => `What stands above its header, on ${lines}, is not read.`);
  // An id such as #1, or an error such as #REF!, is not meant as a comment.
  doubt(
    layout.commented.filter(
      ({ cells }) => isSpreadsheetError(cells[0].replace('"', '')) || (isFreeText(0) && /^"?#\d/.test(cells[0])),
    ),
    (lines) => `A row that starts with '#' is a comment, so nothing is read from ${lines}.`,
  );

  const number = numberReader(
    body.flatMap(({ cells }) => readColumns.map((index) => splitUnit(cells[index] ?? '').amount)),
    separator,
  );
  const performances = readFigures('performance', performance, others, body, number);
  const powers = power && readFigures('power', power, others, body, number);
  const rows = body.map((row): MeasurementRow => {
    checkWidth(row, layout, performance);
    return checked({
      line: row.line,
      counts: countsIn(row, classColumns, number),
      performance: performances.in(row),
      power: powers?.in(row),
    });
  });

  // A label on every row says what the figures are, as `mean` does in a column of statistics.
  const plain = rows.filter((_, index) => !isLabelled(body[index]));
  const labelled = plain.length > 0 ? rows.filter((_, index) => isLabelled(body[index])) : [];
  const summaries = new Set(labelled.filter(summaryTest(plain)));
  passOver('a total or a mean', [...summaries]);
  doubt([...summaries], (lines) => `It seems to sum up its other rows on ${lines}, so nothing is read there.`);
  doubt(
    labelled.filter((row) => !summaries.has(row)),
    (lines) => `It has the label of a total or a mean on ${lines}, but that is read as a measurement.`,
  );
  table.rows = rows.filter((row) => !summaries.has(row));
  passOver(
    'no performance yet',
    table.rows.filter((row) => row.performance === undefined),
  );
  passOver('the same as an earlier row', repeatsIn(table.rows));

  for (const { index, heading } of power ? [performance, power] : [performance]) {
    const unknown = body.filter(({ cells }) => isPlaceholder(cells[index] ?? '') && !isBlank(cells[index]));
    doubt(
      unknown,
      (lines) =>
        `It has ${quote(unknown[0].cells[index])} for ${quote(heading)} on ${lines}, which counts as not yet measured.`,
    );
  }
  doubts.push(
    ...otherColumnDoubts(
      others,
      body.filter((_, index) => rows[index].performance !== undefined),
    ),
  );
  if (power && powers?.isAssumed) doubts.push(...powerUnitDoubts(layout, power));

  const unitColumns = [performances.unitColumn, powers?.unitColumn];
  return {
    ...table,
    performance: { ...performance, unit: performances.unit },
    power: power && { ...power, unit: powers?.unit ?? 'W' },
    unread: others.filter((column) => column.heading && !unitColumns.includes(column)).map(({ heading }) => heading),
    doubts,
  };
}

/** A line of words, such as a footnote: one cell that starts with no number. */
function isProse(cells: string[]): boolean {
  const [first, ...rest] = cells.filter(Boolean);
  return rest.length === 0 && /^[\p{L}*(]/u.test(first ?? '');
}

function checkWidth({ cells, line }: Row, { header }: MeasurementLayout, performance: Column): void {
  if (cells.slice(header.cells.length).some(Boolean))
    throw new FormatError('the row has more cells than the header; is there a comma in a number?', line);
  const stray = cells.find((cell, index) => index > 0 && /^\d/.test(cell) && !header.cells[index]);
  if (stray && !cells[performance.index])
    throw new FormatError(`${quote(stray)} stands under no heading, and ${quote(performance.heading)} is empty`, line);
}

function countsIn(
  { cells, line }: Row,
  classColumns: (string | undefined)[],
  number: (cell: string, line: number) => number,
): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [index, name] of classColumns.entries()) {
    if (!name) continue;
    if (!cells[index]) throw new FormatError(`${quote(name)} is empty`, line);
    const count = number(cells[index].replace(/(?<=\d) ?(cores?|lanes?)$/i, ''), line);
    if (!Number.isInteger(count) || count < 0) throw new FormatError(`${quote(name)} must be a whole number`, line);
    counts.set(name, count);
  }
  return counts;
}

function checked(row: MeasurementRow): MeasurementRow {
  const { line, counts, performance, power } = row;
  if (performance === undefined) return { line, counts };
  if (performance < 0) throw new FormatError('a performance cannot be negative', line);
  if (performance === Infinity) throw new FormatError('the performance is too large to work with', line);
  if (power !== undefined && !(power > 1e-30 && power < 1e30))
    throw new FormatError(power > 0 ? 'the power is too large or small to work with' : 'a power must be above 0', line);
  return row;
}

/** Whether a row holds the sum or the mean of these, both in its class and in its performance. */
function summaryTest(rows: MeasurementRow[]): (row: MeasurementRow) => boolean {
  const measured = rows.filter(({ performance }) => performance !== undefined);
  const figuresOf = ({ counts, performance }: MeasurementRow) => [performance ?? NaN, ...counts.values()];
  const figures = measured.map(figuresOf);
  const sums = figures.at(0)?.map((_, index) => sumOf(figures, (own) => own[index])) ?? [];
  return (row) =>
    measured.length > 1 &&
    [1, measured.length].some((divisor) =>
      figuresOf(row).every((value, index) => isSameFigure(value, sums[index] / divisor)),
    );
}

function repeatsIn(rows: MeasurementRow[]): MeasurementRow[] {
  const seen = new Set<string>();
  return rows.filter(
    ({ counts, performance, power }) =>
      performance !== undefined && seen.size === seen.add([...counts.values(), performance, power].join()).size,
  );
}
