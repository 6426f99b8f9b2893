// The cost model. Nothing else does arithmetic with a wafer's price.
import type { WorkMeter } from '../math/work';
import { dieArea } from './area';
import type { ByPart, ChipDesign, Wafer } from './design';
import type { DieFigures } from './holders';
import { diesPerWafer } from './wafer/dies-per-wafer';
import { exposedWafer } from './wafer/reticle';
import { dieYield, type NetworkYield } from './yield/die-yield';

export interface DieCost extends DieFigures {
  /** The share of dies on which each part works. */
  partYields: ByPart<number>;
  /** Of one good die. Infinity where no wafer holds a die, or no die works. */
  cost: number;
  /** Only where faults in the network are tolerated. */
  network?: NetworkYield;
}

export function dieCost(design: ChipDesign, meter: WorkMeter): DieCost {
  const area = dieArea(design);
  const dies = diesPerWafer(design.wafer, area, meter);
  const wafer = exposedWafer(design.wafer, area);
  const made = { area, diesPerWafer: dies, waferCost: wafer.cost };
  if (dies < 1) return { ...made, yield: 0, partYields: {}, cost: Infinity };
  const { total, partYields, network } = dieYield(design, meter);
  return { ...made, yield: total, partYields, cost: costAtYield(wafer, dies, total), network };
}

/** Of one good die, where a wafer holds `dies` and this share of them work. */
export function costAtYield(wafer: Wafer, dies: number, share: number): number {
  return share < SMALLEST_YIELD ? Infinity : costPerDie(wafer, dies * share);
}

/** What each die costs, where these dies pay for a wafer. */
export const costPerDie = (wafer: Pick<Wafer, 'cost'>, dies: number): number => wafer.cost / dies;

/** Of one good die, where only this share of the good ones can be used. */
export const costOfSelection = (cost: number, share: number): number => cost / share;

/** The good dies that a wafer must give for one to cost this. */
export const goodDiesAtCost = (wafer: Wafer, cost: number): number => wafer.cost / cost;

/** What a dollar buys, from what a wafer gives. */
export const perDollar = (wafer: Wafer, amount: number): number => amount / wafer.cost;

/** What a wafer gives, from what a dollar buys. */
export const perWafer = (wafer: Wafer, amount: number): number => amount * wafer.cost;

export const marginPerWafer = (wafer: Wafer, revenue: number): number => revenue - wafer.cost;

/** Nearer to underflow than this, a yield starts to lose digits. */
export const SMALLEST_YIELD = 1e-250;
