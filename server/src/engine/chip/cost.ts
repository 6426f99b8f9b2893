import { diesPerWafer } from '../wafer/dies-per-wafer';
import type { WorkMeter } from '../work';
import { dieYield, type NetworkYield } from '../yield/die-yield';
import { dieArea } from './area';
import type { ChipDesign } from './design';

export interface DieCost {
  area: number;
  diesPerWafer: number;
  yield: number;
  /** For each group and then each block, the share of dies on which that part works. */
  partYields: number[];
  /** Of one good die. Infinity where no wafer holds a die, or no die works. */
  cost: number;
  /** Only where faults in the network are tolerated. */
  network?: NetworkYield;
}

export function dieCost(design: ChipDesign, meter: WorkMeter): DieCost {
  const area = dieArea(design);
  const dies = diesPerWafer(design.wafer, area, meter);
  if (dies < 1) return { area, diesPerWafer: dies, yield: 0, partYields: [], cost: Infinity };
  const { total, byPart, network } = dieYield(design, meter);
  const cost = total < SMALLEST_YIELD ? Infinity : design.wafer.cost / (dies * total);
  return { area, diesPerWafer: dies, yield: total, partYields: byPart, cost, network };
}

/** Nearer to underflow than this, a yield starts to lose digits. */
export const SMALLEST_YIELD = 1e-250;
