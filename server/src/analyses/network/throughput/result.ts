import { estimateMean } from '../../../engine/math/probability/estimate';
import { isProven, type RateBracket } from '../../../engine/network/throughput/bounds';
import { withInterval } from '../../estimates';
import { oneClockRate } from './details';
import { publishedMargin } from './dies';
import type { RoutingBounds } from './levers';
import type { Saturation } from './saturation';

export function resultOf(saturation: Saturation): Record<string, unknown> {
  const { noc, own, fixed, adaptive, rent, lever, replaced, dies, target } = saturation;
  const linksOf = ({ bottlenecks }: RateBracket) =>
    bottlenecks.map(({ from, to, share }) => ({ from: noc.ids[from], to: noc.ids[to], share }));
  const boundsOf = ({ routing, r1, r2, linkBound, portBound, averageHops, unrouted }: RoutingBounds) => ({
    routing,
    r1: r1.bound,
    r1Reached: r1.reached,
    r1Bottlenecks: linksOf(r1),
    r2: r2.bound,
    r2Reached: r2.reached,
    r2Bottlenecks: linksOf(r2),
    optimal: isProven(r1) && isProven(r2),
    linkBound,
    portBound,
    averageHops,
    unroutedShare: unrouted,
  });
  const samples = dies?.samples;
  return {
    ...boundsOf(own),
    fixed: fixed && boundsOf(fixed),
    adaptive: adaptive && boundsOf(adaptive),
    cutBound: rent.cutBound,
    rentEstimate: rent.fit?.estimate,
    rent: rent.fit && { network: rent.fit.network, traffic: rent.fit.traffic },
    lever,
    bestPlacement: replaced && {
      r1: replaced.rate,
      placement: Object.fromEntries(
        (saturation.mapped?.tasks ?? []).map((name, task) => [name, noc.ids[replaced.routers[task]]]),
      ),
    },
    ...withInterval('randomPlacementRate', replaced?.random),
    targetRate: target?.rate,
    dies: samples?.reached.length,
    ...withInterval('meanRate', dies?.mean),
    rateDeviation: dies?.deviation,
    ...withInterval('meanR2', samples && samples.r2.length > 1 ? estimateMean(samples.r2) : undefined),
    ...withInterval('safeRate', dies?.safe),
    ...withInterval('speedYield', dies?.speedYield),
    ...withInterval('guardBand', dies?.guardBand),
    oneClockRate: oneClockRate(saturation),
    published: dies && publishedMargin(saturation, own, dies),
  };
}
