import Papa from 'papaparse';
import { newlineOf } from '../../syntax/text';
import type { ColumnChoices } from './columns';
import type { MeasurementLayout } from './layout';

/** What to append to a table for these planned rows, in its own columns, separator and line ends. */
export function plannedRows(
  text: string,
  { header, classColumns: own, separator }: MeasurementLayout,
  classColumns: string[],
  classes: (readonly number[])[],
  choices: ColumnChoices = {},
): string {
  const isNew = header.cells.length === 0;
  const columns = isNew
    ? [...classColumns, ...[choices.performance ?? 'performance', choices.power ?? []].flat()]
    : own;
  // Blanks cannot keep empty cells apart.
  const empty = separator === ' ' ? '-' : '';
  const rows = classes.map((counts) =>
    columns.map((column = '') => String(counts[classColumns.indexOf(column)] ?? empty)),
  );
  const newline = newlineOf(text);
  const lines = Papa.unparse(isNew ? [columns, ...rows] : rows, { delimiter: separator, newline });
  return (text === '' || /[\r\n]$/.test(text) ? '' : newline) + lines + newline;
}
