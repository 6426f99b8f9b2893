// The size and cost of a carrier, from the units on it.
import { fitsArea } from '../die/area';
import { costPerDie, dieCost } from '../die/cost';
import type { BlockPart } from '../die/design';
import { largest, smallest, sumOf } from '../math/numbers';
import type { WorkMeter } from '../math/work';
import { builtDies, type Carrier, type DieSet } from './design';
import { newSupply, tested, type Supply } from './supply';

/** Like units that go onto a carrier. */
export interface Load {
  dieSet: DieSet;
  supply: Supply;
  /** Chips have bumps, and so have the stacks on one. A package brings its own. */
  needsBumps: boolean;
}

/** What the units take up, with the spacing between them. */
export function coveredArea({ layout, spacing }: Carrier, loads: Load[]): number {
  const above = loads.filter(({ dieSet }) => !dieSet.buried);
  const footprint = ({ supply }: Load) => (Math.sqrt(supply.area) + spacing) ** 2;
  if (layout !== 'side_by_side') return largest([0, ...above.map(footprint)]);
  return sumOf(above, (load) => builtDies(load.dieSet) * footprint(load));
}

export function neededArea(carrier: Carrier, loads: Load[]): number {
  const { minArea, areaFactor, margin } = carrier;
  return Math.max(minArea, areaFactor * (Math.sqrt(coveredArea(carrier, loads)) + 2 * margin) ** 2);
}

/** The factors for its layers at this area and at all larger ones, the present one first. One unit alone needs none. */
export function layerFactorsFrom({ layerFactors, layerSteps }: Carrier, loads: Load[], area: number): number[] {
  const units = sumOf(loads, ({ dieSet }) => (dieSet.buried ? 0 : builtDies(dieSet)));
  return units === 1 ? [1] : layerFactors.slice(layerSteps.filter((step) => !fitsArea(area, step)).length);
}

export interface BareCarrier {
  layerFactor: number;
  /** After its own test. */
  supply: Supply;
  /** For one that is made on a wafer: how many that holds, and the share of them that work. */
  silicon?: { perWafer: number; yield: number };
}

/** As a `bound`, it leaves out whatever could make a larger carrier cheaper than this one. */
export function bareCarrier(
  carrier: Carrier,
  loads: Load[],
  area: number,
  bound: boolean,
  meter: WorkMeter,
): BareCarrier {
  const factors = layerFactorsFrom(carrier, loads, area);
  const layerFactor = bound ? smallest(factors) : factors[0];
  const price = carrier.areaCost * layerFactor * area;
  if (!carrier.silicon) return { layerFactor, supply: tested(newSupply(area, { package: price }, 1), carrier.test) };
  const { defects, critical } = carrier.silicon;
  const wafer = bound ? { ...carrier.silicon.wafer, field: undefined } : carrier.silicon.wafer;
  const whole: BlockPart = { kind: 'block', id: 'carrier', area, count: 1, spares: 0, critical };
  const die = dieCost({ wafer, defects, parts: [whole] }, meter);
  const raw = costPerDie({ cost: die.waferCost }, die.diesPerWafer);
  return {
    layerFactor,
    supply: tested(newSupply(area, { package: price + raw }, die.yield), carrier.test),
    silicon: { perWafer: die.diesPerWafer, yield: die.yield },
  };
}
