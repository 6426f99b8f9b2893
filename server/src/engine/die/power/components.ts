// A die as the things that draw power and wear out. Power is in W.
import { partArea } from '../area';
import {
  builtCores,
  clusterCount,
  type BlockPart,
  type ByPart,
  type Core,
  type CoreSet,
  type Die,
  type NetworkPart,
  type PartId,
} from '../design';
import { builtUnits } from '../parts';
import type { Network } from '../../network/routing/routing';

/** Of one unit that is switched on. `dynamic` is at full activity. */
export interface Draw {
  static: number;
  dynamic: number;
}

export interface BlockDraw extends Draw {
  /** Without it, the block is as busy as the lanes that it serves. */
  activity?: number;
  /** It is blank silicon. */
  filler?: true;
}

export interface CoreSetDraw {
  lane: Draw;
  skeleton: Draw;
  hostSkeleton: Draw;
}

export interface NetworkDraw {
  network: Omit<Network, 'virtualChannels'>;
  /** By router. */
  nodes: number[];
  /** Of all live routers. */
  static: number;
  /** In J for each byte. */
  routerEnergy: number;
  /** By link. */
  linkEnergies: number[];
}

/** It stands apart from the design, so that a new power figure repeats no work on yield. */
export interface Draws {
  coreSets: ByPart<CoreSetDraw>;
  /** At every level. */
  blocks: ByPart<BlockDraw>;
  network?: NetworkDraw;
}

/** All like units in one part of the die. */
export interface Component {
  /** The part of the die that it is in. */
  part: PartId;
  /** Whom it belongs to. `spare` is a spare core, or the spare units of a block of the chip. */
  role: 'main' | 'spare' | 'host';
  kind: 'lanes' | 'spare lanes' | 'skeleton' | 'block' | 'network' | 'filler';
  /** For a block within a core or a host. */
  block?: BlockPart;
  area: number;
  /** How many are built. */
  units: number;
  draw: BlockDraw;
}

export const NO_DRAW: Draw = { static: 0, dynamic: 0 };

/** Those that have an area or draw power, part by part. */
export function componentsOf(die: Die, draws: Draws): Component[] {
  return die.parts
    .flatMap((part) => (part.kind === 'cores' ? coreSetComponents(part, draws) : uncoreComponents(part, draws)))
    .filter(({ units, area, draw }) => units > 0 && area + draw.static + draw.dynamic > 0);
}

function coreSetComponents(coreSet: CoreSet, draws: Draws): Component[] {
  const { id: part, core, host } = coreSet;
  const { lane, skeleton, hostSkeleton } = draws.coreSets[part];
  const lanes = (role: Component['role'], kind: Component['kind'], units: number): Component => ({
    part,
    role,
    kind,
    units,
    area: units * core.laneArea,
    draw: lane,
  });
  const bodies = (role: Component['role'], count: number, owner: Core, draw: Draw): Component[] => [
    { part, role, kind: 'skeleton', units: count, area: count * owner.skeletonArea, draw },
    ...owner.blocks.map((block): Component => ({
      part,
      role,
      kind: 'block',
      block,
      units: count * builtUnits(block),
      area: count * partArea(block),
      draw: draws.blocks[block.id],
    })),
  ];
  const spareLanes = builtCores(coreSet) * coreSet.spareLanes + clusterCount(coreSet) * coreSet.sharedLanes;
  return [
    lanes('main', 'lanes', coreSet.count * core.lanes),
    ...bodies('main', coreSet.count, core, skeleton),
    lanes('spare', 'lanes', coreSet.spareCores * core.lanes),
    ...bodies('spare', coreSet.spareCores, core, skeleton),
    lanes('host', 'spare lanes', spareLanes),
    ...(host ? bodies('host', clusterCount(coreSet), host, hostSkeleton) : []),
  ];
}

function uncoreComponents({ id, kind, area, count, spares }: BlockPart | NetworkPart, draws: Draws): Component[] {
  const draw: BlockDraw = kind === 'network' ? { ...NO_DRAW, static: draws.network?.static ?? 0 } : draws.blocks[id];
  const common = { part: id, kind: draw.filler ? 'filler' : kind, draw } as const;
  return [
    { ...common, role: 'main', units: count, area: count * area },
    { ...common, role: 'spare', units: spares, area: spares * area },
  ];
}
