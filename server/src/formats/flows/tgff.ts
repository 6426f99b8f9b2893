// Task graphs in the format of TGFF (Dick, Rhodes and Wolf 1998).
import { quote } from '../../syntax/text';
import { FormatError, wordRows, type Row } from '../table';
import { quotedList } from '../cells';
import { flowFile, type FileFlow, type FlowFile, type TaskTypes, type TypeTable } from './flow-file';

// Labels and column names are the author's choice. These are the usual ones.
const ARC_LABEL = /^(COMM|TRANS|ARC|EDGE|LINK)/;
const QUANTITY_COLUMN = /^((data|comm|commun)_?)?(quantity|quant|size|volume)$/;
const TIME_COLUMN = /^((task|exec|execution|run|comp|computation)_?)?time$|^wcet$/;

export const isTgff = (text: string): boolean => /^[ \t]*@\w+[ \t]+\d+\s*\{/m.test(text);

/** A flow is its arc's quantity over its graph's period. Without a table of quantities, flows have no amount. */
export function readTgff(text: string): FlowFile {
  const sections = sectionsOf(text);
  const starting = (rows: Row[], word: string) => rows.filter(({ cells }) => cells[0].toUpperCase() === word);
  // A graph is known by its lines, whatever its label.
  const graphs = sections
    .map(({ rows }) => ({ rows, own: starting(rows, 'TASK') }))
    .filter(({ own }) => own.length > 0);
  if (graphs.length === 0) throw new FormatError('it has no TASK');
  const [quantities, ...otherQuantities] = quantityTables(sections);
  const quantityOf = quantities ? quantityReader(quantities) : undefined;
  const names = graphs.flatMap(({ own }) => [...new Set(own.map(({ cells }) => cells[1]))]);
  const repeated = new Set(names).size < names.length;

  const tasks: string[] = [];
  const types: TaskTypes['types'] = [];
  const flows: FileFlow[] = [];
  graphs.forEach(({ rows, own }, graph) => {
    const full = (name: string) => (repeated ? `g${graph}_${name}` : name);
    // Other lines, such as deadlines, are passed over; but not one that could be a damaged task or arc.
    const damaged = rows.find(
      ({ cells }) => !/^(TASK|ARC)$/i.test(cells[0]) && cells.some((cell) => /^TYPE$/i.test(cell)),
    );
    if (damaged) throw new FormatError(`${quote(damaged.cells[0])} is neither TASK nor ARC`, damaged.line);
    const known = new Set<string>();
    for (const { line, cells } of own) {
      if (cells.length < 2) throw new FormatError("a task reads 'TASK name TYPE k'", line);
      if (known.has(cells[1])) throw new FormatError(`this graph already has a task ${quote(cells[1])}`, line);
      known.add(cells[1]);
      tasks.push(full(cells[1]));
      types.push(cells[2]?.toUpperCase() === 'TYPE' ? cells[3] : undefined);
    }
    const periodRow = starting(rows, 'PERIOD').at(0);
    const period = periodRow && numberAt(periodRow, 1, 'PERIOD');
    for (const { line, cells } of starting(rows, 'ARC')) {
      const [, from, to, type] = /^\S+ \S+ FROM (\S+) TO (\S+) TYPE (\S+)/i.exec(cells.join(' ')) ?? [];
      if (!type) throw new FormatError("an arc reads 'ARC name FROM a TO b TYPE k'", line);
      const stranger = [from, to].find((name) => !known.has(name));
      if (stranger) throw new FormatError(`this graph has no task ${quote(stranger)}`, line);
      const quantity = quantityOf?.(type, line);
      const amount = quantity !== undefined && period ? quantity / period : undefined;
      flows.push({ line, from: full(from), to: full(to), amount, quantity, period: period || undefined });
    }
  });
  const tables = sections.filter(({ name, columns }) => columns.length > 0 && !ARC_LABEL.test(name));
  const file = flowFile('tgff', flows, tasks);
  file.taskTypes = { types, tables };
  if (quantities) file.remarks.push(`The arcs' quantities are those of ${quote(quantities.name)}.`);
  if (otherQuantities.length > 0) {
    const others = quotedList(otherQuantities.map(({ name }) => name));
    file.doubts.push({ message: `the arcs' quantities are taken from ${quote(quantities.name)}, not from ${others}` });
  }
  for (const { line } of graphs.flatMap(({ rows }) => rows.filter(({ cells }) => /DEADLINE$/i.test(cells[0]))))
    file.passedOver.push({ line, reason: 'a deadline' });
  return file;
}

/** The column of that name, or else one with a usual name for a time. −1 if there is none. */
export function timeColumnOf({ columns }: TypeTable, name?: string): number {
  return columns.findIndex((column) => (name === undefined ? TIME_COLUMN.test(column) : column === name.toLowerCase()));
}

/** By task, from the first valid row of its type; undefined where there is none. Throws a `FormatError`. */
export function readTimes({ types }: TaskTypes, table: TypeTable, column: number): (number | undefined)[] {
  const valid = table.columns.indexOf('valid');
  const times = new Map<string | undefined, number>();
  for (const row of table.rows) {
    if (row.cells.length !== table.columns.length)
      throw new FormatError(`the row needs ${table.columns.length} cells, as its header has`, row.line);
    numberAt(row, 0, 'type');
    if (!times.has(row.cells[0]) && (valid < 0 || numberAt(row, valid, "'valid'") > 0))
      times.set(row.cells[0], numberAt(row, column, 'time'));
  }
  return types.map((type) => times.get(type));
}

function sectionsOf(text: string): TypeTable[] {
  const sections: TypeTable[] = [];
  let open: { section: TypeTable; line: number } | undefined;
  const unclosed = (line: number) => new FormatError("the block has no closing '}'", line);
  for (const { line, cells: words } of wordRows(text.replace(/[#{}]/g, ' $& '))) {
    const comment = words.indexOf('#');
    const cells = comment < 0 ? words : words.slice(0, comment);
    if (cells.length === 0) {
      if (!open || words[1]?.toLowerCase() !== 'type' || open.section.columns.length > 0) continue;
      if (open.section.rows.some((row) => /^[a-z]/i.test(row.cells[0])) || words.length < 3) continue;
      // The table's own attributes, such as its price, stand above this header.
      Object.assign(open.section, { columns: words.slice(1).map((word) => word.toLowerCase()), rows: [] });
    } else if (cells[0].startsWith('@')) {
      if (open) throw unclosed(open.line);
      const name = [cells[0].slice(1).toUpperCase(), ...cells.slice(1, 2)].join(' ');
      sections.push({ name, columns: [], rows: [] });
    } else if (open && cells[0] !== '}') {
      open.section.rows.push({ line, cells: cells.filter((cell) => cell !== '}') });
    }
    if (cells.includes('{') && sections.length > 0) open = { section: sections[sections.length - 1], line };
    if (cells.includes('}')) open = undefined;
  }
  if (open) throw unclosed(open.line);
  return sections;
}

const quantityColumnOf = ({ columns }: TypeTable) => columns.findIndex((column) => QUANTITY_COLUMN.test(column));

function quantityTables(sections: TypeTable[]): TypeTable[] {
  const standard = sections.filter(({ name }) => /^COMMUN_QUANT\b/.test(name));
  if (standard.length > 0) return standard;
  return sections.filter((section) => ARC_LABEL.test(section.name) && quantityColumnOf(section) > 0);
}

function quantityReader(table: TypeTable): (type: string, line: number) => number {
  const rows = new Map(table.rows.map((row) => [row.cells[0], row]));
  const column = Math.max(1, quantityColumnOf(table));
  return (type, line) => {
    const row = rows.get(type);
    if (!row) throw new FormatError(`${quote(table.name)} has no quantity of type ${quote(type)}`, line);
    return numberAt(row, column, 'quantity');
  };
}

function numberAt({ line, cells }: Row, column: number, subject: string): number {
  const cell = cells[column] ?? '';
  if (/^\+?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(cell) && Number(cell) <= 1e30) return Number(cell);
  throw new FormatError(`the ${subject} must be a number from 0 to 1e30, not ${quote(cell)}`, line);
}
