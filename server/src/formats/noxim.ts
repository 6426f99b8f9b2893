// Noxim's traffic tables: source, destination, and optionally pir, por, t_on, t_off and t_period.
import type { FileFlow, FlowFile } from './flows';
import { FormatError, wordRows } from './table';

const COMMENT = /^\s*%.*/;

export function isNoxim(text: string): boolean {
  const rows = wordRows(text, COMMENT);
  const fits = rows.length > 0 && rows.every(({ cells }) => /^\d+ \d+( [-+\d.e]+){0,5}$/i.test(cells.join(' ')));
  // Three columns alone read the same as a plain table.
  return fits && (/^[ \t]*%/m.test(text) || rows.some(({ cells }) => cells.length !== 3));
}

/** A flow is its packets per cycle, times the share of each period for which it is on. Tiles become tasks. */
export function readNoxim(text: string): FlowFile {
  const flows = wordRows(text, COMMENT).map(({ line, cells }): FileFlow => {
    const [rate, , on, off, period] = cells.slice(2).map(Number) as (number | undefined)[];
    if (cells.some((cell) => !Number.isFinite(Number(cell)))) throw new FormatError('a cell is not a number', line);
    const duty =
      on !== undefined && off !== undefined && period ? Math.max(0, Math.min(off, period) - on - 1) / period : 1;
    // Noxim takes its global rate for one that is missing or out of range.
    return {
      line,
      from: cells[0],
      to: cells[1],
      amount: rate !== undefined && rate >= 0 && rate <= 1 ? rate * duty : undefined,
    };
  });
  return { tasks: [...new Set(flows.flatMap(({ from, to }) => [from, to]))], flows };
}

/** `rate` is in packets a cycle. */
export function writeNoxim(comment: string, flows: { from: number; to: number; rate: number }[]): string {
  return [
    `% ${comment}`,
    ...flows.map(({ from, to, rate }) => `${from} ${to} ${Number(rate.toPrecision(8))}`),
    '',
  ].join('\n');
}
