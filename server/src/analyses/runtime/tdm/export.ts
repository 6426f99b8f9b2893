import { upTo } from '../../../engine/math/numbers';
import { writeCsv } from '../../../formats/writers';
import type { Context, Exported } from '../../analysis';
import { resultOf } from './result';
import type { TdmBlock } from './schema';
import { attemptOf, endsOf, entriesOf, isTabled, type Tabled } from './tabled';

export const TDM_EXPORTS = {
  csv: (block: TdmBlock, context: Context) => exportTables('csv', block, context),
  json: (block: TdmBlock, context: Context) => exportTables('json', block, context),
};

function exportTables(format: 'csv' | 'json', block: TdmBlock, context: Context): Exported {
  const attempt = attemptOf(block, context);
  if (!attempt || !isTabled(attempt)) return { files: {}, remarks: ['It has no tables.'] };
  return { files: { [`${block.name}.${format}`]: format === 'csv' ? toCsv(attempt) : toJson(attempt) } };
}

function toCsv(tabled: Tabled): string {
  const { ids } = tabled.noc;
  const rows = entriesOf(tabled).flatMap((entries, channel) => {
    const { from, to } = tabled.design.channels[channel];
    return entries.map(({ slot, lane, demand, sequence }) => [
      ids[from],
      ids[to],
      slot,
      lane,
      demand,
      sequence,
      ...endsOf(tabled, demand),
    ]);
  });
  return writeCsv(['from', 'to', 'slot', 'lane', 'flow', 'sequence', 'source', 'target'], rows);
}

/** One line for each link and each flow. */
function toJson(tabled: Tabled): string {
  const { noc, design, demands, period, bits, slotTime } = tabled;
  const { flows: guarantees, buffers } = resultOf(tabled);
  const links = entriesOf(tabled).flatMap((entries, channel) => {
    const { from, to, link, lanes } = design.channels[channel];
    if (lanes === 0) return [];
    const table = upTo(period).map(() => new Array<[number, number] | null>(lanes).fill(null));
    for (const { slot, lane, demand, sequence } of entries) table[slot][lane] = [demand, sequence];
    return [{ from: noc.ids[from], to: noc.ids[to], lanes, cycles: Math.max(1, noc.links[link].delay), table }];
  });
  const flows = design.flows.map(({ sequences, arrivals, releases }, demand) => ({
    ...guarantees[demand],
    sourceRouter: noc.ids[demands[demand].from],
    targetRouter: noc.ids[demands[demand].to],
    sequences: sequences.map(({ times }, flit) => ({
      departure: times[0],
      arrival: arrivals[flit],
      release: releases[flit],
    })),
  }));
  const lines = (items: object[]) => `[${items.map((item) => `\n    ${JSON.stringify(item)}`).join(',')}\n  ]`;
  const fields = {
    version: 1,
    slots: period,
    slotTime,
    flitBits: bits,
    buffers: JSON.stringify(buffers),
    links: lines(links),
    flows: lines(flows),
  };
  return `{\n${Object.entries(fields)
    .map(([key, value]) => `  "${key}": ${value}`)
    .join(',\n')}\n}\n`;
}
