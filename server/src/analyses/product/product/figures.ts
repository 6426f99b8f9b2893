// The pictures of a product.
import { largest, smallest, upTo } from '../../../engine/math/numbers';
import { breakEvenVolume } from '../../../engine/product/figures';
import { showMoney } from '../../../language/display';
import type { Figure } from '../../figure';
import { showBondYield } from '../carrier/schema';
import { packageFigure } from './package-figure';
import { expensesOf, showShareOfCost } from './spending';
import type { Product } from './tasks';
import { showVolume } from './words';

/** Volumes are plotted by these powers of ten, and further where a volume or a break-even lies outside them. */
const DECADES = { first: 5, last: 8, points: 4 };

export function productFigures(product: Product, rivals: Product[]): Figure[] {
  const hasNre = product.figures.nre > 0;
  return [spendingBars(product), packageFigure(product), ...(hasNre ? [volumePlot(product, rivals)] : [])];
}

function spendingBars(product: Product): Figure {
  const bars = expensesOf(product).map(({ label, amount }) => {
    const text = `${showMoney(amount)} · ${showShareOfCost(amount, product)}`;
    return { label, value: amount, text, tip: `${label}: ${text}` };
  });
  const bondYield = showBondYield(product.assembly.steps[0].carrier.bondYield);
  return {
    type: 'bars',
    title: 'Where the money goes',
    caption: `For one working unit, at a bond yield of ${bondYield}.`,
    bars,
  };
}

function volumePlot(product: Product, rivals: Product[]): Figure {
  const written = product.block.get('volume');
  const totalAt = ({ figures }: Product, volume: number) => figures.cost + figures.nre / volume;
  const breakEvens = rivals.flatMap((rival) => {
    const x = breakEvenVolume(product.figures, rival.figures);
    const tip = x && `${product.block.name} and ${rival.block.name} cost the same at ${showVolume(x)}`;
    return x && tip ? [{ x, y: totalAt(product, x), tip, label: showVolume(x) }] : [];
  });
  const decades = [...breakEvens.map(({ x }) => x), ...(written ? [written] : [])].map(Math.log10);
  const first = Math.floor(smallest([DECADES.first, ...decades]));
  const last = Math.ceil(largest([DECADES.last, ...decades]));
  const volumes = upTo((last - first) * DECADES.points + 1).map((step) => 10 ** (first + step / DECADES.points));
  const series = [product, ...rivals].map((one) => ({
    name: one.block.name,
    points: volumes.map((x) => ({
      x,
      y: totalAt(one, x),
      tip: `${one.block.name}: ${showMoney(totalAt(one, x))} at ${showVolume(x)}`,
    })),
  }));
  return {
    type: 'lines',
    title: 'Cost against volume',
    caption: 'Each product bears its own NRE.',
    x: { label: 'Working units', log: true },
    y: { label: 'Total cost of a unit (USD)', log: true },
    series: [
      ...series,
      ...(breakEvens.length > 0 ? [{ name: 'break-even', scattered: true, points: breakEvens }] : []),
    ],
    rule: written ? { axis: 'x', at: written, label: 'as written' } : undefined,
  };
}
