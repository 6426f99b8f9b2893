import { meets, partCalled, type Binning, type BinShares } from '../../../engine/die/bins/shares';
import type { DieCost } from '../../../engine/die/cost';
import { builtUnits } from '../../../engine/die/parts';
import { variablesOf } from '../../../engine/math/formula/formula';
import type { Finding } from '../../../language/diagnostics';
import { showFixed, showList, showMoney, showPercent } from '../../../language/display';
import { quote, spanOf } from '../../../syntax/text';
import type { Context, Note, Section } from '../../analysis';
import { fromAppraisal } from './cached-appraisal';
import type { Chip } from './chip';
import type { Contribution } from './contribution';
import { binningOf } from './study';

const EMPTY = 1e-9;

export function reportBins(chip: Chip, figures: DieCost, context: Context): Contribution & { notes: Note[] } {
  const { block, design, bins } = chip;
  const binning = binningOf(chip);
  if (!binning) return { findings: [], lenses: [], notes: [], result: { bins: {} } };
  const outcome = fromAppraisal({ design, binning }, context, ({ sales }) => sales);
  if (!outcome.done) {
    return {
      findings: [],
      lenses: [{ id: 'revenue', waiting: 'sorting dies into bins…' }],
      notes: bins.map((bin) => ({ block: bin })),
    };
  }
  if (!outcome.value) {
    const message = "The bins' conditions count too many parts together to give their shares.";
    return {
      findings: [{ code: 'too-many-classes', message, span: block.place.span }],
      lenses: [],
      notes: [],
      result: {},
    };
  }

  const sales = outcome.value;
  const { revenue, margin } = sales;
  const each = bins.map((bin, index) => {
    const share = sales.shares[index];
    const price = bin.get('price');
    return { bin, share, price, dies: share * figures.diesPerWafer, earned: share * figures.diesPerWafer * price };
  });
  const bars = each.map(({ bin, share, earned }) => {
    const text = `${showPercent(share)} · ${showMoney(earned)}`;
    return {
      label: bin.name,
      value: share,
      text,
      tip: `${bin.name}: ${text}`,
      action: { reveal: spanOf(bin.place.span) },
    };
  });
  const details = (): Section[] => {
    const rows = each.map(({ bin, share, price, dies, earned }) => [
      bin.name,
      showMoney(price),
      showPercent(share),
      showFixed(dies),
      showMoney(earned),
    ]);
    const rest = (name: string, share: number) =>
      share > EMPTY ? [[name, '–', showPercent(share), showFixed(share * figures.diesPerWafer), '–']] : [];
    rows.push(...rest('Working, in no bin', sales.unsold), ...rest('Not working', 1 - figures.yield));
    const title = `Revenue ${showMoney(revenue)} a wafer · margin ${showMoney(margin)}`;
    return [{ title, table: { columns: ['Bin', 'Price', 'Of all dies', 'A wafer', 'Revenue'], rows } }];
  };
  return {
    findings: each.flatMap(({ share }, index) => (share < EMPTY ? [emptyBin(chip, binning, sales, index)] : [])),
    lenses: [
      {
        id: 'revenue',
        text: `all bins: revenue ${showMoney(revenue)} · margin ${showMoney(margin)} a wafer`,
        headlines: [
          { label: 'revenue', value: revenue, shown: showMoney(revenue) },
          { label: 'margin', value: margin, shown: showMoney(margin) },
        ],
      },
    ],
    notes: each.map(({ bin, share, dies, earned }) => ({
      block: bin,
      lenses: [
        {
          id: 'share',
          text: `${showPercent(share)} of dies · ${showFixed(dies)} a wafer, which earn ${showMoney(earned)}`,
        },
      ],
      details,
    })),
    result: {
      bins: Object.fromEntries(each.map(({ bin, share }) => [bin.name, { share }])),
      revenuePerWafer: revenue,
      marginPerWafer: margin,
    },
    figures: [{ type: 'bars', title: 'Bins', caption: 'The share of all dies, and the revenue from a wafer.', bars }],
    summary: { 'Margin a wafer': showMoney(margin) },
    details,
  };
}

function emptyBin({ design, bins }: Chip, binning: Binning, { outbidBy, shares }: BinShares, index: number): Finding {
  const { conditions } = binning.bins[index];
  const built = (name: string) => builtUnits(partCalled(name, design, binning));
  const rival = outbidBy[index];
  let reason = 'Fewer than one in a billion meets it.';
  if (rival !== undefined && shares[rival] >= EMPTY) {
    reason = `Those that meet it go to ${quote(bins[rival].name)}, which pays no less. Only dies that reach each part's 'count' are sold.`;
  } else if (!meets(conditions, built)) {
    const counts = [...new Set(conditions.flatMap(variablesOf))].map((name) => `${built(name)} of ${quote(name)}`);
    reason = `Even a flawless die does not meet it${counts.length > 0 ? `: it has ${showList(counts)}` : ''}.`;
  }
  return {
    code: 'empty-bin',
    message: `No die reaches ${quote(bins[index].name)}. ${reason}`,
    span: bins[index].place.span,
  };
}
