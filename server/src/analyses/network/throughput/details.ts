import type { Estimate } from '../../../engine/math/probability/estimate';
import { isProven } from '../../../engine/network/throughput/bounds';
import type { RentLaw } from '../../../engine/network/throughput/rent';
import { showChange, showCount, showFixed, showNumber, showPercent } from '../../../language/display';
import type { Section } from '../../analysis';
import { INTERVALS, showAbout, showEstimate } from '../../estimates';
import { showLink } from '../noc/model';
import { hasGradient, publishedMargin, type Dies } from './dies';
import type { RoutingBounds } from './levers';
import { showBottleneck, showRate, type Saturation } from './saturation';

const LISTED_LINKS = 6;

/** The network's own first, and each once. */
export function routingsListed({ own, fixed, adaptive }: Saturation): RoutingBounds[] {
  return [
    own,
    ...[fixed, adaptive].filter((other): other is RoutingBounds => !!other && other.routing !== own.routing),
  ];
}

export const showGuardBand = (guardBand: number): string => showChange(1, 1 + guardBand);

export function throughputDetails(saturation: Saturation): Section[] {
  const { noc, label, own, dies } = saturation;
  const routings = routingsListed(saturation);
  const lost = routings.some(({ unrouted }) => unrouted > 0);
  const rows = routings.map(({ routing, r1, r2, averageHops, unrouted }) => [
    routing,
    showRate(r1),
    showRate(r2),
    showFixed(averageHops),
    ...(lost ? [showPercent(unrouted)] : []),
  ]);
  const open = routings.some(({ r1, r2 }) => !isProven(r1) || !isProven(r2));
  const lines = [
    'R1: all senders at one rate. R2: each at its own. Both are bounds, as a share of one link; real routers saturate earlier.',
    ...(open ? ['A range holds the optimum of a program that was too large to solve.'] : []),
    `R1 is set by ${showBottleneck(saturation, own)}.`,
    ...rentLines(saturation),
    ...placementLines(saturation),
  ];
  const columns = ['Routing', 'R1', 'R2', 'Hops', ...(lost ? ['No route'] : [])];
  const links = (['r1', 'r2'] as const).flatMap((rate) =>
    own[rate].bottlenecks
      .slice(0, LISTED_LINKS / 2)
      .map(({ from, to, share }) => [
        showLink(noc, { from, to, twoWay: false }),
        rate.toUpperCase(),
        showPercent(share),
      ]),
  );
  const varies = dies && (dies.samples || hasGradient(saturation) || saturation.target);
  return [
    { title: `Saturation bounds of the ${noc.title} under ${label}`, table: { columns, rows }, lines },
    ...(links.length > 0 ? [{ table: { columns: ['Bottleneck', 'Of', 'Share of the bound'], rows: links } }] : []),
    ...(varies ? [dieSection(saturation, dies)] : []),
  ];
}

function rentLines({ rent: { fit, cutBound } }: Saturation): string[] {
  const law = ({ k, p }: RentLaw) => `K ${showFixed(k)}, p ${showFixed(p, 2)}`;
  return [
    `No routing can pass ${showFixed(cutBound)}, which fills a cut.`,
    ...(fit
      ? [
          `Rent's rule estimates ${showFixed(fit.estimate)} (network ${law(fit.network)}; traffic ${law(fit.traffic)}). It is no bound.`,
        ]
      : []),
  ];
}

function placementLines({ replaced, placement }: Saturation): string[] {
  if (!replaced) return [];
  const found = placement
    ? `The best placement found ${placement.rate ? `reaches ${showFixed(placement.rate)}` : 'needs no link'}.`
    : 'No better placement was found.';
  return [
    `${found}${replaced.random ? ` Random ones reach ${showAbout(replaced.random, (rate) => showFixed(rate, 2))}.` : ''}`,
  ];
}

function dieSection(saturation: Saturation, dies: Dies): Section {
  const { block, own, target } = saturation;
  const { samples, mean, safe, speedYield, guardBand } = dies;
  const row = (name: string, estimate: Estimate | undefined, show: (value: number) => string) =>
    estimate ? [[name, showEstimate(estimate, show)]] : [];
  const share = `${showNumber(100 * block.get('required_share'), 6)} %`;
  const rows = [
    ...row(samples ? 'Mean R1' : 'R1', mean, showFixed),
    ...row(`R1 of ${share} of dies`, samples && safe, showFixed),
    ...row(`Dies that reach ${showFixed(target?.rate ?? 0)}`, samples && speedYield, showPercent),
    ...row(`Guard-band for ${showFixed(target?.rate ?? 0)}`, guardBand, showGuardBand),
  ];
  const table = { columns: ['Figure', 'Value'], rows };
  if (!samples) return { title: hasGradient(saturation) ? 'With the gradient' : 'Against the target', table };
  const published = publishedMargin(saturation, own, dies)?.guardBand;
  const lines = [
    INTERVALS,
    ...(safe.low === 0 ? [`These are too few dies to be sure of a share of ${share}.`] : []),
    ...(hasGradient(saturation)
      ? []
      : [`With one clock, set by the slowest link, the mean would be ${showFixed(oneClockRate(saturation) ?? 0)}.`]),
    ...(published === undefined
      ? []
      : [`The published rule, the mean less 3 σ, asks for ${showGuardBand(published)}.`]),
  ];
  return { title: `Bounds of ${showCount(samples.reached.length, 'sampled die')}`, table, lines };
}

/** The mean R1 if all of a die's network ran at the speed of its slowest link (Markovskiy 2009, section 7.4). */
export function oneClockRate(saturation: Saturation): number | undefined {
  const { own, dies } = saturation;
  return dies?.samples && !hasGradient(saturation) ? own.r1.reached * dies.samples.slowest : undefined;
}
