// A die as the things that draw power and wear out. Power is in W.
import { blockArea } from '../chip/area';
import { builtCores, clusterCount, type Core, type Die } from '../chip/design';
import type { Network } from '../network/routing';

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

export interface CoreDraw {
  lane: Draw;
  skeleton: Draw;
  blocks: BlockDraw[];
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
  /** Where a design has a host and this has none, the group's own core stands in. */
  groups: { core: CoreDraw; host?: CoreDraw }[];
  /** A network is one more block of the design, after these. */
  blocks: BlockDraw[];
  network?: NetworkDraw;
}

/** All like units in one part of the die. */
export interface Component {
  /** Counts the groups and then the blocks. */
  part: number;
  /** Whom it belongs to. `spare` is a spare core, or the spare units of a block of the chip. */
  role: 'main' | 'spare' | 'host';
  kind: 'lanes' | 'spare lanes' | 'skeleton' | 'block' | 'network' | 'filler';
  /** Which of its core's blocks it is. */
  block?: number;
  area: number;
  /** How many are built. */
  units: number;
  draw: BlockDraw;
}

export const NO_DRAW: Draw = { static: 0, dynamic: 0 };

/** Those that have an area or draw power, part by part. */
export function componentsOf({ groups, blocks }: Die, draws: Draws): Component[] {
  const inGroups = groups.flatMap((group, part): Component[] => {
    const { core, host } = group;
    const own = draws.groups[part];
    const lanes = (role: Component['role'], kind: Component['kind'], units: number): Component => ({
      ...{ part, role, kind, units },
      area: units * core.laneArea,
      draw: own.core.lane,
    });
    const spareLanes = builtCores(group) * group.spareLanes + clusterCount(group) * group.sharedLanes;
    return [
      lanes('main', 'lanes', group.count * core.lanes),
      ...bodies(part, 'main', group.count, core, own.core),
      lanes('spare', 'lanes', group.spareCores * core.lanes),
      ...bodies(part, 'spare', group.spareCores, core, own.core),
      lanes('host', 'spare lanes', spareLanes),
      ...(host ? bodies(part, 'host', clusterCount(group), host, own.host ?? own.core) : []),
    ];
  });
  const others = blocks.flatMap(({ area, count, spares }, index): Component[] => {
    const own = draws.blocks.at(index);
    const kind = own ? (own.filler ? 'filler' : 'block') : 'network';
    const common = {
      part: groups.length + index,
      kind,
      draw: own ?? { ...NO_DRAW, static: draws.network?.static ?? 0 },
    } as const;
    return [
      { ...common, role: 'main', units: count, area: count * area },
      { ...common, role: 'spare', units: spares, area: spares * area },
    ];
  });
  return [...inGroups, ...others].filter(({ units, area, draw }) => units > 0 && area + draw.static + draw.dynamic > 0);
}

function bodies(part: number, role: Component['role'], count: number, core: Core, draw: CoreDraw): Component[] {
  return [
    { part, role, kind: 'skeleton', units: count, area: count * core.skeletonArea, draw: draw.skeleton },
    ...core.blocks.map((own, block): Component => ({
      ...{ part, role, kind: 'block', block },
      units: count * (own.count + own.spares),
      area: count * blockArea(own),
      draw: draw.blocks[block],
    })),
  ];
}
