// Tables with a flow in each row.
import { quote } from '../../syntax/text';
import { FormatError, type Row } from '../table';
import { AmountReader } from './amounts';
import {
  filledCells,
  isAmount,
  isBlank,
  isSpreadsheetError,
  isWholeNumber,
  lineList,
  quotedList,
  widthOf,
} from '../cells';
import { chooseColumn, type Column, type ColumnChoice } from './columns';
import {
  AmbiguityError,
  flowFile,
  skipped,
  type Doubt,
  type FileFlow,
  type FlowFile,
  type ReadOptions,
} from './flow-file';
import { isAligned, type Grid } from './grid';
import { describeHeading } from './traffic-headings';
import { isMatrixMarket, layoutOf, type Layout } from './layout';
import { describeSurroundings, isCount } from './surroundings';
import { checkTotal, disguisedTotals, isSummaryRow } from './totals';
import { isUnitColumn, unitColumnOf, unreadColumnDoubts } from './unread-columns';

/** Each total is held against the flows, so no more than these are. */
const MOST_TOTALS_CHECKED = 100;

/** Of the columns of a table without a header. */
const MOST_PLACES_OFFERED = 6;

/** Throws a `FormatError`. */
export function readFlowTable(grid: Grid, options: ReadOptions): FlowFile {
  const layout = layoutOf(grid);
  const { header, roles } = layout;
  const { rows, totals, notes } = sortRows(layout);
  if (rows.length === 0) throw new FormatError('it has a header, but no flows');
  const wide = rows.find((row) => widthOf(row) > layout.width);
  if (wide) throw new FormatError('the row has too many cells; is there a comma in a number?', wide.line);

  const everyColumn = columnsOf(layout, rows);
  const columns = everyColumn.filter((one) => !isUnitColumn(one));
  const { column, doubt } = header ? chooseColumn(columns, options) : chooseByPlace(columns, options, rows[0]);
  const amounts = new AmountReader(column?.cells ?? [], grid.separator, options);
  const units = column && unitColumnOf(column, everyColumn);
  const unread = everyColumn.filter(({ index }) => index !== column?.index && index !== units?.index);
  const figureIn = ({ line, cells }: Row) =>
    column &&
    amounts.read(cells[column.index] ?? '', line, amounts.unit(units && cells[units.index]) ?? column.heading.unit);
  const all = rows.map((row): FileFlow => ({
    line: row.line,
    from: taskIn(row, roles.from, 'source'),
    to: taskIn(row, roles.to, 'target'),
    ...figureIn(row),
    maxHops: hopLimitIn(row, roles.maxHops),
  }));
  const disguised = disguisedTotals(all);
  const flows = all.filter((flow) => flow !== disguised.total);
  const totalDoubts = totals.slice(0, MOST_TOTALS_CHECKED).map((row) => {
    if (!column || !isAmount(row.cells[column.index])) return undefined;
    return checkTotal({ line: row.line, from: '', to: '', ...figureIn(row) }, filledCells(row)[0], flows);
  });

  const file = flowFile('table', flows);
  file.column = header || columns.length > 1 ? column?.name : undefined;
  file.remarks = describe(layout, unread, column);
  file.doubts = [
    doubt,
    ...layout.doubts,
    ...amounts.doubts,
    ...totalDoubts,
    disguised.doubt,
    ...(options.column === undefined ? unreadColumnDoubts(column, unread, all) : []),
    isMatrixMarket(grid) ? symmetryDoubt(grid) : countDoubt(layout.above, file),
    header && isAligned(grid.separator) ? shortRowDoubt(rows, header, roles.maxHops) : undefined,
  ].filter((one) => one !== undefined);
  describeSurroundings(file, grid, { above: layout.above, header, notes });
  file.passedOver = file.passedOver.concat(skipped(totals, 'a total'));
  if (disguised.total) file.passedOver.push({ line: disguised.total.line, reason: 'a total' });
  return file;
}

/** Parts the flows from the totals and notes among them. */
function sortRows({ body, roles: { from, to } }: Layout): Record<'rows' | 'totals' | 'notes', Row[]> {
  const tasks = new Set(body.flatMap(({ cells }) => (cells[from] && cells[to] ? [cells[from], cells[to]] : [])));
  const sorted: Record<'rows' | 'totals' | 'notes', Row[]> = { rows: [], totals: [], notes: [] };
  for (const row of body) {
    const filled = filledCells(row);
    // What names a task, or ends in a figure, is a damaged flow.
    const isNote = filled.length === 1 && !tasks.has(filled[0]) && !/[\s,;|][\d.]+$|^[\d.]+$/.test(filled[0]);
    const isBareTotal =
      row === body.at(-1) &&
      isBlank(row.cells[from]) &&
      isBlank(row.cells[to]) &&
      filled.every((cell) => isAmount(cell) || isBlank(cell));
    if (isSummaryRow(row, from, to) || isBareTotal) sorted.totals.push(row);
    else sorted[isNote ? 'notes' : 'rows'].push(row);
  }
  return sorted;
}

function columnsOf({ header, roles, width }: Layout, rows: Row[]): Column[] {
  const taken = Object.values(roles);
  return Array.from({ length: width }, (_, index) => index)
    .filter((index) => !taken.includes(index))
    .map((index) => {
      const written = header?.cells[index] ?? '';
      // A first column without a heading numbers the rows.
      const heading = describeHeading(written || (index === 0 ? '#' : ''));
      return { name: written || String(index + 1), index, heading, cells: rows.map(({ cells }) => cells[index] ?? '') };
    })
    .filter(({ index, cells }) => header?.cells[index] || cells.some(Boolean));
}

/** Without a header, only a third and last column is sure. */
function chooseByPlace(columns: Column[], options: ReadOptions, { line }: Row): ColumnChoice {
  if (options.column !== undefined) return chooseColumn(columns, options);
  if (columns.length <= 1) return { column: columns.at(0) };
  const choices = columns.filter(({ cells }) => cells.some(isAmount)).map(({ name }) => ({ column: name }));
  throw new AmbiguityError(
    "it has more than three columns, so it needs a header that names 'source', 'target' and 'bandwidth'. If the first two are the source and the target, a 'column' will do",
    choices.slice(0, MOST_PLACES_OFFERED),
    line,
  );
}

function taskIn({ line, cells }: Row, column: number, role: string): string {
  const cell = cells[column];
  if (isBlank(cell)) throw new FormatError(`the ${role} is empty`, line);
  if (/^(<?[-=]+>|<[-=]+|[→←↔])$/.test(cell) || isSpreadsheetError(cell))
    throw new FormatError(`the ${role} ${quote(cell)} is not the name of a task`, line);
  return cell.normalize();
}

function hopLimitIn({ line, cells }: Row, column: number): number | undefined {
  const cell = cells[column];
  if (isBlank(cell)) return undefined;
  if (!/^\d{1,4}([.,]0)?$/.test(cell))
    throw new FormatError(`the hop limit ${quote(cell)} is not a whole number`, line);
  return parseInt(cell, 10);
}

/** A count above the rows is that of the tasks or of the flows. One that is neither shows that rows are missing. */
function countDoubt(above: Row[], { tasks, flows }: FlowFile): Doubt | undefined {
  const highest = tasks.every(isWholeNumber) ? tasks.reduce((most, task) => Math.max(most, Number(task)), 0) : NaN;
  const fitting = [tasks.length, flows.length, highest, highest + 1];
  const row = above.filter(isCount).find((one) => filledCells(one).some((count) => !fitting.includes(Number(count))));
  if (!row) return undefined;
  const message = `${quote(filledCells(row).join(' '))} is passed over as a count, but the rows give ${tasks.length} tasks and ${flows.length} flows`;
  return { line: row.line, message };
}

function symmetryDoubt({ comments: [banner] }: Grid): Doubt | undefined {
  if (!/symmetric/i.test(banner.text)) return undefined;
  return { line: banner.line, message: 'the matrix is called symmetric, but each row is read as a flow one way only' };
}

/** Between blanks, an empty cell cannot be seen, and those after it move up. */
function shortRowDoubt(rows: Row[], header: Row, maxHops: number): Doubt | undefined {
  const needed = header.cells.length - (maxHops === header.cells.length - 1 ? 1 : 0);
  const short = rows.filter(({ cells }) => cells.length < needed).map(({ line }) => line);
  if (short.length === 0) return undefined;
  return { message: `cells are missing on ${lineList(short)}, and are taken to be the last ones` };
}

function describe({ header, roles }: Layout, unread: Column[], chosen?: Column): string[] {
  const nameOf = (index: number) => (header?.cells[index] ? quote(header.cells[index]) : `column ${index + 1}`);
  const amounts = chosen ? `, and carries what ${nameOf(chosen.index)} says` : '';
  return [
    `Each row is a flow from ${nameOf(roles.from)} to ${nameOf(roles.to)}${amounts}.`,
    ...(unread.length > 0 ? [`Columns that are not read: ${quotedList(unread.map(({ name }) => name))}.`] : []),
  ];
}
