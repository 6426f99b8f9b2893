import type { Binning } from '../../engine/bins/shares';
import type { ChipDesign, CoreGroup } from '../../engine/chip/design';
import type { Block } from '../../language/block';
import { blockDesign, blockSchema } from '../block';
import { coreDesign } from '../core';
import { networkBlock, nocOf, placesOf } from '../noc/noc';
import { defectsOf, waferOf } from '../process';
import { tolerantNetwork } from './network-yield';
import { binSchema, coresSchema, type BinBlock, type ChipBlock, type CoresBlock } from './schema';
import { workloadsOf, type ChipWorkload } from './workloads';

/** A chip's text beside the engine's view of it. */
export interface Chip {
  block: ChipBlock;
  design: ChipDesign;
  groups: CoresBlock[];
  /** The groups and then the blocks, in the order of the design. A network is one more block after them. */
  parts: Block[];
  reticle: number;
  /** For cores, on its network. Infinity without one. */
  places: number;
  workloads: ChipWorkload[];
  bins: BinBlock[];
  binning: Binning;
}

export function chipOf(block: ChipBlock): Chip {
  const process = block.get('process');
  const [groups, blocks] = [block.children(coresSchema), block.children(blockSchema)];
  const noc = block.get('noc');
  const tolerant = noc && block.get('noc_failure') === 'tolerated';
  const design = {
    wafer: waferOf(process),
    defects: defectsOf(process),
    groups: groups.map(groupDesign),
    blocks: [...blocks.map(blockDesign), ...(noc ? [networkBlock(nocOf(noc))] : [])],
    ...(tolerant && { network: tolerantNetwork(nocOf(noc)) }),
  };
  const parts: Block[] = [...groups, ...blocks];
  const bins = block.children(binSchema);
  const binning = {
    partNames: bins.length > 0 ? parts.map(({ name }) => name) : [],
    bins: bins.map((bin) => ({
      price: bin.get('price'),
      conditions: bin.requirements.map(({ condition }) => condition),
    })),
  };
  return {
    block,
    design,
    groups,
    parts,
    reticle: process.get('reticle'),
    places: noc ? placesOf(nocOf(noc)) : Infinity,
    workloads: workloadsOf(block),
    bins,
    binning,
  };
}

function groupDesign(cores: CoresBlock): CoreGroup {
  const host = cores.get('host');
  return {
    core: coreDesign(cores.get('type')),
    count: cores.get('count'),
    spareCores: cores.get('spare_cores'),
    spareLanes: cores.get('spare_lanes'),
    sharedLanes: cores.get('shared_lanes'),
    sharedBy: cores.get('shared_by'),
    host: host && coreDesign(host),
    hostFailure: cores.get('host_failure'),
    mode: cores.get('mode'),
    repairSlowdown: cores.get('repair_slowdown'),
  };
}
