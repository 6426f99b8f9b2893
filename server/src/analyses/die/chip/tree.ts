// The tree of a chip's parts, from its text.
import type { CoreSet, NetworkPart, Part, PartId, TolerantNetwork } from '../../../engine/die/design';
import { childId } from '../../../engine/die/parts';
import { isIntact } from '../../../engine/network/topology/topology';
import type { Block } from '../../../language/block';
import { networkArea, nocOf, routerAreas, type Noc } from '../../network/noc/noc';
import type { NocBlock } from '../../network/noc/schema';
import { blockDesign, blockSchema, type UnitsBlock } from '../block';
import { blocksIn, coreDesign } from '../core';
import { coresSchema, groupSchema, type CoresBlock, type GroupBlock } from './part-schemas';

export interface ChipTree {
  /** The die's own parts, the network last. */
  roots: Part[];
  /** The text of each core set, group and block at every level, in the order of the tree. */
  parts: Map<PartId, Block>;
  /** The text of each core set. */
  cores: Map<PartId, CoresBlock>;
  /** The text of each block, those within cores included. */
  blocks: Map<PartId, UnitsBlock>;
}

/** `noc` is the chip's network. */
export function treeOf(chip: Block, noc: NocBlock | undefined, toleratesFaults: boolean): ChipTree {
  const tree: Omit<ChipTree, 'roots'> = { parts: new Map(), cores: new Map(), blocks: new Map() };

  function partsOf(holder: Block, prefix: string): Part[] {
    const each = <B extends Block>(texts: B[], design: (text: B, id: PartId) => Part) =>
      texts.map((text, index) => {
        const id = childId(prefix + text.schema.kind, index);
        tree.parts.set(id, text);
        return design(text, id);
      });
    return [
      ...each(holder.children(coresSchema), coreSetOf),
      ...each(holder.children(groupSchema), groupOf),
      ...each(holder.children(blockSchema), blockOf),
    ];
  }

  function coreSetOf(cores: CoresBlock, id: PartId): Part {
    const host = cores.get('host');
    tree.cores.set(id, cores);
    for (const [own, block] of [...blocksIn(cores.get('type'), id), ...(host ? blocksIn(host, hostId(id)) : [])])
      tree.blocks.set(own, block);
    return coreSetDesign(cores, id);
  }

  function groupOf(group: GroupBlock, id: PartId): Part {
    return {
      kind: 'group',
      id,
      count: group.get('count'),
      spares: group.get('spares'),
      parts: partsOf(group, `${id}.`),
    };
  }

  function blockOf(block: UnitsBlock, id: PartId): Part {
    tree.blocks.set(id, block);
    return blockDesign(block, id);
  }

  return { ...tree, roots: [...partsOf(chip, ''), ...(noc ? [networkDesign(nocOf(noc), toleratesFaults)] : [])] };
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
    repairArea: cores.get('repair_area'),
    unitYield: cores.get('unit_yield'),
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
    irregular: tolerant || isConnectedByShape(noc) ? undefined : noc.network,
  };
}

/** Only listed links, or faults, can leave some routers without a route. */
const isConnectedByShape = ({ network }: Noc): boolean => isIntact(network) && network.shape.type !== 'custom';

function tolerantNetwork(noc: Noc): TolerantNetwork {
  const { block, network, links, places } = noc;
  const areas = [...routerAreas(noc), ...links.map(({ length }) => 2 * length * block.get('link_width'))];
  return { network, places, areas: areas.map((area) => area * block.get('critical')) };
}
