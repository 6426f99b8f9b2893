import { SOLVER_MARGIN } from '../../../engine/math/margins';
import { isProven } from '../../../engine/network/throughput/bounds';
import { showChange, showFixed, showNumber, showPercent } from '../../../language/display';
import type { Analysis, Lens, Report } from '../../analysis';
import { THROUGHPUT_CODES } from './codes';
import { throughputConditions } from './conditions';
import { showGuardBand, throughputDetails } from './details';
import { hasGradient } from './dies';
import { throughputFigures } from './figures';
import { leverFindings, leverFixes, missedRate } from './findings';
import type { RoutingBounds } from './levers';
import { resultOf } from './result';
import { isPortBound, saturationOf, showRate, type Saturation } from './saturation';
import { throughputSchema } from './schema';
import { throughputSetupOf } from './setup';
import { boundsTask, peakPlacementTask, rentTask, samplingTask } from './tasks';

const DIES_LENS: Lens = { id: 'dies', above: ['link_variation', 'left_speed', 'right_speed', 'target_rate'] };

export const throughputAnalysis: Analysis<typeof throughputSchema.properties> = {
  schema: throughputSchema,
  codes: THROUGHPUT_CODES,
  starters: { throughput: { keys: ['noc'] } },
  conditions: [throughputConditions],
  tasks: [boundsTask, rentTask, samplingTask, peakPlacementTask],
  report(block, context) {
    const only = (...lenses: Lens[]): Report => ({ findings: [], notes: [{ block, lenses }] });
    const pending = (own?: RoutingBounds) =>
      only(own ? boundsLens(own) : { id: 'bounds' }, { id: 'lever', waiting: 'solving…' }, DIES_LENS);
    const setup = throughputSetupOf(block, context);
    if (!setup.done) return pending();
    // The mapping, or the noc that names it, has the error.
    if (!setup.value) return only();
    const saturation = saturationOf(setup.value, context);
    if ('waiting' in saturation) {
      if (saturation.waiting) return pending(saturation.own);
      return { ...only({ id: 'bounds', text: 'nothing is sent over a link' }), result: {} };
    }

    const { own, fixed, adaptive, rent, lever, dies } = saturation;
    const fixes = leverFixes(saturation, context);
    const advice = leverFindings(saturation, fixes);
    const missed = missedRate(saturation, fixes, context);
    const lenses = [
      boundsLens(own),
      { id: 'lever', text: showLever(saturation), fixesAt: advice.at(0)?.span.start },
      ...diesLens(saturation, missed.at(0)?.span.start),
    ];
    const notes = [{ block, lenses, details: () => throughputDetails(saturation) }];
    if (!dies) {
      const message = `Sampling link speeds under ${own.routing} routing would take too much work on the ${saturation.noc.title}. Use a fixed routing or a smaller network${context.effort === 'live' ? ', or --effort thorough' : ''}.`;
      return { findings: [{ code: 'limit-exceeded', message, span: block.spanOf('link_variation') }], notes };
    }
    return {
      result: resultOf(saturation),
      summary: {
        Routing: own.routing,
        'R1 bound': showRate(own.r1),
        'R2 bound': showRate(own.r2),
        'R1 fixed': fixed ? showRate(fixed.r1) : '–',
        'R1 adaptive': adaptive ? showRate(adaptive.r1) : '–',
        Rent: rent.fit ? `≈ ${showFixed(rent.fit.estimate, 2)}` : '–',
        Lever: lever,
        ...(dies.samples && { 'Safe R1': `≈ ${showFixed(dies.safe.value)}` }),
        ...(dies.guardBand && { 'Guard-band': `${dies.samples ? '≈ ' : ''}${showGuardBand(dies.guardBand.value)}` }),
      },
      findings: [...missed, ...advice],
      notes,
      figures: () => throughputFigures(saturation, context),
    };
  },
};

function boundsLens({ r1, r2, unrouted }: RoutingBounds): Lens {
  const shown = showRate(r1);
  const lost = unrouted > 0 ? ` · ${showPercent(unrouted)} has no route` : '';
  return {
    id: 'bounds',
    text: `saturation bounds: R1 ${shown} at equal rates, R2 ${showRate(r2)} at any${lost}`,
    headlines: [{ label: 'R1', value: r1.bound, shown }],
  };
}

function showLever({ lever, own, adaptive, routing, placement }: Saturation): string {
  const rate = lever === 'routing' ? routing?.r1.reached : placement?.rate;
  if (lever !== 'neither') return `better ${lever}${rate ? `: ${showChange(own.r1.bound, rate)}` : ''}`;
  if (isPortBound(own)) return 'limited by ports';
  return isProven(own.r1) && (!adaptive || isProven(adaptive.r1)) ? 'limited by links' : 'no lever found';
}

function diesLens(saturation: Saturation, fixesAt: number | undefined): Lens[] {
  const { dies, target } = saturation;
  if (!dies) return [];
  const { samples, mean, speedYield, guardBand } = dies;
  const about = samples || mean.high > mean.low * (1 + SOLVER_MARGIN) ? '≈ ' : '';
  const rate = samples
    ? target && speedYield
      ? `R1 ≥ ${showNumber(target.rate)} on ≈ ${showPercent(speedYield.value)} of dies`
      : `mean R1 ≈ ${showFixed(mean.value)} with variation`
    : hasGradient(saturation) && `R1 ${about}${showFixed(mean.value)} with gradient`;
  const parts = [rate, guardBand && `guard-band ${about}${showGuardBand(guardBand.value)}`].filter(Boolean);
  return parts.length > 0 ? [{ ...DIES_LENS, text: parts.join(' · '), fixesAt }] : [];
}
