import { sumOfCosts } from '../../../engine/product/supply';
import { showArea, showCount, showMoney, showPercent } from '../../../language/display';
import type { Analysis, Lens } from '../../analysis';
import type { Packaging } from '../../die/chip/packaging';
import { showBondYield } from '../carrier/schema';
import { PRODUCT_CODES } from './codes';
import { PRODUCT_CONDITIONS } from './conditions';
import { productDetails, rivalsOf } from './details';
import { productFigures } from './figures';
import { fitFindings } from './fit';
import { HELD_TASKS, holdingOf, marketWorksTask } from './holding';
import { refuseProduct } from './refusal';
import { diesSchema, productSchema } from './schema';
import { productSparesTask, spareFindings } from './spare-advice';
import { compareSplits, splitFixes } from './split/offers';
import { splitTask } from './split/task';
import { productOf, productTask, type Product } from './tasks';
import { betterTestTask, testFindings } from './test-advice';
import { showLargeMoney } from './words';

const packaging: Packaging = { holdingOf, splitFixes, compareSplits };

export const productAnalysis: Analysis<typeof productSchema.properties> = {
  // Blocks are told apart by the identity of their schema, so it gains these in place.
  schema: Object.assign(productSchema, packaging),
  codes: PRODUCT_CODES,
  conditions: PRODUCT_CONDITIONS,
  starters: {
    product: { name: 'card', keys: ['volume'], lines: ['dies compute { type: ‹chip› }'] },
    dies: { name: 'compute' },
  },
  synonyms: { dies: ['chiplets', 'chiplet'], volume: ['units', 'quantity'], product: ['sip', 'mcm'] },
  tasks: [productTask, productSparesTask, betterTestTask, marketWorksTask, splitTask, ...HELD_TASKS],
  report(block, context, { spec }) {
    const outcome = productOf(block, context);
    if (!outcome.done) return { findings: [], notes: [{ block }] };
    const product = outcome.value;
    const { figures } = product;
    const spares = spareFindings(block, spec, context);
    if (figures.cost === Infinity) {
      const refusal = refuseProduct(product);
      return { ...refusal, findings: [...refusal.findings, ...spares] };
    }
    const rivals = rivalsOf(product, spec, context);
    const bondYield = showBondYield(product.assembly.steps[0].carrier.bondYield);
    const details = () => productDetails(product, rivals);
    return {
      result: { ...figures },
      summary: {
        Area: showArea(figures.area),
        'Assembly yield': showPercent(figures.yield),
        'Bond yield': bondYield,
        Cost: showMoney(figures.cost),
        ...(figures.nre > 0 && { NRE: showLargeMoney(figures.nre) }),
        ...(figures.totalCost !== undefined && { 'Total cost': showMoney(figures.totalCost) }),
      },
      findings: [...fitFindings(product, context), ...spares, ...testFindings(block, spec, context)],
      notes: [
        { block, lenses: [costLens(product, bondYield), ...nreLens(product)], details },
        ...block.children(diesSchema).map((dies, at) => ({
          block: dies,
          hint: `${showMoney(sumOfCosts(product.assembly.steps[0].loads[at].supply.costs))} each`,
          details,
        })),
      ],
      figures: () => Promise.resolve(productFigures(product, rivals)),
    };
  },
};

function costLens({ figures }: Product, bondYield: string): Lens {
  const cost = showMoney(figures.cost);
  const passed = showPercent(figures.yield);
  return {
    id: 'cost',
    text: `${cost} a good unit · assembly yield ${passed} · bonds ${bondYield}`,
    headlines: [
      { label: 'cost', value: figures.cost, shown: cost },
      { label: 'assembly yield', value: figures.yield, shown: passed },
    ],
  };
}

function nreLens({ block, figures: { nre, totalCost } }: Product): Lens[] {
  const volume = block.get('volume');
  if (totalCost === undefined || volume === undefined) return [];
  const total = showMoney(totalCost);
  const oneOff = showLargeMoney(nre);
  return [
    {
      id: 'total',
      text: `${total} with NRE of ${oneOff} over ${showCount(volume, 'unit')}`,
      headlines: [
        { label: 'total cost', value: totalCost, shown: total },
        { label: 'NRE', value: nre, shown: oneOff },
      ],
      above: ['volume'],
    },
  ];
}
