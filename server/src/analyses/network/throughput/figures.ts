import { NOISE_MARGIN } from '../../../engine/math/margins';
import { upTo } from '../../../engine/math/numbers';
import { quantile } from '../../../engine/math/probability/estimate';
import { withRouting } from '../../../engine/network/throughput/bounds';
import { shareReaching } from '../../../engine/network/throughput/margin';
import { showFixed, showNumber, showPercent } from '../../../language/display';
import type { Context } from '../../analysis';
import type { Bars, Figure } from '../../figure';
import { drawNetwork } from '../noc/figures';
import { routingsListed } from './details';
import { samplingOf } from './dies';
import { showRate, type Saturation } from './saturation';
import { samplingTask } from './tasks';

export async function throughputFigures(saturation: Saturation, context: Context): Promise<Figure[]> {
  const [network, dies] = await Promise.all([bottleneckFigure(saturation, context), diesFigure(saturation, context)]);
  return [boundsFigure(saturation), network, ...dies, ...rentFigure(saturation)];
}

function boundsFigure(saturation: Saturation): Figure {
  const { placement, replaced, rent, label } = saturation;
  const bar = (name: string, value: number | undefined, text: string, tip: string): Bars['bars'] =>
    value === undefined ? [] : [{ label: name, value, text: `${showFixed(value)}${text}`, tip }];
  const bars = routingsListed(saturation).flatMap(({ routing, r1, r2 }) => ({
    label: routing,
    value: r1.bound,
    text: `${showRate(r1)}, R2 ${showFixed(r2.bound)}`,
    tip: `${routing}: R1 ${showRate(r1)}, R2 ${showRate(r2)}`,
  }));
  return {
    type: 'bars',
    title: 'Saturation bound R1',
    caption: `For ${label}, as a share of one link. Real routers saturate earlier.`,
    bars: [
      ...bars,
      ...bar(
        'best placement',
        placement?.rate,
        ', best found',
        'The same routing, with the tasks placed for peak load',
      ),
      ...bar('random placement', replaced?.random?.value, ', sampled', 'The mean of random placements'),
      ...bar(
        "Rent's rule",
        rent.fit?.estimate,
        ', an estimate',
        'From a fit of bandwidth against area. It is no bound.',
      ),
    ],
  };
}

async function bottleneckFigure({ block, noc, own }: Saturation, context: Context): Promise<Figure> {
  const uses = own.use.map(([link, use]): [number, number] => [link, 100 * use]);
  const { nodes, links } = await drawNetwork(noc, uses, (use) => `${showFixed(use)} % full`, context);
  const here = noc.block.file === block.file;
  const arrows = own.r1.bottlenecks.map(({ from, to }): [number, number] => [from, to]);
  return {
    type: 'network',
    title: 'Bottlenecks',
    caption: `Under ${own.routing} routing at a rate of ${showFixed(own.r1.reached)}. Each link shows its busier direction.`,
    nodes: here ? nodes : nodes.map((node) => ({ ...node, action: undefined })),
    links: here ? links : links.map((link) => ({ ...link, action: undefined })),
    heatScale: { label: 'Link load (%)', most: 100 },
    highlight: arrows.length > 0 ? { label: 'bottleneck', arrows } : undefined,
  };
}

const CURVE_POINTS = 21;

async function diesFigure(saturation: Saturation, context: Context): Promise<Figure[]> {
  const { block, study, target, dies, own } = saturation;
  if (!dies?.samples) return [];
  const comparable = routingsListed(saturation).filter(
    ({ unrouted }) => Math.abs(unrouted - own.unrouted) < NOISE_MARGIN,
  );
  const series = await Promise.all(
    comparable.map(async (routed) => {
      const input = samplingOf(saturation, withRouting(study, routed.routing), routed, context);
      const samples = await context.wait(samplingTask, input);
      if (!samples) return [];
      const [from, to] = [0.001, 1].map((share) => quantile(samples.reached, share));
      const points = upTo(CURVE_POINTS).map((step) => {
        const rate = from + ((to - from) * step) / (CURVE_POINTS - 1);
        const { value, low, high } = shareReaching(samples, rate);
        const tip = `${showPercent(value)} (${showPercent(low)} to ${showPercent(high)}) reach ${showFixed(rate)}`;
        return { x: rate, y: 100 * value, tip };
      });
      return [{ name: `${routed.routing}, ${showNumber(samples.reached.length)} dies`, points }];
    }),
  );
  return [
    {
      type: 'lines',
      title: 'Dies whose bound reaches a rate',
      caption: `Link speeds vary by ${showPercent(block.get('link_variation'))}.`,
      x: { label: 'R1 (share of one link)' },
      y: { label: 'Dies (%)' },
      series: series.flat(),
      rule: target && { axis: 'x', at: target.rate, label: 'target' },
    },
  ];
}

function rentFigure({ rent: { levels, fit } }: Saturation): Figure[] {
  if (!fit) return [];
  const series = (['network', 'traffic'] as const).map((what) => ({
    name: `${what === 'network' ? 'capacity' : 'traffic at a rate of 1'}, p = ${showFixed(fit[what].p, 2)}`,
    points: levels
      .filter((level) => level[what] > 0)
      .map(({ routers, [what]: width }) => ({
        x: routers,
        y: width,
        tip: `${showFixed(width)} links' worth round ${showNumber(routers)} routers`,
      })),
  }));
  return [
    {
      type: 'lines',
      title: "Rent's rule",
      caption: 'What crosses the boundary of a region, in and out, on average.',
      x: { label: 'Routers in the region', log: true },
      y: { label: "Links' worth", log: true },
      series,
    },
  ];
}
