// Flows between tasks, from a table or another tool's file.
import { quote } from '../syntax/text';
import { isMatrices, readMatrices } from './matrices';
import { isNoxim, readNoxim } from './noxim';
import { FormatError, numberReader, readHeading, readTable, splitUnit, type Row } from './table';
import { isTgff, readTgff, type TaskTypes } from './tgff';

export interface FlowFile {
  /** In the order of the file. It may name some that have no flow. */
  tasks: string[];
  flows: FileFlow[];
  /** Only TGFF has them. */
  taskTypes?: TaskTypes;
}

export interface FileFlow {
  line: number;
  from: string;
  to: string;
  /** Absent where the file gives none. */
  amount?: number;
  /** Where the cell or its column gives one. */
  unit?: string;
  maxHops?: number;
  /** TGFF gives what an arc carries in each period of its graph. `amount` is their quotient. */
  quantity?: number;
  period?: number;
}

const COLUMNS = {
  from: /^(source|src|from|sender|producer|initiator|origin)(_?(task|core|node|id|name))?$/,
  to: /^(target|tgt|to|destination|dest|dst|receiver|consumer|sink)(_?(task|core|node|id|name))?$/,
  amount: /^(bandwidth|bw|rate|weight|volume|size|traffic|throughput|demand|flow|load|value|amount)(_|$)/,
  maxHops: /^(max_?hops|hop_?limit)$/,
};

/** Tells the format by its content. Throws a `FormatError`. */
export function readFlows(text: string): FlowFile {
  if (isTgff(text)) return readTgff(text);
  if (isMatrices(text)) return readMatrices(text);
  return isNoxim(text) ? readNoxim(text) : readFlowTable(text);
}

function readFlowTable(text: string): FlowFile {
  const { separator, rows } = readTable(text, (some) => some.some((row) => isHeader(row) || isData(row)));
  const start = rows.findIndex((row) => isHeader(row) || isData(row));
  if (start < 0)
    throw new FormatError(rows.length === 0 ? 'it is empty' : 'no row has a source, a target and a bandwidth');
  // Above the first flow may stand a header in words that are not known here. Its columns are then taken in order.
  const named = isHeader(rows[start]) ? rows[start] : undefined;
  const header = named ?? (start > 0 && filled(rows[start - 1]) >= 3 ? rows[start - 1] : undefined);
  const at = named ? columnsOf(named) : { from: 0, to: 1, amount: 2, maxHops: -1 };
  const body = rows.slice(named ? start + 1 : start).filter(({ cells }) => cells.join() !== header?.cells.join());
  if (!named && filled(header ?? body[0]) > 3) {
    throw new FormatError(
      "it has more than three columns, so it needs a header that names 'source', 'target' and 'bandwidth'",
      (header ?? body[0]).line,
    );
  }
  // A first flow whose bandwidth is garbled must not pass for a header.
  const isTask = (cell: string) =>
    body.some(({ cells }) => cells[0] === cell || cells[1] === cell) || /^\d+$/.test(cell);
  if (!named && header?.cells.slice(0, 2).some(isTask)) body.unshift(header);

  const width = named?.cells.length ?? 3;
  const columnUnit = header && unitOfHeading(header.cells[at.amount]);
  const number = numberReader(
    body.map(({ cells }) => splitUnit(cells[at.amount] ?? '').amount),
    separator,
  );
  const flows = body.map(({ line, cells }): FileFlow => {
    if (cells.slice(width).some(Boolean))
      throw new FormatError('the row has too many cells; is there a comma in a number?', line);
    const [from, to, cell] = [at.from, at.to, at.amount].map((index, column) => {
      if (cells[index]) return cells[index].normalize();
      throw new FormatError(`the ${['source', 'target', 'bandwidth'][column]} is empty`, line);
    });
    const { amount, unit = columnUnit } = splitUnit(cell);
    if (number(amount, line) < 0) throw new FormatError(`the bandwidth ${quote(cell)} is negative`, line);
    const limit = cells[at.maxHops];
    if (limit && !/^\d{1,4}$/.test(limit))
      throw new FormatError(`the hop limit ${quote(limit)} is not a whole number`, line);
    return { line, from, to, amount: number(amount, line), unit, maxHops: limit ? Number(limit) : undefined };
  });
  if (flows.length === 0) throw new FormatError('it has a header, but no flows');
  return { tasks: [...new Set(flows.flatMap(({ from, to }) => [from, to]))], flows };
}

const filled = ({ cells }: Row) => cells.filter(Boolean).length;

function columnsOf({ cells }: Row): Record<keyof typeof COLUMNS, number> {
  const find = (pattern: RegExp) => cells.findIndex((cell) => pattern.test(readHeading(cell).name));
  const [from, to, maxHops] = [COLUMNS.from, COLUMNS.to, COLUMNS.maxHops].map(find);
  const others = [...cells.keys()].filter((index) => cells[index] && ![from, to, maxHops].includes(index));
  return { from, to, maxHops, amount: others.length === 1 ? others[0] : find(COLUMNS.amount) };
}

/** Tasks may be called `source` and `sink`, so a header has no number for a bandwidth. */
function isHeader(row: Row): boolean {
  const { from, to, amount } = columnsOf(row);
  return Math.min(from, to, amount) >= 0 && !isAmount(row.cells[amount]);
}

const isData = ({ cells }: Row) => cells.length >= 3 && cells[0] !== '' && cells[1] !== '' && isAmount(cells[2]);

const isAmount = (cell: string) => /^[-+−]?[\d.,'’_ ]*\d([eE][-+−]?\d+)?\.?$/.test(splitUnit(cell).amount);

/** From "bandwidth (MB/s)", "bandwidth in MB/s", "bw_Mbps" or "MB/s". */
function unitOfHeading(cell: string): string | undefined {
  return readHeading(cell).unit ?? /(?:^|[\s_,/])([kKMGT]?i?(?:B|b|bit)(?:\/s|ps))$/.exec(cell)?.[1];
}
