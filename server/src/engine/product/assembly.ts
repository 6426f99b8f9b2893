// A product is one step, repeated: units are bonded to a carrier, and the result is tested. It joins the models of
// Chiplet Actuary (Feng and Ma, 2022) and CATCH (UCLA NanoCAD), and adds spare dies and pins.
import { fitsArea } from '../die/area';
import { costPerDie } from '../die/cost';
import { smallest } from '../math/numbers';
import type { WorkMeter } from '../math/work';
import { bondYieldOf, enoughDies } from './bonding';
import { bareCarrier, coveredArea, neededArea, type BareCarrier, type Load } from './carrier';
import {
  builtDies,
  type Carrier,
  type Catalogue,
  type ChipUnit,
  type DieSet,
  type ProductUnit,
  type Test,
} from './design';
import { addCosts, newSupply, passRate, tested, withCharge, type Supply } from './supply';

/** How one unit of a catalogue is made. */
export interface Assembly {
  /** After its last test. */
  supply: Supply;
  /** One for each carrier of a product. */
  steps: Step[];
}

export interface Step {
  carrier: Carrier;
  bare: BareCarrier;
  area: number;
  /** What its units cover, and the carrier that this calls for. */
  coveredArea: number;
  neededArea: number;
  /** False where it needs more than its base has. */
  fits: boolean;
  /** For each die set: a unit as it comes, the chance that its bond works, and that enough of the units do. */
  loads: { supply: Supply; bondYield: number; yield: number }[];
  /** The share that passes the test. */
  passRate: number;
  supply: Supply;
}

/** Work units for one step, and for each of its die sets. */
const STEP_WORK = 2000;

const ONE_UNIT: Omit<DieSet, 'unit'> = { count: 1, spares: 0, pins: 0, pinGroup: 1, sparePins: 0, buried: false };

/** In the order of the catalogue. As a `bound`, no larger dies can give a product that costs less. */
export function assembleAll(catalogue: Catalogue, meter: WorkMeter, bound = false): Assembly[] {
  const assemblies: Assembly[] = [];

  function assemble(product: ProductUnit): Assembly {
    const [first, ...others] = product.carriers;
    const supplyOf =
      first.layout === 'wafers' ? untestedOnWafers(catalogue, product) : (unit: number) => assemblies[unit].supply;
    const loads = product.dieSets.map((dieSet): Load => {
      const unit = catalogue[dieSet.unit];
      const needsBumps = unit.kind === 'chip' || (unit.kind === 'product' && unit.base !== undefined);
      return { dieSet, supply: supplyOf(dieSet.unit), needsBumps };
    });
    const base = product.base === undefined ? undefined : supplyOf(product.base);
    const steps = [stepOf(first, loads, base, product.test, bound, meter)];
    for (const carrier of others) {
      const needsBumps = base !== undefined && steps.length === 1;
      const load = {
        dieSet: { ...ONE_UNIT, unit: assemblies.length },
        supply: steps[steps.length - 1].supply,
        needsBumps,
      };
      steps.push(stepOf(carrier, [load], undefined, product.test, bound, meter));
    }
    return { supply: steps[steps.length - 1].supply, steps };
  }

  for (const unit of catalogue) {
    if (unit.kind === 'product') assemblies.push(assemble(unit));
    else if (unit.kind === 'chip') assemblies.push({ supply: tested(rawDies(unit), unit.test), steps: [] });
    else assemblies.push({ supply: newSupply(unit.area, { component: unit.price }, unit.quality), steps: [] });
  }
  return assemblies;
}

function rawDies({ die }: ChipUnit, perWafer = die.diesPerWafer): Supply {
  return newSupply(die.area, { die: costPerDie({ cost: die.waferCost }, perWafer) }, die.yield);
}

/** Whole wafers are bonded before any die is tested, and all have the grid of the largest die. */
function untestedOnWafers(catalogue: Catalogue, { base, dieSets }: ProductUnit): (unit: number) => Supply {
  const chipAt = (unit: number) => catalogue[unit] as ChipUnit;
  const units = [...(base === undefined ? [] : [base]), ...dieSets.map(({ unit }) => unit)];
  const perWafer = smallest(units.map((unit) => chipAt(unit).die.diesPerWafer));
  return (unit) => rawDies(chipAt(unit), perWafer);
}

function stepOf(
  carrier: Carrier,
  loads: Load[],
  base: Supply | undefined,
  test: Test,
  bound: boolean,
  meter: WorkMeter,
): Step {
  meter.spend(STEP_WORK * (1 + loads.length));
  const needed = neededArea(carrier, loads);
  const area = carrier.layout === 'wafers' ? Math.max(needed, base?.area ?? 0) : (base?.area ?? needed);
  const bare = bareCarrier(carrier, loads, area, bound, meter);
  let joined = base ? joinedWith(bare.supply, base, 1, base.quality) : bare.supply;
  const bonded = loads.map(({ dieSet, supply, needsBumps }) => {
    const bondYield = bondYieldOf(carrier, dieSet, supply.area);
    const enough = enoughDies(dieSet, supply.quality * bondYield);
    const charge = { package: carrier.bondCost, die: needsBumps ? carrier.bumpCost * supply.area : 0 };
    joined = joinedWith(joined, withCharge(supply, charge), builtDies(dieSet), enough);
    return { supply, bondYield, yield: enough };
  });
  return {
    carrier,
    bare,
    area,
    coveredArea: coveredArea(carrier, loads),
    neededArea: needed,
    fits: fitsArea(needed, area),
    loads: bonded,
    passRate: passRate(joined, test),
    supply: tested(joined, test),
  };
}

/** `chance` is that of the added units doing their job. */
const joinedWith = (whole: Supply, added: Supply, units: number, chance: number): Supply => ({
  area: whole.area,
  costs: addCosts(whole.costs, added.costs, units),
  flawlessCosts: addCosts(whole.flawlessCosts, added.flawlessCosts, units),
  quality: whole.quality * chance,
});
