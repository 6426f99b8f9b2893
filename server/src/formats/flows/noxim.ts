// Noxim's traffic tables: source, destination, and optionally pir, por, t_on, t_off and t_period.
import { FormatError, wordRows, type Row } from '../table';
import { lineList } from '../cells';
import { flowFile, type FileFlow, type FlowFile } from './flow-file';

export const noximRows = (text: string): Row[] => wordRows(text, /^\s*%.*/);

export const isNoximRow = ({ cells }: Row): boolean => /^\d+ \d+( [-+\d.e]+){0,5}$/i.test(cells.join(' '));

/** Whether it gives more than a packet a cycle, which no tile can send. */
export const exceedsNoximRate = ({ cells }: Row): boolean => Number(cells[2]) > 1;

/** A flow is its packets per cycle, times the share of each period for which it is on. Tiles become tasks. */
export function readNoxim(rows: Row[]): FlowFile {
  if (rows.length === 0) throw new FormatError('it is empty');
  const outOfRange: number[] = [];
  const flows = rows.map((row): FileFlow => {
    const { line, cells } = row;
    if (!isNoximRow(row)) throw new FormatError("a row of Noxim's has two tiles, and then up to five numbers", line);
    if (cells.some((cell) => !Number.isFinite(Number(cell)))) throw new FormatError('a cell is not a number', line);
    const [rate, , on, off, period] = cells.slice(2).map(Number) as (number | undefined)[];
    const duty =
      on !== undefined && off !== undefined && period ? Math.max(0, Math.min(off, period) - on - 1) / period : 1;
    // Noxim takes its global rate for one that is missing or out of range.
    const isValid = rate !== undefined && rate >= 0 && rate <= 1;
    if (rate !== undefined && !isValid) outOfRange.push(line);
    return { line, from: cells[0], to: cells[1], amount: isValid ? rate * duty : undefined };
  });
  const file = flowFile('noxim', flows);
  file.remarks.push(
    'Each row is a flow between two tiles: its packets per cycle, times the share of the time that it is on.',
  );
  if (outOfRange.length > 0) {
    const message = `in the format noxim a rate is from 0 to 1, so the app's 'default_flow' stands in for that on ${lineList(outOfRange)}`;
    file.doubts.push({ message });
  }
  return file;
}
