// The spare dies and spare pins that make a product cheapest.
import { meets, type Formula } from '../math/formula/formula';
import type { WorkMeter } from '../math/work';
import { pinYieldOf } from './bonding';
import { productIn, type DieSet } from './design';
import { ProductAppraisal } from './figures';
import type { Market } from './holders';

/** Of one die set, and the spare pins of one group. */
export const DIE_LIMIT = 10_000;
export const SPARE_PIN_LIMIT = 1000;

/** Pins cost nothing here, so more would always be better. They are added until they lose less than this share of bonds. */
const PIN_LOSS = 1e-4;

/** Once a die set works this often, more spares can only add cost. */
const SURE = 1 - 1e-9;

/** A cost must fall by more than rounding. */
const LEAST_FALL = 1 - 1e-12;

export interface SparedProduct {
  dieSets: DieSet[];
  appraisal: ProductAppraisal;
  cost: number;
}

/**
 * The market's unit is the product. Each die set in turn takes its best spares until none changes, and the conditions,
 * which are over the keys of figures, are kept as far as they hold now.
 */
export function bestProductSpares(market: Market, conditions: Formula[], meter: WorkMeter): SparedProduct {
  const { catalogue, unit, sold } = market;
  const product = productIn(catalogue, unit);
  const judge = (dieSets: DieSet[]): SparedProduct => {
    const appraisal = new ProductAppraisal(catalogue.with(unit, { ...product, dieSets }), meter);
    return { dieSets, appraisal, cost: appraisal.meanCost(sold) };
  };
  const holds = (own: Formula[], { appraisal }: SparedProduct) => meets(own, (key) => appraisal.figure(key));
  let best = judge(product.dieSets);
  const binding = conditions.filter((condition) => holds([condition], best));
  const offer = (candidate: SparedProduct) => {
    if (candidate.cost < best.cost * LEAST_FALL && holds(binding, candidate)) best = candidate;
  };

  product.dieSets.forEach((dieSet, at) => {
    const losesBonds = (sparePins: number) => pinYieldOf(product.carriers[0], { ...dieSet, sparePins }) < 1 - PIN_LOSS;
    let { sparePins } = dieSet;
    while (sparePins < SPARE_PIN_LIMIT && losesBonds(sparePins)) sparePins++;
    meter.spend(200 * (1 + sparePins));
    if (!losesBonds(sparePins)) offer(judge(best.dieSets.with(at, { ...dieSet, sparePins })));
  });

  for (let before; before !== best;) {
    before = best;
    product.dieSets.forEach((dieSet, at) => {
      if (!takesSpares(dieSet)) return;
      const { dieSets } = best;
      for (let spares = 0; spares <= mostSpares(dieSet); spares++) {
        const candidate = judge(dieSets.with(at, { ...dieSets[at], spares }));
        offer(candidate);
        if (candidate.appraisal.assemblies[unit].steps[0].loads[at].yield >= SURE) break;
      }
    });
  }
  return best;
}

/** A lone die seldom has a second place, and each bridge joins its own neighbours. */
const takesSpares = ({ count, buried }: DieSet): boolean => count > 1 && !buried;

const mostSpares = ({ count, spares }: DieSet): number => Math.min(DIE_LIMIT, Math.max(spares, 2 * count));
