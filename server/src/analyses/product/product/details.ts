// The hover of a product.
import { breakEvenVolume } from '../../../engine/product/figures';
import { sumOfCosts } from '../../../engine/product/supply';
import type { Spec } from '../../../language/check';
import {
  showArea,
  showCount,
  showFixed,
  showList,
  showMoney,
  showNumber,
  showPercent,
} from '../../../language/display';
import { quote } from '../../../syntax/text';
import type { Context, Section } from '../../analysis';
import { placedDies, showPlacedDies } from '../../die/chip/placed-dies';
import { carrierLevels, showBondYield } from '../carrier/schema';
import { isSold, soldProducts } from './market';
import { diesSchema } from './schema';
import { expensesOf, showShareOfCost } from './spending';
import { productOf, type Product } from './tasks';
import { showLargeMoney, showVolume } from './words';

/** Other products that it is compared with. */
const MOST_RIVALS = 5;

/** The file's other sold products that have a cost. */
export function rivalsOf({ block }: Product, spec: Spec, context: Context): Product[] {
  if (!isSold(block, spec)) return [];
  return soldProducts(spec)
    .filter((other) => other !== block)
    .slice(0, MOST_RIVALS)
    .map((other) => productOf(other, context))
    .flatMap((outcome) => (outcome.done && outcome.value.figures.cost < Infinity ? [outcome.value] : []));
}

export function productDetails(product: Product, rivals: Product[]): Section[] {
  const { cost, totalCost = cost, scrapCost, quality } = product.figures;
  const rows = expensesOf(product).map(({ label, amount }) => [
    label,
    showMoney(amount),
    showShareOfCost(amount, product),
  ]);
  const escapes =
    quality < 1 - ESCAPE_MARGIN
      ? ` ${showPercent(1 - quality)} of shipped units do not work, and the others pay for them.`
      : '';
  return [
    {
      table: { columns: ['A working unit', 'Cost', 'Share'], rows: [...rows, ['In all', showMoney(totalCost), '']] },
      lines: [`Failures cause ${showMoney(scrapCost)} of this.${escapes}`, bondLine(product)],
    },
    assemblyDetails(product),
    ...nreDetails(product, rivals),
  ];
}

const ESCAPE_MARGIN = 1e-9;

function bondLine({ block, assembly, byBondYield }: Product): string {
  const { bondYield } = assembly.steps[0].carrier;
  const others = byBondYield
    .filter((other) => other.bondYield !== bondYield && other.cost < Infinity)
    .map((other) => `${showMoney(other.cost)} at ${showBondYield(other.bondYield)}`);
  const own = `The bond yield of ${quote(block.get('carrier').name)} is ${showBondYield(bondYield)}.`;
  return others.length > 0
    ? `${own} Published figures differ: before NRE, the cost would be ${showList(others)}.`
    : own;
}

function assemblyDetails({ block, assembly: { steps } }: Product): Section {
  const rows = block.children(diesSchema).map((dies, at) => {
    const { supply, bondYield, yield: enough } = steps[0].loads[at];
    const units =
      showNumber(dies.get('count')) + (dies.get('spares') > 0 ? ` + ${showNumber(dies.get('spares'))}` : '');
    return [
      dies.name,
      units,
      showMoney(sumOfCosts(supply.costs)),
      ...[supply.quality, bondYield, enough].map(showPercent),
    ];
  });
  const carriers = carrierLevels(block.get('carrier'));
  const lines = steps.flatMap((step, at) => {
    const { silicon } = step.bare;
    const made = silicon ? `, ${showFixed(silicon.perWafer)} a wafer, of which ${showPercent(silicon.yield)} work` : '';
    const own = `On ${quote(carriers[at].name)}: ${showArea(step.area)}${made}. ${showPercent(step.passRate)} of assemblies pass.`;
    const placed = step.carrier.silicon && placedDies(step.carrier.silicon.wafer, step.area);
    return placed ? [own, `The formula is far off for so large a carrier: ${showPlacedDies(placed)}.`] : [own];
  });
  return {
    title: 'Assembly',
    table: { columns: ['Dies', 'Units', 'Each', 'Good', 'Bond holds', 'Enough work'], rows },
    lines,
  };
}

function nreDetails({ block, figures }: Product, rivals: Product[]): Section[] {
  const { nre, moduleNrePerUnit = 0, chipNrePerUnit = 0, packageNrePerUnit = 0 } = figures;
  const volume = block.get('volume');
  if (nre === 0) return [];
  const own = volume
    ? `Each of ${showCount(volume, 'unit')} bears ${showMoney(moduleNrePerUnit)} for cores and blocks, ${showMoney(chipNrePerUnit)} for layouts and masks, and ${showMoney(packageNrePerUnit)} for carriers. Only a 'family' shares these between products.`
    : "Give a 'volume' to add it to the cost.";
  const breakEvens = rivals.flatMap((rival) => {
    const units = breakEvenVolume(figures, rival.figures);
    const side = figures.cost < rival.figures.cost ? 'above' : 'below';
    return units ? [`It costs less in all than ${quote(rival.block.name)} ${side} ${showVolume(units)}.`] : [];
  });
  return [{ title: `One-off cost (NRE) ${showLargeMoney(nre)}`, lines: [own, ...breakEvens] }];
}
