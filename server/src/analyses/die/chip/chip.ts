import type { ChipDesign, CoreSet, NetworkPart, PartId, TolerantNetwork } from '../../../engine/die/design';
import { childId, coreSetIn } from '../../../engine/die/parts';
import { Block } from '../../../language/block';
import type { Span } from '../../../syntax/text';
import { blockDesign, blockSchema, type UnitsBlock } from '../block';
import { blocksIn, coreDesign } from '../core';
import { networkArea, nocOf, placesOf, routerAreas, type Noc } from '../../network/noc/noc';
import { defectsOf, waferOf } from '../process';
import { binSchema, coresSchema, type BinBlock, type ChipBlock, type CoresBlock } from './schema';
import { workloadsOf, type ChipWorkload } from './workloads';

/** A chip's text beside the engine's view of it. */
export interface Chip {
  block: ChipBlock;
  design: ChipDesign;
  /** The text of each core set. */
  cores: Map<PartId, CoresBlock>;
  /** The text of each block, those within cores included. */
  blocks: Map<PartId, UnitsBlock>;
  reticle: number;
  /** For cores, on its network. Infinity without one. */
  places: number;
  workloads: ChipWorkload[];
  bins: BinBlock[];
}

export function chipOf(block: ChipBlock): Chip {
  const process = block.get('process');
  const noc = block.get('noc');
  const cores = new Map(block.children(coresSchema).map((own, index) => [childId('cores', index), own]));
  const uncore = block.children(blockSchema).map((own, index) => [childId('block', index), own] as const);
  const inCores = [...cores].flatMap(([id, own]) => {
    const host = own.get('host');
    return [...blocksIn(own.get('type'), id), ...(host ? blocksIn(host, hostId(id)) : [])];
  });
  const parts = [
    ...[...cores].map(([id, own]) => coreSetDesign(own, id)),
    ...uncore.map(([id, own]) => blockDesign(own, id)),
    ...(noc ? [networkDesign(nocOf(noc), block.get('noc_failure') === 'tolerated')] : []),
  ];
  return {
    block,
    design: { wafer: waferOf(process), defects: defectsOf(process), parts },
    cores,
    blocks: new Map([...uncore, ...inCores]),
    reticle: process.get('reticle'),
    places: noc ? placesOf(nocOf(noc)) : Infinity,
    workloads: workloadsOf(block),
    bins: block.children(binSchema),
  };
}

/** Undefined for the network, which the chip only names. */
export const textOf = ({ cores, blocks }: Chip, id: PartId): Block | undefined => cores.get(id) ?? blocks.get(id);

export const partName = (chip: Chip, id: PartId): string =>
  textOf(chip, id)?.name ?? `noc ${chip.block.get('noc')?.name}`;

export const partSpan = (chip: Chip, id: PartId): Span => textOf(chip, id)?.place.span ?? chip.block.spanOf('noc');

/** Each core set, with its text. */
export function writtenCoreSets({ design, cores }: Chip): { coreSet: CoreSet; block: CoresBlock }[] {
  return [...cores].map(([id, block]) => ({ coreSet: coreSetIn(design, id), block }));
}

function coreSetDesign(cores: CoresBlock, id: PartId): CoreSet {
  const host = cores.get('host');
  return {
    kind: 'cores',
    id,
    core: coreDesign(cores.get('type'), id),
    count: cores.get('count'),
    spareCores: cores.get('spare_cores'),
    spareLanes: cores.get('spare_lanes'),
    sharedLanes: cores.get('shared_lanes'),
    sharedBy: cores.get('shared_by'),
    host: host && coreDesign(host, hostId(id)),
    hostFailure: cores.get('host_failure'),
    mode: cores.get('mode'),
    repairSlowdown: cores.get('repair_slowdown'),
  };
}

/** What the ids of a core set's host's blocks start with. */
export const hostId = (coreSet: PartId): PartId => childId(coreSet, 'host');

function networkDesign(noc: Noc, tolerant: boolean): NetworkPart {
  return {
    kind: 'network',
    id: 'network',
    area: networkArea(noc),
    count: 1,
    spares: 0,
    critical: noc.block.get('critical'),
    tolerance: tolerant ? tolerantNetwork(noc) : undefined,
  };
}

function tolerantNetwork(noc: Noc): TolerantNetwork {
  const { block, network, links, places } = noc;
  const areas = [...routerAreas(noc), ...links.map(({ length }) => 2 * length * block.get('link_width'))];
  return { network, places, areas: areas.map((area) => area * block.get('critical')) };
}
