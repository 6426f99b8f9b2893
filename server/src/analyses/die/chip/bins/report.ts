import type { Sales } from '../../../../engine/die/appraisal';
import { enablesAny } from '../../../../engine/die/bins/binning';
import { EMPTY_SHARE } from '../../../../engine/die/bins/shares';
import type { DieCost } from '../../../../engine/die/cost';
import { coreSetsOf } from '../../../../engine/die/parts';
import type { PowerResults } from '../../../../engine/die/power/power-model';
import { reaches } from '../../../../engine/math/margins';
import { showCelsius, showFixed, showMoney, showPercent, showPower } from '../../../../language/display';
import { YEAR } from '../../../../language/units';
import type { BinFigures } from '../../../../results/die';
import { spanOf } from '../../../../syntax/text';
import type { Context, Lens, Note, Section } from '../../../analysis';
import type { Figure } from '../../../figure';
import { fromAppraisal } from '../cached-appraisal';
import type { Chip } from '../chip';
import type { Contribution } from '../contribution';
import { showLife } from '../power/words';
import { studyOf } from '../study';
import { showPerformance, unitOf } from '../workloads';
import { emptyBin, idleCores } from './findings';
import type { BinBlock } from './schema';

/** One bin's figures. Each of the last is undefined where the chip has none, or the bin has no dies. */
interface Product {
  block: BinBlock;
  share: number;
  /** On a wafer. */
  dies: number;
  earned: number;
  isFull: boolean;
  performance?: number;
  power?: PowerResults;
}

interface BinsContribution extends Contribution {
  notes: Note[];
}

/** `knowsPerformance` is false while the chip's workloads cannot be used. */
export function reportBins(
  chip: Chip,
  figures: DieCost,
  context: Context,
  knowsPerformance: boolean,
): BinsContribution {
  const { block } = chip;
  const study = studyOf(chip, knowsPerformance ? ['workloads', 'power'] : []);
  const { bins } = study;
  if (!bins) return { findings: [], lenses: [], notes: [], result: { bins: {} } };
  const outcome = fromAppraisal(study, context, ({ sales }) => sales);
  if (!outcome.done) {
    const lenses = [{ id: 'revenue', waiting: 'sorting dies into bins…' }];
    return { findings: [], lenses, notes: chip.bins.map((bin) => ({ block: bin })) };
  }
  const sales = outcome.value;
  if (!sales) {
    const message = "The bins' conditions count too many parts together to give their shares.";
    return {
      findings: [{ code: 'too-many-classes', message, span: block.place.span }],
      lenses: [],
      notes: [],
      result: {},
    };
  }

  const running = fromAppraisal(study, context, (appraisal) =>
    sales.shares.map((share, bin) =>
      share < EMPTY_SHARE ? {} : { performance: appraisal.binPerformance?.[bin], power: appraisal.powerInBin(bin) },
    ),
  );
  const products = chip.bins.map((bin, index): Product => {
    const share = sales.shares[index];
    const dies = share * figures.diesPerWafer;
    const { price, maxShare } = bins[index];
    const isFull = maxShare < 1 && reaches(share, maxShare);
    return { block: bin, share, dies, earned: dies * price, isFull, ...(running.done && running.value[index]) };
  });
  const details = () => binDetails(chip, products, sales, figures);
  const { revenue, margin, costPerSoldDie } = sales;
  // Where every bin runs what the chip does, the chip's own lenses say it all.
  const differ = enablesAny(bins) || coreSetsOf(chip.design).some(({ mode }) => mode === 'hot');
  const runningLens = (product: Product): Lens[] => {
    const text = running.done ? describeRunning(product, chip) : undefined;
    return differ && text !== '' ? [{ id: 'running', text }] : [];
  };
  return {
    findings: products.flatMap(({ share, block: bin }, index) =>
      share < EMPTY_SHARE ? [emptyBin(chip, bins, sales, index)] : idleCores(chip, bins[index], bin),
    ),
    lenses: [revenueLens(sales, figures)],
    notes: products.map((product) => ({
      block: product.block,
      lenses: [shareLens(product), ...runningLens(product)],
      details,
    })),
    result: running.done
      ? {
          bins: Object.fromEntries(products.map((product) => [product.block.name, resultOf(product)])),
          revenuePerWafer: revenue,
          marginPerWafer: margin,
          costPerSoldDie: costPerSoldDie < Infinity ? costPerSoldDie : undefined,
        }
      : undefined,
    figures: [shareBars(products)],
    summary: { 'Margin a wafer': showMoney(margin) },
    details,
  };
}

function resultOf({ share, performance, power }: Product): BinFigures {
  return {
    share,
    expectedPerformance: performance,
    power: power?.figures?.power,
    performancePerWatt: power?.figures?.perWatt,
    peakTemperature: power?.peakTemperature,
    lifetime: power?.life && power.life.lifetime / YEAR,
  };
}

function revenueLens({ revenue, margin, costPerSoldDie }: Sales, { cost }: DieCost): Lens {
  const differs = costPerSoldDie < Infinity && showMoney(costPerSoldDie) !== showMoney(cost);
  return {
    id: 'revenue',
    text: `all bins: revenue ${showMoney(revenue)} · margin ${showMoney(margin)} a wafer${differs ? ` · ${showMoney(costPerSoldDie)} a sold die` : ''}`,
    headlines: [
      { label: 'revenue', value: revenue, shown: showMoney(revenue) },
      { label: 'margin', value: margin, shown: showMoney(margin) },
    ],
  };
}

const shareLens = ({ share, dies, earned, isFull }: Product): Lens => ({
  id: 'share',
  text: `${showPercent(share)} of dies${isFull ? ', all that the market takes' : ''} · ${showFixed(dies)} a wafer, which earn ${showMoney(earned)}`,
});

/** The figures of what runs in a bin, by the headings of their columns. */
function runningFigures({ performance, power }: Product, { workloads }: Chip): Record<string, string | undefined> {
  const shown = (value: number | undefined, show: (value: number) => string) =>
    value === undefined ? undefined : show(value);
  return {
    'E[P]': shown(performance, (value) => showPerformance(value, unitOf(workloads))),
    Power: shown(power?.figures?.power, showPower),
    Peak: shown(power?.peakTemperature, showCelsius),
    Life: shown(power?.life?.lifetime, showLife),
  };
}

function describeRunning(product: Product, chip: Chip): string {
  const { 'E[P]': performance, Power: power, Peak: peak } = runningFigures(product, chip);
  return [performance && `E[P] ${performance}`, power, peak && `peak ${peak}`].filter(Boolean).join(' · ');
}

function binDetails(chip: Chip, products: Product[], sales: Sales, figures: DieCost): Section[] {
  const running = products.map((product) => runningFigures(product, chip));
  const columns = Object.keys(running[0]).filter((column) => running.some((own) => own[column]));
  const rows = products.map(({ block, share, dies, earned }, index) => [
    block.name,
    showMoney(block.get('price')),
    showPercent(share),
    showFixed(dies),
    showMoney(earned),
    ...columns.map((column) => running[index][column] ?? '–'),
  ]);
  const rest = (name: string, share: number) =>
    share > EMPTY_SHARE
      ? [[name, '–', showPercent(share), showFixed(share * figures.diesPerWafer), '–', ...columns.map(() => '–')]]
      : [];
  return [
    {
      title: `Revenue ${showMoney(sales.revenue)} a wafer · margin ${showMoney(sales.margin)}`,
      table: {
        columns: ['Bin', 'Price', 'Of all dies', 'A wafer', 'Revenue', ...columns],
        rows: [...rows, ...rest('Working, in no bin', sales.unsold), ...rest('Not working', 1 - figures.yield)],
      },
    },
  ];
}

function shareBars(products: Product[]): Figure {
  const bars = products.map(({ block, share, earned }) => {
    const text = `${showPercent(share)} · ${showMoney(earned)}`;
    return {
      label: block.name,
      value: share,
      text,
      tip: `${block.name}: ${text}`,
      action: { reveal: spanOf(block.place.span) },
    };
  });
  return { type: 'bars', title: 'Bins', caption: 'The share of all dies, and the revenue from a wafer.', bars };
}
