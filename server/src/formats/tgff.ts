// Task graphs in the format of TGFF (Dick, Rhodes and Wolf 1998).
import { quote } from '../syntax/text';
import type { FileFlow, FlowFile } from './flows';
import { FormatError, wordRows, type Row } from './table';

export const isTgff = (text: string): boolean => /^[ \t]*@\w+[ \t]+\d+\s*\{/m.test(text);

/** A flow is its arc's quantity over its graph's period. Without a table of quantities, flows have no amount. */
export function readTgff(text: string): FlowFile {
  const sections: { label: string; rows: Row[] }[] = [];
  for (const row of wordRows(text, /#.*/)) {
    if (row.cells[0].startsWith('@')) sections.push({ label: row.cells[0].toUpperCase(), rows: [] });
    else if (row.cells[0] !== '}') sections.at(-1)?.rows.push(row);
  }
  const starting = (rows: Row[], word: string) => rows.filter(({ cells }) => cells[0].toUpperCase() === word);
  // Labels are the author's choice, so a graph is known by its lines.
  const graphs = sections.filter(({ rows }) => starting(rows, 'TASK').length > 0);
  if (graphs.length === 0) throw new FormatError('it has no TASK');
  const table = sections.find(({ label }) => label === '@COMMUN_QUANT')?.rows;
  const quantities = new Map(table?.map(({ cells }) => [cells[0], Number(cells[1])]));
  const names = graphs.flatMap(({ rows }) => starting(rows, 'TASK').map(({ cells }) => cells[1] ?? ''));
  const repeated = new Set(names).size < names.length;

  const [tasks, flows]: [string[], FileFlow[]] = [[], []];
  graphs.forEach(({ rows }, graph) => {
    const own = new Set(starting(rows, 'TASK').map(({ cells }) => cells[1] ?? ''));
    const full = (name: string) => (repeated ? `g${graph}_${name}` : name);
    const period = Number(starting(rows, 'PERIOD').at(0)?.cells[1]);
    for (const name of own) tasks.push(full(name));
    for (const { line, cells } of starting(rows, 'ARC')) {
      const [, from, to, type] = /^\S+ \S+ FROM (\S+) TO (\S+) TYPE (\S+)/i.exec(cells.join(' ')) ?? [];
      if (!type) throw new FormatError("an arc reads 'ARC name FROM a TO b TYPE k'", line);
      const stranger = [from, to].find((name) => !own.has(name));
      if (stranger) throw new FormatError(`this graph has no task ${quote(stranger)}`, line);
      const amount = table && (quantities.get(type) ?? NaN) / period;
      if (amount !== undefined && !(amount >= 0 && amount < Infinity))
        throw new FormatError(`the arc needs a quantity of type ${quote(type)}, and its graph a PERIOD`, line);
      flows.push({ line, from: full(from), to: full(to), amount });
    }
  });
  return { tasks, flows };
}
