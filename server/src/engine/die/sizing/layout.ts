import type { ChipDesign, Core, CoreSet, DefectModel, Wafer } from '../design';

/** A useful area, to be cut into equal cores. */
export interface Sizing {
  wafer: Wafer;
  defects: DefectModel;
  usefulArea: number;
  /** What each core adds: its router, and its own clock and supply. */
  overhead: number;
  /** The range of the number of cores that must work. */
  fewestCores: number;
  mostCores: number;
}

/** What is done inside a core, to a share of its useful area. */
export type Hardening =
  | { type: 'none' }
  /** It is made of `units` like parts, and spare ones can stand in for them. */
  | { type: 'units'; share: number; units: number }
  /** Its features are enlarged by `factor`. */
  | { type: 'oversized'; share: number; factor: number };

export interface Layout {
  cores: number;
  spareCores: number;
  /** In each core. */
  spareUnits: number;
}

/** One core with no spare is the plain die, which needs no network. */
export const overheadOf = ({ overhead }: Sizing, { cores, spareCores }: Layout): number =>
  cores + spareCores > 1 ? overhead : 0;

/** The layout as an ordinary chip. Units are its lanes. */
export function designOf(
  sizing: Sizing,
  hardening: Hardening,
  layout: Layout,
  useful = sizing.usefulArea / layout.cores,
  overhead = overheadOf(sizing, layout),
): ChipDesign {
  const coreSet: CoreSet = {
    kind: 'cores',
    id: 'cores',
    core: coreOf(hardening, useful, overhead),
    count: layout.cores,
    spareCores: layout.spareCores,
    spareLanes: layout.spareUnits,
    sharedLanes: 0,
    sharedBy: Infinity,
    hostFailure: 'tolerated',
    mode: 'cold',
    repairSlowdown: 0,
  };
  return { wafer: sizing.wafer, defects: sizing.defects, parts: [coreSet] };
}

/** The area of a hardened core without its overhead, over its useful area. */
export function growthOf(hardening: Hardening, spareUnits: number): number {
  if (hardening.type === 'none') return 1;
  return 1 + hardening.share * (hardening.type === 'units' ? spareUnits / hardening.units : hardening.factor ** 2 - 1);
}

function coreOf(hardening: Hardening, useful: number, overhead: number): Core {
  const whole = { lanes: 1, laneArea: useful + overhead, skeletonArea: 0, blocks: [], clock: 1, warps: 1, cache: 0 };
  if (hardening.type === 'none') return whole;
  if (hardening.type === 'units') {
    const { share, units } = hardening;
    return {
      ...whole,
      lanes: units,
      laneArea: (useful * share) / units,
      skeletonArea: useful * (1 - share) + overhead,
    };
  }
  // With defect sizes that fall as 1 / x³, the area grows by F² and its critical share falls by as much (Markovskiy
  // 2009, equation 4.20). So what is added is never critical, and the rest is as critical as before.
  const area = useful * (growthOf(hardening, 0) - 1);
  return { ...whole, blocks: [{ kind: 'block', id: 'oversizing', area, count: 1, spares: 0, critical: 0 }] };
}
