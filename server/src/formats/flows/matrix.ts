// Adjacency matrices: a row for each sender and a column for each receiver.
import { quote } from '../../syntax/text';
import { filledCells, isWholeNumber, quotedList, widthOf } from '../cells';
import { readHeading } from '../headings';
import { FormatError } from '../table';
import { AmountReader } from './amounts';
import { flowFile, type Doubt, type FileFlow, type FlowFile, type ReadOptions } from './flow-file';
import { isAligned, type Grid } from './grid';
import { marginOf } from './margins';
import { axesIn, isNoFlow, isSymmetric, type Matrix } from './matrix-shape';
import { describeSurroundings } from './surroundings';
import { describeHeading } from './traffic-headings';

/** Nines alone, a power of ten from a million, or the largest integer of 16 or 32 bits. */
const FILLER = /^(9{4,}|10{6,}|1e\+\d+|32767|65535|2147483647|4294967295)$/;

const ATTRIBUTE = /^(id|index|area|latency|time|power|energy|priority|frequency)$/;

/** Each cell above 0 is a flow, unless it is on the diagonal. Throws a `FormatError`. */
export function readMatrix(matrix: Matrix, grid: Grid, options: ReadOptions): FlowFile {
  const { senders, receivers, rows, header, corner = '' } = matrix;
  refuseRepeats(senders, 'row', (index) => rows[index].line);
  refuseRepeats(receivers, 'column', () => header?.line);
  const axes = axesIn(corner);
  const isTransposed = axes.to === 0;
  const cornerUnit = describeHeading(corner).unit;
  const amounts = new AmountReader(
    rows.flatMap(({ cells }) => cells),
    grid.separator,
    options,
  );
  const figures = rows.map(({ cells }) =>
    receivers.map((_, column) => (isNoFlow(cells[column]) ? 0 : amounts.peek(cells[column]))),
  );
  const totalRow = marginOf(senders, receivers, figures);
  const totalColumn = marginOf(
    receivers,
    senders,
    receivers.map((_, column) => figures.map((row) => row[column])),
  );
  const columnUnits = receivers
    .map((name) => describeHeading(name).unit)
    .map((unit, column) => (unit?.measure && /[)\]]$/.test(receivers[column]) ? unit : undefined));
  const columnNames = receivers.map((name, column) =>
    (columnUnits[column] ? name.replace(/\s*[([][^([]*$/, '') : name).normalize(),
  );

  const flows: FileFlow[] = [];
  let selfFlows = 0;
  rows.forEach((row, index) => {
    if (index === totalRow?.index) return;
    const { line, cells } = row;
    const sender = senders[index].normalize();
    if (sender === '') throw new FormatError('the row has no name', line);
    if (widthOf(row) > receivers.length || (isAligned(grid.separator) && cells.length < receivers.length))
      throw new FormatError(`the row needs ${receivers.length} cells, one for each column of the matrix`, line);
    columnNames.forEach((receiver, column) => {
      if (column === totalColumn?.index || isNoFlow(cells[column])) return;
      if (sender === receiver) return void selfFlows++;
      const figure = amounts.read(cells[column], line, columnUnits[column] ?? (cornerUnit?.measure && cornerUnit));
      if (figure.amount !== 0)
        flows.push({ line, from: isTransposed ? receiver : sender, to: isTransposed ? sender : receiver, ...figure });
    });
  });

  const tasks = [
    ...senders.filter((_, row) => row !== totalRow?.index).map((name) => name.normalize()),
    ...columnNames.filter((_, column) => column !== totalColumn?.index),
  ];
  const file = flowFile('matrix', flows, [...new Set(tasks)]);
  describeSurroundings(file, grid, { above: matrix.above, notes: matrix.notes ?? [] });
  if (totalRow) file.passedOver.push({ line: rows[totalRow.index].line, reason: 'a total' });
  if (totalRow?.doubt) file.doubts.push({ line: rows[totalRow.index].line, message: `the row ${totalRow.doubt}` });
  if (totalColumn?.doubt) file.doubts.push({ message: `the column ${totalColumn.doubt}` });
  file.doubts.push(
    ...amounts.doubts,
    ...subjectDoubts(matrix),
    ...attributeDoubts(matrix),
    ...fillerDoubts(flows, file.tasks.length),
  );
  file.remarks = describeMatrix(isTransposed, senders.length === receivers.length && isSymmetric(matrix), selfFlows);
  if (totalColumn) file.remarks.push(`The column ${quote(receivers[totalColumn.index])} is passed over as a total.`);
  if (matrix.unread?.length) file.remarks.push(`Columns that are not read: ${quotedList(matrix.unread)}.`);
  const count = matrix.above.findLast((row) => filledCells(row).every(isWholeNumber));
  if (count && Number(filledCells(count)[0]) !== rows.length)
    file.doubts.push({
      line: count.line,
      message: `the count is ${filledCells(count)[0]}, but the matrix has ${rows.length} rows`,
    });
  return file;
}

export function describeMatrix(isTransposed: boolean, isSymmetrical: boolean, selfFlows: number): string[] {
  return [
    `Each cell above 0 is a flow from its ${isTransposed ? 'column to its row' : 'row to its column'}.`,
    ...(isSymmetrical ? ['The matrix is symmetric, so each pair has a flow each way.'] : []),
    ...(selfFlows > 0 ? [`The diagonal is passed over, with ${selfFlows} of its cells above 0.`] : []),
  ];
}

/** A heading that speaks of something other than traffic, such as `latency (ns)`, in the corner or as a title. */
function subjectDoubts({ above, corner = '', header }: Matrix): Doubt[] {
  const titles = above.filter((row) => filledCells(row).length === 1);
  const subject = [
    ...titles.map((row) => ({ line: row.line, text: filledCells(row)[0] })),
    { line: header?.line, text: corner },
  ].find(
    ({ text }) =>
      /latenc|delay|distance|\bhops\b|energy/i.test(text) &&
      describeHeading(text).kind === 'other' &&
      !/traffic|bandwidth|flows/i.test(text),
  );
  return subject
    ? [{ line: subject.line, message: `the matrix is headed ${quote(subject.text)}, but its cells are read as flows` }]
    : [];
}

/** A column such as `area (mm2)` says something of each sender, and is no receiver. */
function attributeDoubts({ senders, receivers }: Matrix): Doubt[] {
  const name = receivers.find((one) => ATTRIBUTE.test(readHeading(one).name) && !senders.includes(one));
  return name
    ? [{ message: `the column ${quote(name)} is read as a task that receives flows. If it is none, remove it` }]
    : [];
}

/** Where no cell is empty or 0, a number such as 9999 may mark the pairs that have no flow. */
function fillerDoubts(flows: FileFlow[], taskCount: number): Doubt[] {
  const largest = flows.reduce((most, { amount = 0 }) => Math.max(most, amount), 0);
  const isRepeated = flows.filter(({ amount }) => amount === largest).length > 1;
  if (flows.length < taskCount * (taskCount - 1) || !isRepeated || !FILLER.test(String(largest))) return [];
  return [{ message: `each ${largest} is read as a flow. If it marks a pair without one, write 0 or INF` }];
}

function refuseRepeats(names: string[], noun: string, lineOf: (index: number) => number | undefined): void {
  const seen = new Set<string>();
  names.forEach((name, index) => {
    if (seen.has(name)) throw new FormatError(`the matrix has a second ${noun} ${quote(name)}`, lineOf(index));
    seen.add(name);
  });
}
