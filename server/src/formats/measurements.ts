// A user's simulator results: a row for each class of die.
import Papa from 'papaparse';
import { CLASS_FIELDS } from '../engine/die/performance/die-class';
import { newlineOf, quote } from '../syntax/text';
import { FormatError, numberReader, readHeading, readTable, splitUnit, type Row } from './table';

export interface MeasurementTable {
  separator: string;
  /** Every column of the header, as a name; none if the file is empty. */
  columns: string[];
  /** What the performance column is in, if it says. */
  unit?: string;
  /** The same for the power column. */
  powerUnit?: string;
  /** A row without a performance is a run that is planned. */
  rows: { line: number; counts: Map<string, number>; performance?: number; power?: number }[];
}

const ALIASES = new Map([
  ['perf', 'performance'],
  ['watts', 'power'],
  ['total_power', 'power'],
  ['power_w', 'power'],
  ['power_mw', 'power'],
  ['repaired_cores', 'repaired'],
  ['helpers', 'helper_cores'],
  ['helpercores', 'helper_cores'],
  ['helperlanes', 'helper_lanes'],
]);

const FIGURES = ['performance', 'power'];

const columnOf = (cell: string) => readHeading(cell).name.replace(/[^.]*$/, (field) => ALIASES.get(field) ?? field);

/** `cores`, or `group.cores` on a chip with several groups. */
const isClassColumn = (column: string): boolean => CLASS_FIELDS.some((field) => column.split('.').at(-1) === field);

const isHeader = ({ cells }: Row) =>
  cells.map(columnOf).includes('performance') && cells.map(columnOf).some(isClassColumn);

/** Throws a `FormatError`. */
export function readMeasurements(text: string): MeasurementTable {
  const { separator, rows: all } = readTable(text, (rows) => rows.some(isHeader) || isBare(rows));
  if (all.length === 0) return { separator, columns: [], rows: [] };
  const header = all.find(isHeader);
  if (!header && !isBare(all)) {
    throw new FormatError(`it has no header row with 'performance' and the class columns ${CLASS_FIELDS.join(', ')}`);
  }
  const columns = header?.cells.map(columnOf) ?? [...CLASS_FIELDS, 'performance'];
  const read = [...columns.keys()].filter((index) => isClassColumn(columns[index]) || FIGURES.includes(columns[index]));
  const twice = read.find((index) => columns.indexOf(columns[index]) !== index);
  if (twice !== undefined) throw new FormatError(`the column ${quote(columns[twice])} stands twice`, header?.line);

  // Tables that were joined end to end repeat their header.
  const body = all.filter((row) => row.line > (header?.line ?? 0) && row.cells.join() !== header?.cells.join());
  const number = numberReader(
    body.flatMap(({ cells }) => read.map((index) => splitUnit(cells[index] ?? '').amount)),
    separator,
  );
  const [performanceColumn, powerColumn] = FIGURES.map((name) => {
    const at = columns.indexOf(name);
    const heading = readHeading(header?.cells[at] ?? '');
    // A power without a unit is in W, whatever other cells say.
    const bare = name === 'power' && body.some(({ cells }) => cells[at] && !splitUnit(cells[at]).unit);
    return { at, unit: heading.unit ?? (heading.name === 'power_mw' ? 'mW' : bare ? 'W' : undefined) };
  });
  const figureIn = (column: { at: number; unit?: string }, { cells, line }: Row) => {
    if (!cells[column.at]) return undefined;
    const { amount, unit } = splitUnit(cells[column.at]);
    if (unit && unit !== (column.unit ??= unit))
      throw new FormatError(`the unit ${quote(unit)} differs from ${quote(column.unit)}`, line);
    return number(amount, line);
  };

  const rows = body.map(({ line, cells }) => {
    if (cells.slice(columns.length).some(Boolean)) {
      throw new FormatError('the row has more cells than the header; is there a comma in a number?', line);
    }
    const counts = new Map<string, number>();
    for (const index of read.filter((index) => isClassColumn(columns[index]))) {
      if (!cells[index]) throw new FormatError(`${quote(columns[index])} is empty`, line);
      const count = number(cells[index], line);
      if (!Number.isInteger(count) || count < 0)
        throw new FormatError(`${quote(columns[index])} must be a whole number`, line);
      counts.set(columns[index], count);
    }
    const [performance, power] = [performanceColumn, powerColumn].map((column) => figureIn(column, { line, cells }));
    if (performance === undefined) return { line, counts };
    if (performance < 0) throw new FormatError('a performance cannot be negative', line);
    if (power !== undefined && !(power > 1e-30 && power < 1e30))
      throw new FormatError(
        power > 0 ? 'the power is too large or small to work with' : 'a power must be above 0',
        line,
      );
    return { line, counts, performance, power };
  });
  return { separator, columns, unit: performanceColumn.unit, powerUnit: powerColumn.unit?.replace(/w$/, 'W'), rows };
}

/** What to append to a table for these planned rows, in its own columns, separator and line ends. */
export function plannedRows(
  text: string,
  table: MeasurementTable,
  classColumns: string[],
  classes: (readonly number[])[],
): string {
  const columns = table.columns.length > 0 ? table.columns : [...classColumns, 'performance'];
  const rows = classes.map((counts) => columns.map((column) => String(counts[classColumns.indexOf(column)] ?? '')));
  const newline = newlineOf(text);
  const lines = Papa.unparse(table.columns.length > 0 ? rows : [columns, ...rows], {
    delimiter: table.separator,
    newline,
  });
  return (text === '' || /[\r\n]$/.test(text) ? '' : newline) + lines + newline;
}

/** Without a header, a table has the four class columns and the performance, in that order. */
function isBare(rows: Row[]): boolean {
  const width = CLASS_FIELDS.length;
  return (
    rows.length > 0 &&
    rows[0].cells.length === width + 1 &&
    rows[0].cells.slice(0, width).every((cell) => /^\d+$/.test(cell))
  );
}
