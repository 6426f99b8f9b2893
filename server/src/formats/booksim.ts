// BookSim 2's configuration and anynet files.
import { quote } from '../syntax/text';
import { FormatError, wordRows } from './table';

export interface Anynet {
  /** By their ids. */
  routers: number[];
  /** Each direction of each link, with its cycles. */
  channels: { from: number; to: number; delay: number }[];
  /** For each of `routers`, how many nodes it has. */
  nodes: number[];
  /** The first node that stands on several routers, which BookSim refuses. It is counted at each. */
  repeatedNode?: number;
}

/** Naming a link makes both its directions. One that is given no latency takes 1 cycle. */
export function readAnynet(text: string): Anynet {
  const routers = new Set<number>();
  const homes = new Map<number, Set<number>>();
  const channels = new Map<string, Anynet['channels'][0]>();
  for (const { line, cells } of wordRows(text, /(\/\/|#).*/)) {
    const entries: { kind: string; id: number; delay?: number }[] = [];
    for (const [index, word] of cells.entries()) {
      const kind = word.toLowerCase();
      const last = entries.at(-1);
      if (kind === 'router' || kind === 'node') {
        if (!/^\d{1,9}$/.test(cells[index + 1] ?? ''))
          throw new FormatError(`a number must follow ${quote(word)}`, line);
        entries.push({ kind, id: NaN });
      } else if (!last || !/^\d{1,9}$/.test(word) || last.delay !== undefined)
        throw new FormatError(`${quote(word)} is out of place`, line);
      else if (Number.isNaN(last.id)) last.id = Number(word);
      else last.delay = Number(word);
    }
    const [head, ...others] = entries;
    for (const { kind, id } of entries) if (kind === 'router') routers.add(id);
    for (const { kind, id, delay = 1 } of others) {
      if (kind === head.kind && (kind === 'node' || id === head.id))
        throw new FormatError(`${kind} ${head.id} cannot be linked to ${kind} ${id}`, line);
      if (kind !== head.kind) {
        const node = kind === 'node' ? id : head.id;
        const router = kind === 'node' ? head.id : id;
        homes.set(node, (homes.get(node) ?? new Set<number>()).add(router));
      } else {
        channels.set(`${head.id} ${id}`, { from: head.id, to: id, delay });
        if (!channels.has(`${id} ${head.id}`)) channels.set(`${id} ${head.id}`, { from: id, to: head.id, delay: 1 });
      }
    }
  }
  if (routers.size === 0) throw new FormatError('it names no router');
  const counts = new Map<number, number>();
  for (const home of [...homes.values()].flatMap((own) => [...own])) counts.set(home, (counts.get(home) ?? 0) + 1);
  const ids = [...routers].sort((a, b) => a - b);
  return {
    routers: ids,
    channels: [...channels.values()],
    nodes: ids.map((id) => counts.get(id) ?? 0),
    repeatedNode: [...homes].find(([, own]) => own.size > 1)?.[0],
  };
}

/** BookSim hangs unless routers and nodes are numbered from 0 without gaps, and reads nothing but single spaces and LF. */
export function writeAnynet({ routers, channels, nodes }: Anynet): string {
  const numberOf = new Map(routers.map((id, index) => [id, index]));
  let nextNode = 0;
  const lines = routers.map((_, index) => [
    `router ${index}`,
    ...Array.from({ length: nodes[index] }, () => `node ${nextNode++}`),
  ]);
  for (const { from, to, delay } of channels)
    lines[numberOf.get(from) as number].push(`router ${numberOf.get(to)} ${delay}`);
  return lines.map((words) => `${words.join(' ')}\n`).join('');
}

/** BookSim tells a real from an integer by its point. */
export const real = (value: number): string => (/[.e]/.test(String(value)) ? String(value) : `${value}.0`);

export function writeConfiguration(settings: Record<string, string | number>): string {
  return Object.entries(settings)
    .map(([key, value]) => `${key} = ${value};\n`)
    .join('');
}
