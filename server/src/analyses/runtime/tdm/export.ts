import { upTo } from '../../../engine/math/numbers';
import { writeCsv } from '../../../formats/writers';
import type { Context, ExportedFiles } from '../../analysis';
import { attemptOf, endsOf, entriesOf, isSolution, type TdmSolution } from './attempt';
import { resultOf } from './result';
import type { TdmBlock } from './schema';

export const TDM_EXPORTS = {
  csv: (block: TdmBlock, context: Context) => exportTables('csv', block, context),
  json: (block: TdmBlock, context: Context) => exportTables('json', block, context),
};

function exportTables(format: 'csv' | 'json', block: TdmBlock, context: Context): ExportedFiles {
  const attempt = attemptOf(block, context);
  if (!attempt || !isSolution(attempt)) return { files: {}, remarks: ['It has no tables.'] };
  return { files: { [`${block.name}.${format}`]: format === 'csv' ? toCsv(attempt) : toJson(attempt) } };
}

function toCsv(solution: TdmSolution): string {
  const { ids } = solution.noc;
  const rows = entriesOf(solution).flatMap((entries, channel) => {
    const { from, to } = solution.design.channels[channel];
    return entries.map(({ slot, track, demand, sequence }) => [
      ids[from],
      ids[to],
      slot,
      track,
      demand,
      sequence,
      ...endsOf(solution, demand),
    ]);
  });
  return writeCsv(['from', 'to', 'slot', 'lane', 'flow', 'sequence', 'source', 'target'], rows);
}

/** One line for each link and each flow. */
function toJson(solution: TdmSolution): string {
  const { noc, design, demands, period, bits, slotTime } = solution;
  const { flows: guarantees, buffers } = resultOf(solution);
  const links = entriesOf(solution).flatMap((entries, channel) => {
    const { from, to, link, tracks } = design.channels[channel];
    if (tracks === 0) return [];
    const table = upTo(period).map(() => new Array<[number, number] | null>(tracks).fill(null));
    for (const { slot, track, demand, sequence } of entries) table[slot][track] = [demand, sequence];
    return [{ from: noc.ids[from], to: noc.ids[to], lanes: tracks, cycles: Math.max(1, noc.links[link].delay), table }];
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
