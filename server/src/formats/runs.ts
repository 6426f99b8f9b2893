// The runs of a user's simulator, a row for each. People keep these tables for years, so docs/simulator.md makes promises
// about them: columns are found by name, others are left alone, and ours start with `run.`, which no `let` can.
import Papa from 'papaparse';
import { newlineOf, quote } from '../syntax/text';
import { isPlaceholder, unambiguousNumber, withoutComment } from './cells';
import { rowsBelow, underCommentedHeader, withUnitRow, type HeadedTable } from './header';
import { readHeading } from './headings';
import { FormatError, numberReader, readTable, splitUnit, type Row } from './table';
import { hasSummaryLabel } from './totals';
import { writeCsv } from './writers';

/** What a simulator may report, and the unit in which it is kept. */
const MEASURE_UNITS = { performance: '', power: 'W' };

export type Measure = keyof typeof MEASURE_UNITS;
export type Measured = Partial<Record<Measure, number>>;

export const MEASURES = Object.keys(MEASURE_UNITS) as Measure[];

/** None is the start of another, and the column is the last, so a row that was cut short has no status. */
const STATUSES = ['ok', 'failed', 'timeout'] as const;

/** A column of the user's own that gives units. */
const UNIT_HEADING = /(^|[_.])units?$/;

export interface Outcome {
  status: (typeof STATUSES)[number];
  measured: Measured;
  seconds?: number;
  note?: string;
}

export interface Run extends Outcome {
  /** For each parameter, a number in its unit, or a name. */
  values: (number | string)[];
  /** As it was given, with its placeholders. Empty in a row that a person added. */
  command: string;
}

interface Column {
  name: string;
  unit: string;
  /** Whether all of its values are texts, so that a cell such as `4x4` is no quantity. */
  isText?: boolean;
}

export interface Layout {
  parameters: Column[];
  /** Undefined if the units are not of one kind. */
  convert(amount: number, from: string, to: string): number | undefined;
}

export interface RunTable {
  runs: (Run & { line: number })[];
  /** The lines that look like runs but are not among them, by the reason. */
  passedOver: Map<string, number[]>;
  /** The measures that it has a column for. */
  measures: Measure[];
  /** The last line, if its writing was cut short. It is not among the runs. */
  torn?: string;
  /** Whether a row that is cut short would be known as such. */
  endsWithStatus: boolean;
  newline: string;
  /** The name of a column that a recorded command has a placeholder for, but that is no parameter now. */
  droppedFrom(command: string): string | undefined;
  /** A whole line, in the table's own columns, units, separator, decimal mark and line end. */
  lineOf(run: Run): string;
}

const columnsOf = ({ parameters }: Layout): Column[] => [
  ...parameters,
  ...MEASURES.map((measure) => ({ name: `run.${measure}`, unit: MEASURE_UNITS[measure] })),
  ...['seconds', 'note', 'command', 'status'].map((field) => ({ name: `run.${field}`, unit: '' })),
];

export const emptyRunTable = (layout: Layout): string =>
  writeCsv(
    columnsOf(layout).map(({ name, unit }) => (unit ? `${name} (${unit})` : name)),
    [],
  );

/** The same for a text as it was written and as it is read back, after a spreadsheet has had it. */
export const textKey = (text: string): string =>
  text
    .normalize()
    .replace(/["'‘’“”\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();

export const isSameCommand = (recorded: string, command: string): boolean =>
  textKey(ascii(recorded)) === textKey(ascii(command));

/** Throws a `FormatError`. */
export function readRuns(text: string, layout: Layout): RunTable {
  const tail = text.slice(Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1);
  return isTorn(text, tail)
    ? { ...readWhole(text.slice(0, -tail.length), layout), torn: tail }
    : readWhole(text, layout);
}

const isStatusHeading = (cell: string) => readHeading(cell).name === 'run.status';
const isHeader = ({ cells }: Row) => cells.some(isStatusHeading);
const statusOf = (cell = '') => STATUSES.find((status) => status === cell.toLowerCase());

function tableOf(text: string): HeadedTable | undefined {
  const table = readTable(text, (rows) => rows.some(isHeader));
  const header = table.rows.find(isHeader);
  return header ? { ...table, header } : underCommentedHeader(text, (names) => names.some(isStatusHeading));
}

/** Editors too leave the last line without an end, but then it has its status. */
function isTorn(text: string, tail: string): boolean {
  if (tail === '') return false;
  const tableIn = (part: string) => {
    try {
      return tableOf(part);
    } catch {
      return undefined;
    }
  };
  const before = tableIn(text.slice(0, -tail.length));
  if (!before || !isStatusHeading(before.header.cells.at(-1) ?? '')) return false;
  const all = tableIn(text);
  const last = all?.rows.at(-1);
  if (!all || !last) return !all;
  const statusColumn = before.header.cells.length - 1;
  const status = withoutComment(last.cells, (column) => column < statusColumn)[statusColumn];
  // A row of totals is a person's, and has no status.
  const isSummary = !status && hasSummaryLabel(last.cells) && last.cells.length > statusColumn;
  return all.rows.length !== before.rows.length && !statusOf(status) && !isSummary;
}

function readWhole(text: string, layout: Layout): RunTable {
  const table = tableOf(text);
  if (!table) throw new FormatError("it has no column 'run.status', so it is not a table of runs");
  const { separator, rows } = table;
  const isRun = rowsBelow(table.header, rows).at(0)?.cells.some(statusOf);
  const isKnownUnit = (cell: string) =>
    !isRun && columnsOf(layout).some(({ unit }) => cell && unit && layout.convert(1, cell, unit) !== undefined);
  const { header, body: written } = withUnitRow(
    table.header,
    rowsBelow(table.header, rows),
    isKnownUnit,
    (column) => !isStatusHeading(table.header.cells[column]),
  );
  if (separator === ' ') throw new FormatError('spaces cannot keep its empty cells apart; save it as CSV', header.line);
  const places = new Map(columnsOf(layout).map((column) => [column.name, placeOf(column, header, layout)]));
  const absent = layout.parameters.find(({ name }) => !places.get(name));
  if (absent)
    throw new FormatError(`it has no column ${quote(absent.name)}; add one with its runs' value`, header.line);
  const cellOf = ({ cells }: Row, name: string) => cells[places.get(name)?.index ?? -1] ?? '';

  const taken = new Set([...places.values()].map((place) => place?.index));
  const statusColumn = places.get('run.status')?.index;
  const below = written.map(({ line, cells }) => ({
    line,
    cells: withoutComment(cells, (column) => column !== statusColumn && column < header.cells.length),
  }));
  const figureIn = (row: Row, measure: Measure) => cellOf(row, `run.${measure}`);
  const isSummary = (row: Row) =>
    !statusOf(cellOf(row, 'run.status')) && hasSummaryLabel(row.cells) && !cellOf(row, 'run.command');
  const isPending = (row: Row) => {
    const cells = [cellOf(row, 'run.status'), ...MEASURES.map((measure) => figureIn(row, measure))].filter(Boolean);
    return cells.length > 0 && cells.every(isPlaceholder);
  };
  const passedOver = new Map(
    Object.entries({
      'above the header': rows.filter((row) => row.line < header.line && statusOf(cellOf(row, 'run.status'))),
      'of totals or means': below.filter(isSummary),
      'with a placeholder for a result': below.filter((row) => isPending(row) && !isSummary(row)),
    }).flatMap(([reason, own]) => (own.length > 0 ? [[reason, own.map(({ line }) => line)] as const] : [])),
  );
  const body = below.filter((row) => !isSummary(row) && !isPending(row));
  const unitColumns = [...header.cells.keys()].filter(
    (index) => !taken.has(index) && UNIT_HEADING.test(readHeading(header.cells[index]).name),
  );
  const numeric = columnsOf(layout).filter(({ name, isText }) => !isText && !/^run\.(note|command|status)$/.test(name));
  const amounts = body.flatMap((row) => numeric.map(({ name }) => amountOf(cellOf(row, name)).amount));
  const number = numberReader(amounts, separator);
  const quantity = (row: Row, { name, unit }: Column) => {
    const { amount, unit: inCell } = amountOf(cellOf(row, name));
    const own = inCell ?? places.get(name)?.unit ?? unit;
    // New rows would not fill such a column, so it cannot be followed.
    const beside = inCell || !unit ? [] : unitColumns.map((index) => row.cells[index] ?? '');
    const other = beside.find((cell) => (layout.convert(1, cell, own) ?? 1) !== 1);
    if (other) {
      const advice = 'write the unit after the number, and delete the column of units';
      throw new FormatError(`${quote(name)} is in ${own}, but the row also says ${quote(other)}; ${advice}`, row.line);
    }
    const value = layout.convert(number(amount, row.line), own, unit);
    if (value === undefined) throw new FormatError(`${quote(own)} is not a unit of ${quote(name)}`, row.line);
    return value;
  };

  const runs = body.flatMap((row) => {
    const { line, cells } = row;
    if (isHeader(row)) throw new FormatError('this header differs from the first; give both the same columns', line);
    if (cells.slice(header.cells.length).some(Boolean))
      throw new FormatError('the row has more cells than the header; is there a comma in a number?', line);
    const given = MEASURES.filter((measure) => figureIn(row, measure) && !isPlaceholder(figureIn(row, measure)));
    if (given.length === 0 && !cellOf(row, 'run.status')) return [];
    const status = statusOf(cellOf(row, 'run.status'));
    if (!status) throw new FormatError(`'run.status' must be one of ${STATUSES.join(', ')}`, line);
    const measured: Measured = {};
    for (const measure of status === 'ok' ? given : []) {
      measured[measure] = quantity(row, { name: `run.${measure}`, unit: MEASURE_UNITS[measure] });
      if (measured[measure] <= 0) throw new FormatError(`'run.${measure}' must be above 0`, line);
    }
    const values = layout.parameters.map((column) => {
      const cell = cellOf(row, column.name);
      if (!cell) throw new FormatError(`${quote(column.name)} is empty`, line);
      return !column.isText && /^[-+−$]?[.,]?[\d０-９]/.test(cell) ? quantity(row, column) : cell;
    });
    return [{ line, values, status, measured, note: cellOf(row, 'run.note'), command: cellOf(row, 'run.command') }];
  });

  const mark = decimalMarkOf(number) ?? (separator === ';' ? ',' : '.');
  const newline = newlineOf(text);
  const lineOf = (run: Run) => {
    const cells = header.cells.map(() => '');
    const { values, measured, seconds, note = '', command, status } = run;
    const fields = [...values, ...MEASURES.map((one) => measured[one]), seconds, ascii(note), ascii(command), status];
    for (const [index, { name, unit }] of columnsOf(layout).entries()) {
      const field = fields[index];
      const place = places.get(name);
      if (!place || field === undefined || (field === '' && index >= values.length)) continue;
      cells[place.index] =
        typeof field === 'string'
          ? textCell(field)
          : numberCell(layout.convert(field, unit, place.unit) ?? field, mark);
    }
    return Papa.unparse([cells], { delimiter: separator }) + newline;
  };
  const others = header.cells.flatMap((cell, index) => (taken.has(index) ? [] : cell.replace(/\s*[([].*/s, '')));
  const droppedFrom = (command: string) =>
    others.find((name) =>
      ['}', ':'].some((end) =>
        ascii(command)
          .toLowerCase()
          .includes(`{${ascii(name).toLowerCase()}${end}`),
      ),
    );
  const endsWithStatus = places.get('run.status')?.index === header.cells.length - 1;
  return {
    runs,
    passedOver,
    measures: MEASURES.filter((measure) => places.get(`run.${measure}`)),
    endsWithStatus,
    newline,
    droppedFrom,
    lineOf,
  };
}

/** The one that the reader of a table has settled on, which new rows must not contradict. */
function decimalMarkOf(number: ReturnType<typeof numberReader>): string | undefined {
  try {
    return number('1,234', 0) === 1234 ? '.' : ',';
  } catch {
    return undefined;
  }
}

/** Case counts only between names that differ in nothing else. */
function placeOf({ name, unit }: Column, { cells, line }: Row, layout: Layout) {
  const alike = [...cells.keys()].filter((index) => readHeading(cells[index]).name === readHeading(name).name);
  const exact = alike.filter((index) => cells[index].startsWith(name));
  const hasTwin = layout.parameters.some(
    (other) => other.name !== name && other.name.toLowerCase() === name.toLowerCase(),
  );
  const [index, second] = hasTwin || exact.length > 0 ? exact : alike;
  if (second !== undefined) throw new FormatError(`the column ${quote(name)} stands twice`, line);
  if (index === undefined) return placeWithUnit({ name, unit }, { cells, line }, layout);
  const own = readHeading(cells[index]).unit ?? '';
  if (layout.convert(1, own, unit) !== undefined) return { index, unit: own };
  // A header may have been put in capitals.
  if (own.toLowerCase() === unit.toLowerCase()) return { index, unit };
  const wanted = unit ? `a unit such as in '${name} (${unit})'` : 'no unit';
  throw new FormatError(`the column ${quote(cells[index])} needs ${wanted}`, line);
}

/** That of the only heading such as `cache_KiB`. */
function placeWithUnit({ name, unit }: Column, { cells, line }: Row, layout: Layout) {
  const places = cells.flatMap((cell, index) => {
    const own = cell.slice(name.length + 1);
    const isNamed = ['_', ' '].some((joint) => cell.toLowerCase().startsWith(name.toLowerCase() + joint));
    const isAnother = layout.parameters.some((other) => other.name.toLowerCase() === cell.toLowerCase());
    return unit && isNamed && !isAnother && layout.convert(1, own, unit) !== undefined ? [{ index, unit: own }] : [];
  });
  if (places.length > 1) throw new FormatError(`the column ${quote(name)} stands twice`, line);
  return places.at(0);
}

const amountOf = (cell: string) => (cell.startsWith('$') ? { amount: cell.slice(1), unit: 'USD' } : splitUnit(cell));

const numberCell = (value: number, mark: string) => unambiguousNumber(value).replace('.', mark);

/** The apostrophe keeps it from being taken for a formula, a number or a comment. */
const textCell = (text: string) => (/^(?!sep=|\/\/)([\p{L}_/]|\.+\/)/u.test(text) ? text : `'${text}`);

/** On one line, and fit for any encoding that the table may be saved in. */
const ascii = (text: string) =>
  text.replace(/\s+/g, ' ').replace(/[^ -~]/g, (other) => `\\u${other.charCodeAt(0).toString(16).padStart(4, '0')}`);
