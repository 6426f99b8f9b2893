import { largest, sumOf } from '../../../engine/math/numbers';
import { sizesOf } from '../../../engine/network/topology/topology';
import { writeNoxim } from '../../../formats/noxim';
import { writeCsv, writeDot } from '../../../formats/writers';
import { showNumber } from '../../../language/display';
import type { Context, ExportedFiles } from '../../analysis';
import { MEGABYTE } from '../../results';
import { dotOf } from '../noc/export';
import { showRate } from './findings';
import { placedAppOf, type PlacedApp } from './placed-app';
import type { MappingBlock } from './schema';

export const MAPPING_EXPORTS = { noxim: exporter(toNoxim), csv: exporter(toCsv), dot: exporter(toDot) };

/** A mapping without a placement has nothing to write. */
function exporter(write: (placed: PlacedApp) => ExportedFiles) {
  return (block: MappingBlock, context: Context): ExportedFiles | undefined => {
    const { placed } = placedAppOf(block, context);
    return placed && write(placed);
  };
}

function toCsv({ block, app, noc, routers, hops }: PlacedApp): ExportedFiles {
  const rows = app.flows.map(({ from, to, rate }, flow) => {
    return [
      app.tasks[from],
      app.tasks[to],
      rate / MEGABYTE,
      noc.ids[routers[from]],
      noc.ids[routers[to]],
      hops[flow] < 0 ? '' : hops[flow],
    ];
  });
  return {
    files: {
      [`${block.name}.csv`]: writeCsv(
        ['source', 'target', 'bandwidth (MB/s)', 'source_router', 'target_router', 'hops'],
        rows,
      ),
    },
  };
}

function toDot({ block, app, noc, routers, channels }: PlacedApp): ExportedFiles {
  const nodes = dotOf(noc).nodes.map((node, router) => ({
    ...node,
    label: app.tasks.filter((_, task) => routers[task] === router).join('\n'),
  }));
  const edges = channels.map(({ from, to, load }) => ({ from, to, attributes: { label: showRate(load) } }));
  return { files: { [`${block.name}.dot`]: writeDot({ name: block.name, nodes, edges }) } };
}

/** With no bandwidth to go by, the busiest sender gets this many flits a cycle. */
const DEFAULT_LOAD = 0.1;

function toNoxim({ block, app, noc, routers }: PlacedApp): ExportedFiles {
  const sizes = sizesOf(noc.network.shape);
  if (noc.block.get('topology').name !== 'mesh' || sizes.length !== 2)
    return { files: {}, remarks: ['A Noxim table needs a flat mesh.'] };
  const flows = app.flows
    .map(({ from, to, rate }) => ({ from: routers[from], to: routers[to], rate }))
    .filter(({ from, to, rate }) => from !== to && rate > 0);
  const busiest = largest(routers.map((router) => sumOf(flows, ({ from, rate }) => (from === router ? rate : 0))));
  const link = noc.block.get('link_bandwidth');
  const packet = (link ?? busiest / DEFAULT_LOAD) * noc.block.get('packet_flits');
  if (busiest > packet)
    return { files: {}, remarks: ['A task sends more than one packet a cycle, which Noxim cannot inject.'] };
  const comment = `${sizes.join(' x ')} mesh; a rate of 1 is ${packet / MEGABYTE} MB/s; source, destination, packets a cycle`;
  const table = writeNoxim(
    comment,
    flows.map((flow) => ({ ...flow, rate: flow.rate / packet })),
  );
  const remarks = link
    ? []
    : [`With no link_bandwidth, the busiest sender is given ${showNumber(DEFAULT_LOAD)} flits a cycle.`];
  if (new Set(routers).size < routers.length)
    remarks.push(
      'Noxim has one node at a router. Tasks that share a router share it, and flows between them are left out.',
    );
  return { files: { [`${block.name}.noxim.txt`]: table }, remarks };
}
